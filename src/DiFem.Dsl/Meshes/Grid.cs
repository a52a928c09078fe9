using System.Runtime.CompilerServices;

namespace DiFem.Meshes;

/// <summary>
/// A rectangle of cells, stored as its grid lines alone. Cell c = i + j·nx holds triangle 2c (south-west, south-east,
/// north-east) and 2c + 1 (south-west, north-east, north-west).
/// </summary>
internal sealed class Grid : Triangulation
{
    /// <summary>The most cells, which keeps every index within 32 bits.</summary>
    public const long MaxCells = 1 << 28;

    // Cells narrower than this share of their coordinates, a few hundred roundings, would be lopsided or empty.
    private const double NarrowestCell = 1e-13;

    private readonly Lazy<(HalfEdge[] Edges, Dictionary<string, int[]> Names)> boundary;

    public Grid(double[] xs, double[] ys, bool periodic = false)
    {
        Xs = xs;
        Ys = ys;
        IsPeriodic = periodic;
        Nx = xs.Length - 1;
        Ny = ys.Length - 1;
        boundary = new(ListBoundary);
    }

    public double[] Xs { get; }

    public double[] Ys { get; }

    public int Nx { get; }

    public int Ny { get; }

    public override bool IsPeriodic { get; }

    public override int VertexCount => (Nx + 1) * (Ny + 1);

    public override int TriangleCount => 2 * Nx * Ny;

    public override Box Bounds => Partition.Bounds ?? new(Xs[0], Xs[^1], Ys[0], Ys[^1]);

    public override IReadOnlyList<HalfEdge> BoundaryEdges => boundary.Value.Edges;

    public override IReadOnlyDictionary<string, int[]> BoundaryNames => boundary.Value.Names;

