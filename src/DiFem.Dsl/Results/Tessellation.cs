using System.Runtime.InteropServices;
using DiFem.Cutting;
using DiFem.Meshes;

namespace DiFem.Results;

/// <summary>
/// One side of one element as straight triangles that follow the interface, for drawing. An instance is a reusable buffer for
/// one thread. A curved element is covered with a lattice, whose triangles are clipped where their edges cross the curve.
/// </summary>
/// <param name="field">The solution.</param>
/// <param name="divisions">The parts into which an edge is divided above order 1; twice as many in a cut element.</param>
internal sealed class Tessellation(DiscreteField field, int divisions)
{
    private readonly List<Point> points = [], lattice = [];
    private readonly List<Triple> triangles = [];
    private readonly List<(int From, int To)> chords = [];
    private readonly List<double> levels = [];
    private readonly Dictionary<(int, int), int> placed = [];
    private readonly double rounding = field.Mesh.Rounding;
    private CurvedElement? curve;
    private Point origin;

    /// <summary>Offsets from the element's origin.</summary>
    public ReadOnlySpan<Point> Points => CollectionsMarshal.AsSpan(points);

    /// <summary>Counter-clockwise, as indices into <see cref="Points"/>.</summary>
    public ReadOnlySpan<Triple> Triangles => CollectionsMarshal.AsSpan(triangles);

    /// <summary>The edges that lie on the interface inside the element.</summary>
    public ReadOnlySpan<(int From, int To)> Chords => CollectionsMarshal.AsSpan(chords);

    /// <summary>Covers a side that the triangle has.</summary>
    public void Cover(int triangle, in Triangle shape, Side side)
    {
        points.Clear();
        triangles.Clear();
        chords.Clear();
        if (field.Cut.Order == 1)
        {
            points.AddRange(field.Cut.Polygon(triangle, shape, side, stackalloc Point[4]));
            Fan(((ReadOnlySpan<int>)[0, 1, 2, 3])[..points.Count]);
            if (field.Cut.IsCut(triangle))
            {
                chords.Add((points.Count - 1, 0));
            }

            return;
        }

        (curve, origin) = (field.Cut.IsCut(triangle) ? field.Cut.Curve(triangle) : null, shape.Origin);
        int n = curve is null ? divisions : 2 * divisions;
        PlaceLattice(shape, n);
        for (int j = 0, row = 0; j < n; row += n + 1 - j++)
        {
            for (int i = 0, above = row + n + 1 - j; i < n - j; i++)
            {
                Add(new(row + i, row + i + 1, above + i), side);
                if (i < n - j - 1)
                {
                    Add(new(row + i + 1, above + i + 1, above + i), side);
                }
            }
        }
    }

    private void PlaceLattice(in Triangle shape, int n)
    {
        lattice.Clear();
        levels.Clear();
        placed.Clear();
        for (int j = 0; j <= n; j++)
        {
            for (int i = 0; i <= n - j; i++)
            {
                Point point = (double)i / n * shape.A + (double)j / n * shape.B;
                (curve is null ? points : lattice).Add(point);
            }
        }

        levels.AddRange(lattice.Select(Level));
    }

    private void Add(Triple cell, Side side)
    {
        if (curve is null)
        {
            triangles.Add(cell);
            return;
        }

        Span<int> corners = stackalloc int[4];
        int count = 0, leaves = -1, enters = -1;
        for (int k = 0; k < 3; k++)
        {
            (int here, int next) = (cell[k], cell[Triple.Next(k)]);
            bool inside = levels[here] < 0 == (side == Side.Minus);
            if (inside)
            {
                corners[count++] = Place(here, here);
            }

            if (levels[here] < 0 != levels[next] < 0)
            {
                int crossing = corners[count++] = levels[here] < 0 ? Place(here, next) : Place(next, here);
                (leaves, enters) = inside ? (crossing, enters) : (leaves, crossing);
            }
        }

        Fan(corners[..count]);
        if (leaves >= 0)
        {
            chords.Add((leaves, enters));
        }
    }

    private void Fan(ReadOnlySpan<int> corners)
    {
        for (int k = 2; k < corners.Length; k++)
        {
            // A triangle no wider than the rounding of its coordinates could come out flat or inverted.
            Point a = points[corners[k - 1]] - points[corners[0]], b = points[corners[k]] - points[corners[0]];
            if (a.Cross(b) > 4 * rounding * (a.Length + b.Length))
            {
                triangles.Add(new(corners[0], corners[k - 1], corners[k]));
            }
        }
    }

    /// <summary>The index of the crossing between a Minus and a Plus node of the lattice, or of a node given twice.</summary>
    private int Place(int minus, int plus)
    {
        if (placed.TryAdd((minus, plus), points.Count))
        {
            points.Add(minus == plus || levels[plus] == 0 ? lattice[plus] : Crossing(minus, plus));
        }

        return placed[(minus, plus)];
    }

    /// <summary>False position, with a bisection every third step so that a kink or a step in φ cannot stall it.</summary>
    private Point Crossing(int minus, int plus)
    {
        Point start = lattice[minus], edge = lattice[plus] - start;
        double low = 0, high = 1, below = levels[minus], above = levels[plus], t = 0, enough = 1e-12 * Math.Min(-below, above);
        for (int step = 1; high - low > 1e-12 && step < 120; step++)
        {
            double share = below / (below - above);
            t = low + (high - low) * (step % 3 != 0 && share is >= 0 and <= 1 ? share : 0.5);
            double level = Level(start + t * edge);
            if (Math.Abs(level) <= enough)
            {
                break;
            }

            (low, below, high, above) = level < 0 ? (t, level, high, above) : (low, below, t, level);
        }

        return start + t * edge;
    }

    /// <summary>φ or, where that is the user's own code and may have changed since the solve, the height above the nearest stored tangent.</summary>
    private double Level(Point offset)
    {
        if (!field.Formulas.LevelSet.IsOpaque)
        {
            return field.Formulas.LevelSet.At(origin + offset);
        }

        double nearest = double.PositiveInfinity, height = 0;
        foreach (InterfacePoint point in curve!.Interface)
        {
            Point away = offset - point.Offset;
            if (away.Dot(away) < nearest)
            {
                (nearest, height) = (away.Dot(away), point.Normal.Unit.Dot(away));
            }
        }

        return height;
    }
}
