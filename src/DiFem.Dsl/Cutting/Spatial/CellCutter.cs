using System.Runtime.CompilerServices;
using DiFem.Evaluation.Spatial;
using DiFem.Meshes;

namespace DiFem.Cutting.Spatial;

/// <summary>Something that the corners of a cell do not show.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Material">What is hidden.</param>
/// <param name="Place">A point in it.</param>
/// <param name="IsLayer">Whether it lies between walls that are nearly parallel.</param>
internal readonly record struct Hidden(Cell3 Cell, int Material, Point3 Place, bool IsLayer);

/// <summary>What the cells of one part of a grid have found, besides their cuts.</summary>
internal sealed class CellFindings
{
    /// <summary>The vertices that must stand for a gap, with its material and a point in it.</summary>
    public List<(Cell3 Vertex, int Material, Point3 Place)> Gaps { get; } = [];

    public List<Hidden> Hidden { get; } = [];

    /// <summary>The cells that look plain, but that bounds do not clear.</summary>
    public List<(Cell3 Cell, LocalSolids Solids)> Doubtful { get; } = [];
}

/// <summary>Cuts one cell at a time at the true crossings of its edges. A reusable buffer for one thread.</summary>
/// <param name="fitted">The grid.</param>
/// <param name="stiffness">How well a material conducts near a point; infinite for a hole that holds u.</param>
/// <param name="opened">By vertex, the gaps that have been opened; empty in the first pass.</param>
internal sealed class CellCutter(
    FittedGrid fitted, Func<int, Point3, double> stiffness, IReadOnlyDictionary<Cell3, int> opened)
{
    // Walls within 20° of parallel make a layer. Between the two sides of a gap, the normals point against each other.
    private const double Parallel = 0.94, Opposed = 0;

    // A gap shorts its two sides if they conduct this many times better than it does.
    private const double Shorting = 2;

    // A gap reaches this share of the way along an edge that misses it. With less, its pieces are wide flat slivers,
    // which tie several vertices together more tightly than the smoother can undo.
    private const double Stub = 0.03;

    private readonly EdgeWalk walk = new();
    private readonly Point3[] points = new Point3[8];
    private double[] values = [];

    public CellFindings Findings { get; } = new();

    /// <summary>The cut, or null and the material if all the corners have one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (CutCell? Cut, int Material) Cut(Cell3 cell, LocalSolids solids)
    {
        Box3D box = fitted.Inside(cell, cell.Corner(7));
        int layers = solids.Layers.Length;
        values = values.Length < 8 * layers ? new double[8 * layers] : values;
        Span<int> truly = stackalloc int[8];
        Span<int> shown = stackalloc int[8];
        for (int corner = 0; corner < 8; corner++)
        {
            points[corner] = box.Corner(corner);
            for (int layer = 0; layer < layers; layer++)
            {
                values[corner * layers + layer] = solids.Layers[layer].Solid.At(points[corner]);
            }

            truly[corner] = EdgeWalk.MaterialOf(solids, values.AsSpan(corner * layers, layers));
            bool isGap = opened.Count > 0 && opened.ContainsKey(Home(cell, corner));
            shown[corner] = isGap ? opened[Home(cell, corner)] : truly[corner];
        }

        CutCell? cut = shown.ContainsAnyExcept(shown[0]) ? new() : null;
        for (int edge = 0; edge < Kuhn.EdgeCount; edge++)
        {
            (int from, int to) = Kuhn.Edges[edge];
            ReadOnlySpan<EdgeWalk.Change> changes = walk.Walk(
                solids,
                points[from],
                points[to],
                values.AsSpan(from * layers, layers),
                values.AsSpan(to * layers, layers));
            if (changes.Length > 1 && opened.Count == 0)
            {
                Examine(cell, (from, to), truly[from], changes);
            }

            if (shown[from] != shown[to])
            {
                double root = Root(changes, shown[from] != truly[from], shown[to] != truly[to]);
                cut!.Roots[edge] = Math.Clamp(root, CutCell.Clip, 1 - CutCell.Clip);
            }
        }

        for (int corner = 0; cut is not null && corner < 8; corner++)
        {
            cut.Materials[corner] = (ushort)shown[corner];
        }

        if (cut is null && layers > 0 && solids.HasBounds)
        {
            Findings.Doubtful.Add((cell, solids));
        }

        return (cut, shown[0]);
    }

    /// <summary>
    /// A gap that a vertex stands for runs up to its far wall, or a little way along an edge that misses it.
    /// </summary>
    private static double Root(ReadOnlySpan<EdgeWalk.Change> changes, bool startIsOpened, bool endIsOpened)
    {
        if (changes.IsEmpty)
        {
            return startIsOpened == endIsOpened ? 0.5 : startIsOpened ? Stub : 1 - Stub;
        }

        return startIsOpened ? changes[^1].At : endIsOpened ? changes[0].At : (changes[0].At + changes[^1].At) / 2;
    }

    private Cell3 Home(Cell3 cell, int corner) =>
        fitted.Grid.IsPeriodic ? fitted.Grid.Inside(cell.Corner(corner))!.Value : cell.Corner(corner);

    /// <summary>Judges each material that an edge enters and leaves again.</summary>
    private void Examine(Cell3 cell, (int From, int To) edge, int before, ReadOnlySpan<EdgeWalk.Change> changes)
    {
        for (int k = 0; k + 1 < changes.Length; before = changes[k++].Material)
        {
            (EdgeWalk.Change entry, EdgeWalk.Change exit) = (changes[k], changes[k + 1]);
            if (exit.At - entry.At < CutCell.Clip)
            {
                continue;
            }

            // A grazed surface has normals that nearly agree, until each is turned to point along the edge.
            double cosine = walk.Cosine(entry, exit);
            Point3 place = walk.At((entry.At + exit.At) / 2);
            double sides = Math.Min(stiffness(before, place), stiffness(exit.Material, place));
            bool isBetweenTwo = cosine > (before == exit.Material ? Opposed : Parallel);
            if (isBetweenTwo && sides > Shorting * stiffness(entry.Material, place))
            {
                Findings.Gaps.Add((Home(cell, entry.At + exit.At < 1 ? edge.From : edge.To), entry.Material, place));
            }
            else if (isBetweenTwo)
            {
                Findings.Hidden.Add(new(cell, entry.Material, place, cosine > Parallel));
            }
        }
    }
}
