using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Discretization.Linear;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Stencil;

/// <summary>A mixed right triangle couples each leg to the diagonal alone: that conductance, and its load.</summary>
internal readonly record struct Leg(double Conductance, double Load)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Leg Of(Point normal, double inverseMass, Point drift, double source) =>
        new(normal.Dot(normal) * inverseMass, source * (1.0 / 3 - normal.Dot(drift)));

    /// <summary>The drift is how far β⁻¹ moves the centroid, over twice the area.</summary>
    public static Leg Of(in Triangle shape, int edge, in MixedIntegrals moments)
    {
        Point drift = moments.FirstMoment / moments.Mass.XX / (2 * shape.Area);
        return Of(shape.Edge(edge).Normal, 1 / moments.Mass.XX, drift, moments.Source);
    }
}

/// <summary>Integrates the regular cells row by row with the generated kernels, straight into a stencil.</summary>
[SkipLocalsInit]
internal sealed class RegularCells
{
    // The rows of one task. Each task integrates two more than it fills.
    private const int Strip = 64;

    private readonly GridLayout layout;
    private readonly Grid grid;
    private readonly LinearKernels kernels;
    private readonly double[] widths;

    public RegularCells(GridLayout layout, LinearKernels kernels, SolveContext context)
    {
        this.layout = layout;
        this.kernels = kernels;
        grid = layout.Grid;
        widths = context.RentUninitialized<double>(grid.Nx);
        for (int i = 0; i < grid.Nx; i++)
        {
            widths[i] = Spacing(grid.Xs, i);
        }

        East = context.RentUninitialized<double>(layout.Size);
        North = context.RentUninitialized<double>(layout.Size);
    }

    public double[] East { get; }

    public double[] North { get; }

    /// <summary>Fills the conductances, and the grid's part of the load.</summary>
    public void Assemble(double[] load, SolveContext context) => context.ForRanges(layout.Rows, Strip, (start, end) =>
    {
        // Each row has an empty cell at either end, so that the stencil needs no special cases.
        Cell[] below = context.Rent<Cell>(grid.Nx + 3);
        Cell[] here = context.Rent<Cell>(grid.Nx + 3);
        Cell[] above = context.Rent<Cell>(grid.Nx + 3);
        Integrate(start - 1, below);
        Integrate(start, here);
        for (int j = start; j < end; j++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Integrate(j + 1, above);
            Combine(j, below, here, above, load);
            (below, here, above) = (here, above, below);
        }

        context.Return(below);
        context.Return(here);
        context.Return(above);
    });

    /// <summary>
    /// A cell's size. Where only rounding tells it from the mean, it is the mean, so that multigrid can share equal
    /// coefficients.
    /// </summary>
    private static double Spacing(double[] lines, int k)
    {
        double own = lines[k + 1] - lines[k], mean = (lines[^1] - lines[0]) / (lines.Length - 1);
        return Math.Abs(own - mean) < 4e-12 * mean ? mean : own;
    }

    private void Integrate(int j, Cell[] row)
    {
        if ((uint)j >= grid.Ny)
        {
            Array.Clear(row);
            return;
        }

        ReadOnlySpan<ushort> materials = layout.Row(j);
        for (int i = 0, count; i < materials.Length; i += count)
        {
            ReadOnlySpan<ushort> ahead = materials.Slice(i, Math.Min(Batch.Rows, materials.Length - i));
            count = ahead.IndexOfAnyExcept(ahead[0]) is > 0 and int change ? change : ahead.Length;
            if (layout.RoleOf(ahead[0]) is { } role and not PieceRole.Void)
            {
                IntegrateRun(i, j, ahead[0], role, row.AsSpan(i + 1, count));
            }
            else
            {
                row.AsSpan(i + 1, count).Clear();
            }
        }
    }

