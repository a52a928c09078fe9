using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Fields.Shapes;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>A curve that may pass through a triangle in ways that its chord does not show.</summary>
/// <param name="Triangle">The triangle.</param>
/// <param name="Layer">A layer that the curve bounds.</param>
/// <param name="LevelSet">The curve.</param>
/// <param name="Chord">What the vertices show of it.</param>
/// <param name="Materials">If this curve alone decides the triangle's materials, those on its two sides.</param>
internal readonly record struct Sighting(
    int Triangle, int Layer, LevelSet LevelSet, Chord Chord, (ushort Minus, ushort Plus)? Materials);

/// <summary>
/// Cuts one triangle at a time into convex pieces, front to back, along the chords of the curves that show in it. An
/// instance is a reusable buffer for one thread.
/// </summary>
internal sealed class TriangleCutter
{
    // Clipping costs the square of the curves in a triangle, and so many mean a mesh far coarser than the data.
    private const int MaxCurves = 4096;

    private readonly Triangulation mesh;
    private readonly Formulas formulas;
    private readonly WallShifts walls;
    private readonly double rounding;
    private readonly LocalOutline outline;
    private readonly ConvexCells cells = new();
    private readonly CellPainter painter;
    private readonly Stack<Cell> open = [];
    private readonly List<(Cell Cell, int Material)> painted = [];
    private readonly List<int> flatSlabs = [];
    private readonly List<(int Cell, int Curve, int Hole)> sheets = [];
    private int current;

    public TriangleCutter(Triangulation mesh, Formulas formulas, WallShifts walls, bool interpolates)
    {
        this.mesh = mesh;
        this.formulas = formulas;
        this.walls = walls;
        rounding = mesh.Rounding;
        outline = new(IsTooSmall);
        painter = new(formulas.Regions, outline, cells, interpolates);
    }

    /// <summary>The discs that were taken for polygons, with a triangle where each was.</summary>
    public List<(int Triangle, Point Centre)> SmallDiscs { get; } = [];

    /// <summary>Gives the material of an uncut triangle. Of any other it writes the pieces, and gives null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? Cut(int triangle, PieceWriter writer, List<Sighting> sightings)
    {
        current = triangle;
        Triangle shape = mesh.Shape(triangle);
        (int a, int b, int c) = mesh.Vertices(triangle);
        outline.Reset([mesh.Vertex(a), mesh.Vertex(b), mesh.Vertex(c)], MaterialSurvey.Padded(shape.Bounds, rounding));
        Cell whole = cells.Reset(Chord.Tolerance(shape, rounding));
        painter.Reset(shape, walls.Within(triangle, shape));
        RequireFewCurves(shape);
        FindFlatSlabs();
        Paint(whole);

        if (sheets.Count == 0 && IsOneMaterial())
        {
            AddSightings(triangle, painted.Count == 1 ? LoneCurve(whole) : null, sightings);
            return painted[0].Material;
        }

        Divider? divider = sheets.Count == 0 ? FindDivider() : null;
        if (divider is { } only)
        {
            (Cell minus, Cell plus) = cells.Split(cells.Reset(cells.Tolerance), painter.ChordOf(only.Curve));
            painted.Clear();
            painted.AddRange((minus, only.Minus), (plus, only.Plus));
        }

        AddSightings(triangle, divider, sightings);
        Write(divider is null ? PieceShape.Fragment : PieceShape.Half, writer);
        writer.EndTriangle(triangle);
        return null;
    }

    /// <summary>A disc wider than the circle round a triangle always holds a vertex.</summary>
    private bool IsTooSmall(Fields.Disc disc)
    {
        const double SafeRadius = 0.75;
        if (disc.Radius >= SafeRadius * formulas.Cell)
        {
            return false;
        }

        int triangle = mesh is Grid ? -1 : mesh.Locate(disc.Centre);
        bool isTooSmall = triangle < 0 || disc.Radius < SafeRadius * mesh.Shape(triangle).Diameter;
        if (isTooSmall)
        {
            SmallDiscs.Add((current, disc.Centre));
        }

        return isTooSmall;
    }

