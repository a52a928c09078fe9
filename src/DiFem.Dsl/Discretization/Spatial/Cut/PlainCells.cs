using System.Runtime.CompilerServices;
using DiFem.Cutting.Spatial;
using DiFem.Evaluation.Spatial;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Spatial.Cut;

/// <summary>
/// The cells that are no more than stencil edges: of one material, whose β is diagonal, with their vertices' own nodes
/// and nothing held on their faces. A reusable buffer for one thread.
/// </summary>
[SkipLocalsInit]
internal sealed class PlainCells(CutSpace space)
{
    // The columns of the generated kernel's output: K01, K02, K03, K12, K13, K23, four loads, and β's least.
    private const int FirstLoad = 6, Least = 10, Outputs = 11, Inputs = 12;

    private readonly SpatialFormulas formulas = space.Formulas;
    private readonly BoxGrid grid = space.Grid;
    private readonly SymmetricTensor3D?[] uniform = new SymmetricTensor3D?[space.Formulas.MaterialCount];
    private readonly bool[] isQuietWall = [.. Surface.Walls.Select(wall => space.Grid.IsPeriodic
        || Enumerable.Range(0, space.Formulas.MaterialCount).Where(material => !space.Formulas.IsHole(material))
            .All(material => space.Conditions.IsInsulated(wall, material)))];

    /// <summary>
    /// Takes a share of a stencil edge, from a corner of a cell along an axis; or of a corner's load.
    /// </summary>
    public interface ISink
    {
        void AddEdge(Cell3 cell, int corner, int axis, double conductance);

        void AddLoad(Cell3 cell, int corner, double load);
    }

    /// <summary>β, if it is the same all through a cell's material.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SymmetricTensor3D? Uniform(int material, Cell3 cell) => uniform[material]
        ??= formulas.IsUniform(material) ? formulas.Coefficient(material, grid.Centre(cell)) : null;

    /// <summary>Whether a cell of one material, which is not a hole, is plain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsPlain(Cell3 cell, int material)
    {
        bool isDiagonal = Uniform(material, cell)?.IsDiagonal ?? !formulas.CoefficientIs(material, RoleTraits.Tensor);
        bool isQuiet = (cell.I > 0 || isQuietWall[0]) && (cell.I + 1 < grid.Nx || isQuietWall[1])
            && (cell.J > 0 || isQuietWall[2]) && (cell.J + 1 < grid.Ny || isQuietWall[3])
            && (cell.K > 0 || isQuietWall[4]) && (cell.K + 1 < grid.Nz || isQuietWall[5]);
        return isDiagonal && isQuiet && (space.Nodes.IsOrdinary(cell) || IsPlainBesideOthers(cell, material));
    }

    /// <summary>Adds a run of plain cells of one material along x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<TSink>(Cell3 first, int count, int material, ref TSink sink, NetworkPart? totals)
        where TSink : struct, ISink
    {
        if (Uniform(material, first) is not { } beta || formulas.HasSource(material))
        {
            for (int done = 0; done < count; done += Batch.Rows)
            {
                Integrate(first.Step(0, done), Math.Min(Batch.Rows, count - done), material, ref sink, totals);
            }

            return;
        }

        totals?.See(beta.Mean);
        for (Cell3 cell = first; cell.I < first.I + count; cell = cell.Step(0, 1))
        {
            Point3 size = grid.Size(cell);
            double volume = size.X * size.Y * size.Z;
            Point3 squares = size.Times(size);
            Point3 whole = volume * new Point3(beta.XX / squares.X, beta.YY / squares.Y, beta.ZZ / squares.Z);
            for (int edge = 0; edge < 4; edge++)
            {
                double share = Kuhn.Share(2 * edge, 0);
                sink.AddEdge(cell, 2 * edge, 0, share * whole.X);
                sink.AddEdge(cell, (edge & 1) + 2 * (edge & 2), 1, share * whole.Y);
                sink.AddEdge(cell, edge, 2, share * whole.Z);
            }
        }
    }

    private bool IsPlainBesideOthers(Cell3 cell, int material)
    {
        for (int corner = 0; corner < 8; corner++)
        {
            if (space.Nodes.Of(cell, Kuhn.WithCorner(corner), corner, material).Node >= space.Nodes.Lattice.Size)
            {
                return false;
            }
        }

        for (int side = 0; side < Surface.WallCount; side++)
        {
            Surface facing = new(side);
            if (grid.Inside(cell.Step(facing.Axis, facing.IsHigh ? 1 : -1)) is { } beyond
                && space.Cut.MayDiffer(cell, beyond, facing.Axis, facing.IsHigh))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Runs the generated kernel on each of the six tetrahedra of some cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate<TSink>(Cell3 first, int count, int material, ref TSink sink, NetworkPart? totals)
        where TSink : struct, ISink
    {
        Batch input = new(stackalloc double[Inputs * Batch.Rows], count, Batch.Rows);
        Batch output = new(stackalloc double[Outputs * Batch.Rows], count, Batch.Rows);
        for (int index = 0; index < Kuhn.Tetrahedra; index++)
        {
            // The kernel wants a right-handed tetrahedron, so the others have their last two corners swapped.
            (int[] axes, int[] corners) = (Kuhn.Axes[index], Kuhn.Corners[index]);
            bool isRightHanded = axes[1] == (axes[0] + 1) % 3;
            ReadOnlySpan<int> order = isRightHanded ? [0, 1, 2, 3] : [0, 1, 3, 2];
            ReadOnlySpan<int> columns = isRightHanded ? [0, 3, 5] : [0, 4, 5];
            for (int row = 0; row < count; row++)
            {
                Cell3 cell = first.Step(0, row);
                input.Set(row, 0, grid.Vertex(cell));
                for (int k = 1; k < 4; k++)
                {
                    input.Set(row, 3 * k, grid.Vertex(cell.Corner(corners[order[k]])) - grid.Vertex(cell));
                }
            }

            formulas.Tetrahedra(material, input, output);
            for (int row = 0; row < count; row++)
            {
                Cell3 cell = first.Step(0, row);
                Check(material, cell, index, output, row);
                for (int k = 0; k < 4; k++)
                {
                    double load = formulas.HasSource(material) ? output[row, FirstLoad + k] : 0;
                    sink.AddLoad(cell, corners[order[k]], load);
                }

                for (int step = 0; step < 3; step++)
                {
                    sink.AddEdge(cell, corners[step], axes[step], -output[row, columns[step]]);
                }

                Point3 size = grid.Size(cell);
                totals?.See(-6 * output[row, 0] * size[axes[0]] / size[axes[1]] / size[axes[2]]);
            }
        }
    }

    /// <summary>If the kernel met a bad value, asking for it at a point gives the error that names it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Check(int material, Cell3 cell, int index, Batch output, int row)
    {
        double load = formulas.Unforced ? 0 : output[row, FirstLoad];
        if (!(output[row, Least] > 0 && double.IsFinite(output[row, 0] + load)))
        {
            Tetrahedron own = new();
            own.Reset(space.Cut, cell, null, index);
            Point3[] points = [.. Enumerable.Range(0, 4).Select(k => own.At(Simplex.Whole.RulePoint(k)))];
            formulas.RequireValid(material, points);
        }
    }
}