    public static Grid Uniform(Box box, int nx, int ny, bool periodic = false)
    {
        if (!box.IsProper)
        {
            string extent = InvariantText.Of($"[{box.XMin}, {box.XMax}] × [{box.YMin}, {box.YMax}]");
            throw new ArgumentException($"The box {extent} is empty, reversed or not finite.", nameof(box));
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(nx, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(ny, 1);
        if ((nx + 1L) * (ny + 1L) > MaxCells)
        {
            string cause = $"A grid of {nx} × {ny} cells is past the limit of {MaxCells} vertices.";
            throw new ArgumentOutOfRangeException(nameof(nx), cause);
        }

        return new(Lines(box.XMin, box.XMax, nx), Lines(box.YMin, box.YMax, ny), periodic);
    }

    /// <summary>
    /// The counts that put <paramref name="cells"/> along the longer side and keep the cells as near square as fits.
    /// </summary>
    public static (int Nx, int Ny) Counts(Box box, int cells)
    {
        double longer = Math.Max(box.Width, box.Height);
        return (Count(box.Width), Count(box.Height));

        int Count(double length) =>
            (int)Math.Max(1, Math.Round(cells * (length / longer), MidpointRounding.AwayFromZero));
    }

    public static double[] Lines(double min, double max, int count)
    {
        if ((max - min) / count < NarrowestCell * Math.Max(Math.Abs(min), Math.Abs(max)))
        {
            throw new ArgumentOutOfRangeException(nameof(count), InvariantText.Of(
                $"{count} cells between {min} and {max} are too small for double precision.",
                $"Move the domain nearer the origin."));
        }

        double[] lines = new double[count + 1];
        for (int i = 0; i < count; i++)
        {
            lines[i] = min + (max - min) * i / count;
        }

        lines[count] = max;
        return lines;
    }

    public int VertexAt(int i, int j) => i + j * (Nx + 1);

    public override Point Vertex(int vertex)
    {
        (int j, int i) = Math.DivRem(vertex, Nx + 1);
        return new(Xs[i], Ys[j]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Triple Vertices(int triangle)
    {
        int cell = triangle >> 1, v = cell + cell / Nx;
        return (triangle & 1) == 0 ? new(v, v + 1, v + Nx + 2) : new(v, v + Nx + 2, v + Nx + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override HalfEdge Twin(HalfEdge edge)
    {
        (int j, int i) = Math.DivRem(edge.Triangle >> 1, Nx);
        return (edge.Triangle & 1, edge.Index) switch
        {
            (0, 0) => In(i, j - 1, 1, 1),
            (0, 1) => In(i + 1, j, 1, 2),
            (0, _) => new(edge.Triangle + 1, 0),
            (_, 0) => new(edge.Triangle - 1, 2),
            (_, 1) => In(i, j + 1, 0, 0),
            _ => In(i - 1, j, 0, 1),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Triangle Shape(int triangle)
    {
        (int j, int i) = Math.DivRem(triangle >> 1, Nx);
        double width = Xs[i + 1] - Xs[i], height = Ys[j + 1] - Ys[j];
        return (triangle & 1) == 0
            ? new(new(Xs[i], Ys[j]), new(width, 0), new(width, height))
            : new(new(Xs[i], Ys[j]), new(width, height), new(0, height));
    }

    /// <summary>The triangles of the outermost cells, rising.</summary>
    public override IEnumerable<int> RimTriangles()
    {
        for (int j = 0; j < Ny; j++)
        {
            bool isWholeRow = j == 0 || j == Ny - 1;
            int step = isWholeRow ? 1 : Math.Max(Nx - 1, 1);
            for (int i = 0; i < Nx; i += step)
            {
                yield return 2 * (i + j * Nx);
                yield return 2 * (i + j * Nx) + 1;
            }
        }
    }

    public override bool HasImages(int vertex) =>
        IsPeriodic && (vertex % (Nx + 1) % Nx == 0 || vertex / (Nx + 1) % Ny == 0);

    public override int Representative(int vertex)
    {
        if (!IsPeriodic)
        {
            return vertex;
        }

        (int j, int i) = Math.DivRem(vertex, Nx + 1);
        return VertexAt(i == Nx ? 0 : i, j == Ny ? 0 : j);
    }

    public override int Locate(Point point)
    {
        int i = CellAlong(Xs, point.X), j = CellAlong(Ys, point.Y);
        if (i < 0 || j < 0)
        {
            return -1;
        }

        bool upper = (point.Y - Ys[j]) * (Xs[i + 1] - Xs[i]) > (point.X - Xs[i]) * (Ys[j + 1] - Ys[j]);
        return 2 * (i + j * Nx) + (upper ? 1 : 0);
    }

    private int CellAlong(double[] lines, double at)
    {
        int last = lines.Length - 2;
        double length = lines[^1] - lines[0];
        double slack = LocatingSlack(length);
        if (!(at >= lines[0] - slack && at <= lines[^1] + slack))
        {
            return -1;
        }

        int i = Math.Clamp((int)((at - lines[0]) / length * (last + 1)), 0, last);
        while (i > 0 && at < lines[i])
        {
            i--;
        }

        while (i < last && at >= lines[i + 1])
        {
            i++;
        }

        return i;
    }

    private HalfEdge In(int i, int j, int half, int index)
    {
        if ((uint)i >= Nx || (uint)j >= Ny)
        {
            if (!IsPeriodic)
            {
                return HalfEdge.None;
            }

            i = (i + Nx) % Nx;
            j = (j + Ny) % Ny;
        }

        return new(2 * (i + j * Nx) + half, index);
    }

    private (HalfEdge[], Dictionary<string, int[]>) ListBoundary()
    {
        List<HalfEdge> edges = [];
        Dictionary<string, int[]> names = [];
        if (!IsPeriodic)
        {
            Add(Boundary.Left, Ny, j => In(0, j, 1, 2));
            Add(Boundary.Right, Ny, j => In(Nx - 1, j, 0, 1));
            Add(Boundary.Bottom, Nx, i => In(i, 0, 0, 0));
            Add(Boundary.Top, Nx, i => In(i, Ny - 1, 1, 1));
        }

        return ([.. edges], names);

        void Add(string name, int count, Func<int, HalfEdge> edge)
        {
            int first = edges.Count;
            IEnumerable<HalfEdge> side = Enumerable.Range(0, count).Select(edge);
            edges.AddRange(side.Where(found => Partition.Assembles(found.Triangle)));
            names[name] = [.. Enumerable.Range(first, edges.Count - first)];
        }
    }
}
