using System.Runtime.InteropServices;
using DiFem.Cutting;
using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Results;

/// <summary>
/// One piece as straight triangles that follow its outline, for drawing. A curved piece is covered with a lattice,
/// whose triangles are clipped where their edges cross the curve. An instance is a reusable buffer for one thread.
/// </summary>
/// <param name="cut">The mesh.</param>
/// <param name="divisions">The parts into which an edge is divided above order 1; twice as many round a curve.</param>
internal sealed class Tessellation(CutMesh cut, int divisions)
{
    private readonly List<Point> points = [];
    private readonly List<Triple> triangles = [];
    private readonly List<(int From, int To)> chords = [];
    private readonly List<Point> lattice = [];
    private readonly List<Triple> latticeCells = [];
    private readonly List<double> levels = [];
    private readonly Dictionary<(int, int), int> placed = [];
    private readonly double rounding = cut.Mesh.Rounding;
    private CurvedElement? curve;
    private Point origin;

    /// <summary>Offsets from the triangle's origin.</summary>
    public ReadOnlySpan<Point> Points => CollectionsMarshal.AsSpan(points);

    /// <summary>Counter-clockwise, as indices into <see cref="Points"/>.</summary>
    public ReadOnlySpan<Triple> Triangles => CollectionsMarshal.AsSpan(triangles);

    public void Cover(in Piece piece, in Triangle shape)
    {
        points.Clear();
        triangles.Clear();
        chords.Clear();
        if (piece.Shape == PieceShape.Curved)
        {
            CoverCurved(piece, shape);
            return;
        }

        Span<Point> corners = cut.Polygon(piece, shape, stackalloc Point[4]);
        if (cut.Order == 1)
        {
            points.AddRange(corners);
            AddFan(((ReadOnlySpan<int>)[0, 1, 2, 3])[..points.Count]);
            return;
        }

        for (int k = 2; k < corners.Length; k++)
        {
            int first = points.Count;
            PlaceLattice(new(corners[0], corners[k - 1] - corners[0], corners[k] - corners[0]), divisions);
            points.AddRange(lattice);
            foreach ((int a, int b, int c) in latticeCells)
            {
                AddFan([first + a, first + b, first + c]);
            }
        }
    }

    /// <summary>The curve that bounds a curved piece, as short straight lines.</summary>
    public Segment[] Curve(in Piece piece, in Triangle shape)
    {
        Cover(piece, shape);
        return [.. chords.Select(chord => new Segment(origin + points[chord.From], origin + points[chord.To]))];
    }

    private void CoverCurved(in Piece piece, in Triangle shape)
    {
        curve = cut.Curves[piece.Triangle];
        origin = shape.Origin;
        PlaceLattice(shape with { Origin = default }, 2 * divisions);
        placed.Clear();
        levels.Clear();
        levels.AddRange(lattice.Select(offset => curve.Level(origin, offset)));
        foreach (Triple cell in latticeCells)
        {
            AddClipped(cell, piece.CurveSide);
        }
    }

    private void PlaceLattice(in Triangle part, int n)
    {
        lattice.Clear();
        latticeCells.Clear();
        for (int j = 0; j <= n; j++)
        {
            for (int i = 0; i <= n - j; i++)
            {
                int here = lattice.Count;
                int above = here + n + 1 - j;
                lattice.Add(part.Origin + ((double)i / n * part.A + (double)j / n * part.B));
                if (i < n - j)
                {
                    latticeCells.Add(new(here, here + 1, above));
                }

                if (i < n - j - 1)
                {
                    latticeCells.Add(new(here + 1, above + 1, above));
                }
            }
        }
    }

    private void AddClipped(Triple cell, Side side)
    {
        Span<int> corners = stackalloc int[4];
        int count = 0;
        int leaves = -1;
        int enters = -1;
        for (int k = 0; k < 3; k++)
        {
            int here = cell[k];
            int next = cell[Triple.Next(k)];
            bool inside = levels[here] < 0 == (side == Side.Minus);
            if (inside)
            {
                corners[count++] = Place(here, here);
            }

            if (levels[here] < 0 != levels[next] < 0)
            {
                int crossing = levels[here] < 0 ? Place(here, next) : Place(next, here);
                corners[count++] = crossing;
                leaves = inside ? crossing : leaves;
                enters = inside ? enters : crossing;
            }
        }

        AddFan(corners[..count]);
        if (leaves >= 0)
        {
            chords.Add((leaves, enters));
        }
    }

    private void AddFan(ReadOnlySpan<int> corners)
    {
        for (int k = 2; k < corners.Length; k++)
        {
            // A triangle no wider than the rounding of its coordinates could come out flat or inverted.
            Point a = points[corners[k - 1]] - points[corners[0]];
            Point b = points[corners[k]] - points[corners[0]];
            if (a.Cross(b) > 4 * rounding * (a.Length + b.Length))
            {
                triangles.Add(new(corners[0], corners[k - 1], corners[k]));
            }
        }
    }

    /// <summary>The index of the crossing between a Minus and a Plus lattice node, or of one node twice.</summary>
    private int Place(int minus, int plus)
    {
        if (placed.TryAdd((minus, plus), points.Count))
        {
            points.Add(minus == plus || levels[plus] == 0 ? lattice[plus] : Crossing(minus, plus));
        }

        return placed[(minus, plus)];
    }

    private Point Crossing(int minus, int plus)
    {
        Point start = lattice[minus];
        Point along = lattice[plus] - start;
        double fraction = RootFinder.Solve(t => curve!.Level(origin, start + t * along), levels[minus], levels[plus]);
        return start + fraction * along;
    }
}