    private void RequireFewCurves(in Triangle shape)
    {
        if (outline.Curves.Length > MaxCurves)
        {
            throw ProblemErrors.Problem(
                $"The materials of {formulas.Problem.Name} have {outline.Curves.Length} edges in one cell, near",
                $"{shape.Centroid}, and the limit is {MaxCurves}. Use more cells.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindFlatSlabs()
    {
        flatSlabs.Clear();
        for (int region = 0; region < outline.Nodes.Length; region++)
        {
            (RegionKind kind, int first, int second, _) = outline.Nodes[region];
            if (kind == RegionKind.Slab && painter.ChordOf(first).Faces(painter.ChordOf(second), cells.Tolerance))
            {
                flatSlabs.Add(region);
            }
        }
    }

    /// <summary>Splits cells until each has one material, and one thing along each of its sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Paint(Cell whole)
    {
        painted.Clear();
        sheets.Clear();
        open.Clear();
        open.Push(whole);
        while (open.TryPop(out Cell cell))
        {
            Verdict<int> material = painter.Material(cell);
            int splitBy = material.IsKnown ? MarkSheets(cell, material.Answer) : material.SplitBy;
            if (splitBy < 0)
            {
                painted.Add((cell, material.Answer));
                continue;
            }

            (Cell minus, Cell plus) = cells.Split(cell, painter.ChordOf(splitBy));
            open.Push(plus);
            open.Push(minus);
        }
    }

    /// <summary>Notes the holes of no thickness along the next cell, or gives a curve to split it by first.</summary>
    private int MarkSheets(Cell cell, int material)
    {
        int before = sheets.Count;
        foreach (int slab in flatSlabs)
        {
            int curve = outline.Nodes[slab].First;
            if (formulas.IsHole(material) || !HasSideAlong(cell, painter.ChordOf(curve)))
            {
                continue;
            }

            Verdict<int> onSheet = painter.MaterialOnSheet(cell, slab);
            if (!onSheet.IsKnown)
            {
                sheets.RemoveRange(before, sheets.Count - before);
                return onSheet.SplitBy;
            }

            if (formulas.IsHole(onSheet.Answer))
            {
                sheets.Add((painted.Count, curve, onSheet.Answer));
            }
        }

        return -1;
    }

    private bool HasSideAlong(Cell cell, in Chord chord)
    {
        for (int k = 0; k < cell.Count; k++)
        {
            if (cells.LiesAlong(cell, k, chord))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsOneMaterial()
    {
        foreach ((_, int material) in painted)
        {
            if (material != painted[0].Material)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The curve with one material on each side, if there is one: the triangle is then simply cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Divider? FindDivider()
    {
        for (int curve = 0; curve < outline.Curves.Length; curve++)
        {
            if (painter.WasAsked(curve) && painter.ChordOf(curve).Crosses && Divides(curve) is { } divider)
            {
                return divider;
            }
        }

        return null;
    }

    private Divider? Divides(int curve)
    {
        Chord chord = painter.ChordOf(curve);
        int? minus = null;
        int? plus = null;
        foreach ((Cell cell, int material) in painted)
        {
            int side = cells.SideOf(cell, chord);
            ref int? expected = ref side < 0 ? ref minus : ref plus;
            expected ??= material;
            if (side == 0 || expected != material)
            {
                return null;
            }
        }

        return minus is { } inside && plus is { } outside ? new(curve, inside, outside) : null;
    }

    /// <summary>In an uncut triangle, the one curve that would bring in another material if it dipped inside.</summary>
    private Divider? LoneCurve(Cell whole)
    {
        Divider? lone = null;
        int own = painted[0].Material;
        for (int curve = 0; curve < outline.Curves.Length; curve++)
        {
            if (!IsSighted(curve) || painter.ChordOf(curve).Crosses)
            {
                continue;
            }

            Verdict<int> beyond = painter.MaterialBeyond(whole, curve);
            if (beyond.IsKnown && beyond.Answer == own)
            {
                continue;
            }

            if (!beyond.IsKnown || lone is not null)
            {
                return null;
            }

            bool inside = cells.SideOf(whole, painter.ChordOf(curve)) < 0;
            lone = inside ? new(curve, own, beyond.Answer) : new(curve, beyond.Answer, own);
        }

        return lone;
    }

    private bool IsSighted(int curve) => !outline.Curves[curve].IsStraight && painter.WasAsked(curve);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSightings(int triangle, Divider? divider, List<Sighting> sightings)
    {
        for (int curve = 0; curve < outline.Curves.Length; curve++)
        {
            if (IsSighted(curve))
            {
                (ushort, ushort)? materials = divider is { } only && only.Curve == curve
                    ? ((ushort)only.Minus, (ushort)only.Plus)
                    : null;
                Chord chord = painter.ChordOf(curve);
                sightings.Add(new(triangle, painter.LayerOf(curve), painter.LevelSetOf(curve), chord, materials));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(PieceShape shape, PieceWriter writer)
    {
        for (int index = 0; index < painted.Count; index++)
        {
            Cell cell = cells.Complete(painted[index].Cell);
            writer.AddPiece(painted[index].Material, painted.Count == 1 ? PieceShape.Whole : shape);
            for (int k = 0; k < cell.Count; k++)
            {
                var facet = new Facet(cells.Corner(cell, k), cells.Corner(cell, k + 1), cells.Edge(cell, k));
                foreach ((int beside, int curve, int hole) in sheets)
                {
                    if (beside == index && cells.LiesAlong(cell, k, painter.ChordOf(curve)))
                    {
                        facet.IsSheet = true;
                        facet.Beyond = (ushort)hole;
                    }
                }

                writer.AddFacet(facet);
            }
        }
    }

    /// <summary>A curve, with the materials on its two sides.</summary>
    private readonly record struct Divider(int Curve, int Minus, int Plus);
}