    /// <summary>One batch holds the lower triangles of a run of cells, and then the upper ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void IntegrateRun(int i, int j, int material, PieceRole role, Span<Cell> cells)
    {
        int n = cells.Length;
        double height = Spacing(grid.Ys, j);
        ReadOnlySpan<double> lefts = grid.Xs.AsSpan(i, n), across = widths.AsSpan(i, n);
        Batch input = new(stackalloc double[6 * 2 * Batch.Rows], 2 * n, 2 * Batch.Rows);
        Batch output = new(stackalloc double[MixedColumns.Count * 2 * Batch.Rows], 2 * n, 2 * Batch.Rows);
        lefts.CopyTo(input[0]);
        lefts.CopyTo(input[0][n..]);
        input[1].Fill(grid.Ys[j]);
        across.CopyTo(input[2]);
        across.CopyTo(input[2][n..]);
        input[3][..n].Clear();
        input[3][n..].Fill(height);
        across.CopyTo(input[4]);
        input[4][n..].Clear();
        input[5].Fill(height);
        Piece first = new(2 * (i + j * grid.Nx), 0, material, role, PieceShape.Whole);
        kernels.Run(first, input, output);
        if (!LinearKernels.AllValid(first.IsMixed, output))
        {
            for (int row = 0; row < 2 * n; row++)
            {
                kernels.Check(first with { Triangle = first.Triangle + 2 * (row % n) + row / n }, output, row);
            }
        }

        if (first.IsMixed)
        {
            ReadMixed(output, across, height, cells);
        }
        else
        {
            ReadPrimal(output, cells);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadPrimal(Batch output, Span<Cell> cells)
    {
        Span<double> k01 = output[0], k02 = output[1], k12 = output[2], f0 = output[3], f1 = output[4], f2 = output[5];
        for (int lower = 0, upper = cells.Length; lower < cells.Length; lower++, upper++)
        {
            ref Cell cell = ref cells[lower];
            cell.South = new(-k01[lower], f0[lower] + f0[upper]);
            cell.East = new(-k12[lower], f1[lower]);
            cell.North = new(-k12[upper], f2[lower] + f1[upper]);
            cell.West = new(-k02[upper], f2[upper]);
            cell.Source = 0;
            cell.Kind = Form.Primal;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadMixed(Batch output, ReadOnlySpan<double> widths, double height, Span<Cell> cells)
    {
        Span<double> mass = output[0], crossX = output[3], crossY = output[4], source = output[6];
        for (int lower = 0, upper = cells.Length; lower < cells.Length; lower++, upper++)
        {
            ref Cell cell = ref cells[lower];
            double width = widths[lower];
            double perArea = 1 / (width * height);
            double lowerInverse = 1 / mass[lower];
            double upperInverse = 1 / mass[upper];
            Point lowerDrift = perArea * (lowerInverse * new Point(crossX[lower], crossY[lower]));
            Point upperDrift = perArea * (upperInverse * new Point(crossX[upper], crossY[upper]));
            cell.South = Leg.Of(new(0, -width), lowerInverse, lowerDrift, source[lower]);
            cell.East = Leg.Of(new(height, 0), lowerInverse, lowerDrift, source[lower]);
            cell.North = Leg.Of(new(0, width), upperInverse, upperDrift, source[upper]);
            cell.West = Leg.Of(new(-height, 0), upperInverse, upperDrift, source[upper]);
            double total = source[lower] + source[upper];
            cell.Source = total - cell.South.Load - cell.East.Load - cell.North.Load - cell.West.Load;
            cell.Kind = Form.Mixed;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(int j, Cell[] below, Cell[] here, Cell[] above, double[] loads)
    {
        int start = j * layout.Columns;
        Span<double> east = East.AsSpan(start, layout.Columns);
        Span<double> north = North.AsSpan(start, layout.Columns);
        Span<double> load = loads.AsSpan(start, layout.Columns);
        for (int i = 0; i < east.Length; i++)
        {
            ref Cell cell = ref here[i + 1], left = ref here[i], down = ref below[i + 1], corner = ref below[i];
            if (cell.Kind == Form.Mixed)
            {
                ref Cell right = ref here[i + 2], up = ref above[i + 1];
                double toEast = Share(cell.East, right.West);
                double toNorth = Share(cell.North, up.South);
                east[i] = toEast * right.West.Conductance;
                north[i] = toNorth * up.South.Conductance;
                load[i] = cell.Source
                    + toEast * (cell.East.Load + right.West.Load)
                    + toNorth * (cell.North.Load + up.South.Load)
                    + Share(cell.West, left.East) * (cell.West.Load + left.East.Load)
                    + Share(cell.South, down.North) * (cell.South.Load + down.North.Load);
            }
            else if (cell.Kind == Form.Primal || ((left.Kind | down.Kind | corner.Kind) & Form.Mixed) == 0)
            {
                east[i] = cell.South.Conductance + down.North.Conductance;
                north[i] = cell.West.Conductance + left.East.Conductance;
                load[i] = cell.South.Load + left.East.Load + corner.North.Load + down.West.Load;
            }
            else
            {
                east[i] = north[i] = load[i] = 0;
            }
        }

        // The part of an eliminated trace that follows this cell. Beside a sparse cell the trace is kept, so none.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static double Share(Leg own, Leg other) =>
            other.Conductance == 0 ? 0 : own.Conductance / (own.Conductance + other.Conductance);
    }

    [Flags]
    private enum Form
    {
        None = 0,
        Primal = 1,
        Mixed = 2,
    }

    /// <summary>
    /// A cell's four sides. A mixed cell's loads are on those sides, with the diagonal's in <see cref="Source"/>; a
    /// primal cell's are on the vertex where each side starts, counter-clockwise.
    /// </summary>
    private struct Cell
    {
        public Leg South, East, North, West;
        public double Source;
        public Form Kind;
    }
}
