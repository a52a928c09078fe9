using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Fields.Shapes;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>The answer to a question about a cell, or else the curve along which to split it first.</summary>
internal readonly record struct Verdict<T>(T Answer, int SplitBy = -1)
{
    public bool IsKnown => SplitBy < 0;
}

/// <summary>
/// Says which material fills a convex cell of a triangle. Curves are judged by their chords, not by φ at a point: a
/// layer may be far thinner than the gap between a curve and its chord.
/// </summary>
internal sealed class CellPainter(RegionMap regions, LocalOutline outline, ConvexCells cells, bool interpolates)
{
    private readonly List<LocalLayer> layers = [];
    private readonly List<Chord?> chords = [];
    private Triangle shape;
    private WallInset walls = regions.Walls;
    private int behind;

    // The slab that counts as filled, while the material on a sheet is sought.
    private int filledSlab = -1;

    /// <summary>Describes the triangle that the outline was reset to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(in Triangle triangle, WallInset inset)
    {
        shape = triangle;
        walls = inset;
        behind = regions.Describe(outline, layers);
        chords.Clear();
        for (int curve = 0; curve < outline.Curves.Length; curve++)
        {
            chords.Add(null);
        }
    }

    /// <summary>Whether the chord of a curve has been needed. Those of hidden curves never are.</summary>
    public bool WasAsked(int curve) => chords[curve] is not null;

    /// <summary>The first layer that a curve bounds.</summary>
    public int LayerOf(int curve)
    {
        foreach (LocalLayer layer in layers)
        {
            if (curve < layer.EndCurve)
            {
                return layer.Index;
            }
        }

        return layers[^1].Index;
    }

    public LevelSet LevelSetOf(int curve) => new(outline.Curves[curve].Field!, walls);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Chord ChordOf(int curve)
    {
        if (chords[curve] is { } known)
        {
            return known;
        }

        ref readonly Curve given = ref outline.Curves[curve];
        Chord chord = given.Field is null
            ? Chord.OfLine(given.From, given.Normal, outline.Corners, cells.Tolerance)
            : Chord.Of(LevelSetOf(curve), given.IsStraight || interpolates, shape, outline.Corners, cells.Tolerance);
        chords[curve] = chord;
        return chord;
    }

    /// <summary>The material of a cell: that of the frontmost layer that covers it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Verdict<int> Material(Cell cell)
    {
        foreach (LocalLayer layer in layers)
        {
            Verdict<int> verdict = Paint(layer, cell);
            if (!verdict.IsKnown || verdict.Answer != RegionMap.Bare)
            {
                return verdict;
            }
        }

        return new(behind);
    }

    /// <summary>The material on a slab of no thickness, where it runs along a cell.</summary>
    public Verdict<int> MaterialOnSheet(Cell cell, int slab)
    {
        filledSlab = slab;
        Verdict<int> verdict = Material(cell);
        filledSlab = -1;
        return verdict;
    }

    /// <summary>The material that a cell would have on the other side of a curve that does not cross it.</summary>
    public Verdict<int> MaterialBeyond(Cell cell, int curve)
    {
        Chord chord = ChordOf(curve);
        chords[curve] = Chord.Clear(-cells.SideOf(cell, chord), shape);
        Verdict<int> verdict = Material(cell);
        chords[curve] = chord;
        return verdict;
    }

    private static Verdict<bool> Not(Verdict<bool> verdict) => verdict with { Answer = !verdict.Answer };

    /// <summary>Either of two. One that is known to hold spares the other its split.</summary>
    private static Verdict<bool> Or(Verdict<bool> a, Verdict<bool> b)
    {
        if (a.IsKnown)
        {
            return a.Answer ? a : b;
        }

        return b.IsKnown && b.Answer ? b : a;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Verdict<int> Paint(in LocalLayer layer, Cell cell)
    {
        bool isImage = layer.Region.IsConstant;
        if (isImage)
        {
            int side = SideThrough(cell, layer.FirstCurve, layer.EndCurve);
            return side >= 0 ? new(default, side) : new(regions.MaterialAt(layer.Index, Middle(cell)));
        }

        Verdict<bool> inside = IsInside(cell, layer.Region.Index);
        return new(inside.Answer ? regions.MaterialOf(layer.Index) : RegionMap.Bare, inside.SplitBy);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Verdict<bool> IsInside(Cell cell, int region)
    {
        (RegionKind kind, int first, int second, LevelSetField? polygon) = outline.Nodes[region];
        switch (kind)
        {
            case RegionKind.Inside:
                return IsBehind(cell, first);

            case RegionKind.Complement:
                return Not(IsInside(cell, first));

            case RegionKind.Union:
                return Or(IsInside(cell, first), IsInside(cell, second));

            case RegionKind.Intersection:
                return Not(Or(Not(IsInside(cell, first)), Not(IsInside(cell, second))));

            case RegionKind.Slab:
                return region == filledSlab
                    ? new(true)
                    : Not(Or(Not(IsBehind(cell, first)), Not(IsBehind(cell, second))));

            case RegionKind.Parity:
                Verdict<bool> a = IsInside(cell, first);
                Verdict<bool> b = IsInside(cell, second);
                return new(a.Answer != b.Answer, Math.Max(a.SplitBy, b.SplitBy));

            default:
                int side = SideThrough(cell, first, second);
                (double x, double y) = Middle(cell);
                return side >= 0 ? new(default, side) : new(polygon!.Value(x, y) < 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Verdict<bool> IsBehind(Cell cell, int curve)
    {
        int side = cells.SideOf(cell, ChordOf(curve));
        return new(side < 0, side == 0 ? curve : -1);
    }

    private Point Middle(Cell cell) => shape.Origin + shape.Offset(cells.Middle(cell));

    /// <summary>The first of some sides of a polygon that runs through a cell, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SideThrough(Cell cell, int first, int end)
    {
        for (int curve = first; curve < end; curve++)
        {
            Chord chord = ChordOf(curve);
            bool passesThrough = chord.Crosses && cells.SideOf(cell, chord) == 0;
            if (passesThrough && Overlap(cell, chord, outline.Curves[curve]) > cells.Tolerance)
            {
                return curve;
            }
        }

        return -1;
    }

    /// <summary>How much of a polygon's side lies in a cell that its line passes through.</summary>
    private double Overlap(Cell cell, in Chord chord, in Curve side)
    {
        Point direction = -side.Normal.Normal;
        double entry = double.PositiveInfinity;
        double exit = double.NegativeInfinity;
        for (int k = 0; k < cell.Count; k++)
        {
            double here = cells.Distance(cell, k, chord);
            double next = cells.Distance(cell, k + 1, chord);
            if (here == 0 || Math.Sign(here) == -Math.Sign(next))
            {
                Point from = cells.Corner(cell, k);
                Point crossing = here == 0 ? from : from + here / (here - next) * (cells.Corner(cell, k + 1) - from);
                double along = direction.Dot(shape.Origin - side.From + shape.Offset(crossing));
                entry = Math.Min(entry, along);
                exit = Math.Max(exit, along);
            }
        }

        double length = direction.Dot(side.To - side.From);
        bool spans = entry >= -cells.Tolerance && exit <= length + cells.Tolerance;
        return spans ? double.PositiveInfinity : Math.Min(exit, length) - Math.Max(entry, 0);
    }
}
