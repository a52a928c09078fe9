using DiFem.Meshes;
using DiFem.Petsc.Strips;
using DiFem.Petsc.Ranks;
using DiFem.Runtime;
using DiFem.Solving;

namespace DiFem.Petsc.Solving;

/// <summary>Refuses what a distributed solve cannot do, before anything large is allocated.</summary>
internal static class Admission
{
    /// <summary>This rank's strip of a problem that can be solved.</summary>
    public static Strip Admit(BoundProblem problem, int cells, SolveOptions options, bool periodic, World world)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 1);
        string? unsupported = options.Order != 1 ? $"SolveOptions.Order = {options.Order}: it is of order 1"
            : options.Solver == LinearSolver.Cholesky ? "LinearSolver.Cholesky: it uses CG with BoomerAMG"
            : problem.Description.Polygon is not null ? $"the [PolygonDomain] of {problem.Description.Name}: it needs a rectangular [Domain]"
            : problem.Description.Box is null ? $"{problem.Description.Name}, which can only be solved on a Mesh: it needs a rectangular [Domain]"
            : null;
        if (unsupported is not null)
        {
            throw new NotSupportedException($"A distributed solve does not support {unsupported}.");
        }

        Box box = problem.OwnBox();
        (int nx, int ny) = Grid.Counts(box, cells);
        if (world.Size > 1 && ny / world.Size < Strip.Overlap)
        {
            throw new ArgumentOutOfRangeException(nameof(cells),
                $"Each rank needs {Strip.Overlap} rows of cells, and there are {ny} rows for {world.Size} ranks. " +
                $"Use more cells, or no more ranks than {Math.Max(1, ny / Strip.Overlap)}.");
        }

        world.Build.RequireIndices((nx + 1L) * (ny + 1L));
        double triangles = 2.0 * nx * Math.Min(ny, ny / world.Size + 2L * (Strip.Overlap + Strip.Rim + 1));
        return SizeLimit.Fits((long)Math.Min(triangles, 1e18), 1, stencil: false)
            ? new(box, nx, ny, periodic, world.Rank, world.Size)
            : throw new ArgumentOutOfRangeException(nameof(cells), FormattableString.Invariant(
                $"{nx} × {ny} cells on {world.Size} ranks give each {triangles:G3} triangles, more than one can hold. Use more ranks or fewer cells."));
    }
}
