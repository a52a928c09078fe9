using DiFem.Meshes;
using DiFem.Petsc.Ranks;
using DiFem.Petsc.Strips;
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
        if (Unsupported(problem.Statement, options) is { } unsupported)
        {
            throw new NotSupportedException($"A distributed solve does not support {unsupported}.");
        }

        Box box = problem.OwnBox();
        (int nx, int ny) = Grid.Counts(box, cells);
        if (world.Size > 1 && ny / world.Size < Strip.Overlap)
        {
            string tooFew = InvariantText.Of(
                $"Each rank needs {Strip.Overlap} rows of cells, and there are {ny} rows for {world.Size} ranks.",
                $"Use more cells, or no more ranks than {Math.Max(1, ny / Strip.Overlap)}.");
            throw new ArgumentOutOfRangeException(nameof(cells), tooFew);
        }

        world.Build.RequireIndices((nx + 1L) * (ny + 1L));
        double triangles = 2.0 * nx * Math.Min(ny, ny / world.Size + 2L * (Strip.Overlap + Strip.Rim + 1));
        if (!SizeLimit.Fits((long)Math.Min(triangles, 1e18), 1, stencil: false))
        {
            string tooMany = InvariantText.Of(
                $"{nx} × {ny} cells on {world.Size} ranks give each {triangles:G3} triangles, more than one can hold.",
                $"Use more ranks or fewer cells.");
            throw new ArgumentOutOfRangeException(nameof(cells), tooMany);
        }

        return new(box, nx, ny, periodic, world.Rank, world.Size);
    }

    /// <summary>Checks that every rank was given the same domain and options.</summary>
    public static void RequireAgreement(string name, SolveOptions options, StripPartition partition)
    {
        int mixedSide = (int?)options.MixedSide ?? -1;
        if (partition.Gather((partition.Strip.Box, mixedSide, options.Tolerance)).Distinct().Count() > 1)
        {
            throw new InvalidProblemException($"The ranks were given different domains or options for {name}.");
        }
    }

    private static string? Unsupported(ProblemStatement problem, SolveOptions options) => (problem, options) switch
    {
        (_, { Order: not 1 }) => $"SolveOptions.Order = {options.Order}: it is of order 1",
        (_, { Accuracy: not null }) => "SolveOptions.Accuracy: it does not refine its grid",
        (_, { Solver: LinearSolver.Cholesky }) => "LinearSolver.Cholesky: it uses CG with BoomerAMG",
        ({ Polygon: not null }, _) => $"the [PolygonDomain] of {problem.Name}: it needs a rectangular [Domain]",
        ({ Box: null }, _) => $"{problem.Name}, which can only be solved on a Mesh: it needs a rectangular [Domain]",
        _ => null,
    };
}
