using DiFem.Fields;
using DiFem.Geometry;

namespace DiFem;

public abstract partial class LevelSetField
{
    // The peak while a grid's slopes are found.
    private const int BytesPerNode = 80;

    /// <summary>The union of discs. The value is the least of their signed distances.</summary>
    /// <exception cref="ArgumentException">A centre is not finite, or a radius is not positive and finite.</exception>
    public static LevelSetField FromCircles(IEnumerable<(double X, double Y, double Radius)> circles)
    {
        ArgumentNullException.ThrowIfNull(circles);
        Disc[] discs = [.. circles.Select(circle => new Disc(new(circle.X, circle.Y), circle.Radius))];
        int wrong = Array.FindIndex(discs, d => !(Coordinate.IsUsable(d.Centre) && Coordinate.IsUsable(d.Radius) && d.Radius > 0));
        if (wrong >= 0)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"Circle {wrong} has centre {discs[wrong].Centre} and radius {discs[wrong].Radius}. A radius must be positive. ")
                + Coordinate.Rule, nameof(circles));
        }

        return discs.Length == 0 ? new UniformField() : new CircleField(discs);
    }

    /// <summary>
    /// The signed distance to the region that lies within an odd number of rings, so that a ring within a ring is a hole.
    /// A ring may run either way, and may repeat its first corner at the end.
    /// </summary>
    /// <exception cref="ArgumentException">A corner is not finite, or a ring has no three corners that enclose an area.</exception>
    public static LevelSetField FromPolygons(IEnumerable<IReadOnlyList<(double X, double Y)>> polygons)
    {
        ArgumentNullException.ThrowIfNull(polygons);
        List<Point[]> rings = [];
        foreach (IReadOnlyList<(double X, double Y)>? polygon in polygons)
        {
            Point[] ring = [.. (polygon ?? []).Select(corner => new Point(corner.X, corner.Y))];
            if (Array.FindIndex(ring, p => !Coordinate.IsUsable(p)) is >= 0 and int wrong)
            {
                throw new ArgumentException(
                    $"Corner {wrong} of polygon {rings.Count} is at {ring[wrong]}. {Coordinate.Rule}", nameof(polygons));
            }

            rings.Add(Ring.IsFlat(ring)
                ? throw new ArgumentException($"Polygon {rings.Count} needs three corners that are not in line.", nameof(polygons))
                : ring);
        }

        return FromRings(rings);
    }

    /// <summary>
    /// Interpolates a copy of values on a grid, by cubics that do not overshoot at steps. Beyond the box, the value is that at
    /// the nearest point of it.
    /// </summary>
    /// <param name="values">The level set at the nodes: <c>values[j, i]</c> is in column i and row j, with y rising with j.</param>
    /// <param name="box">The rectangle with the corner nodes at its corners.</param>
    /// <exception cref="ArgumentException">The grid is under 2 × 2 or too large, a value is not finite, or the box is empty.</exception>
    public static LevelSetField FromGrid(double[,] values, Box box)
    {
        ArgumentNullException.ThrowIfNull(values);
        RequireProper(box);
        int rows = values.GetLength(0), columns = values.GetLength(1);
        if (rows < 2 || columns < 2)
        {
            throw new ArgumentException($"A grid needs at least 2 × 2 values, but this one has {rows} × {columns}.", nameof(values));
        }

        long limit = Math.Min(Meshes.Grid.MaxCells, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesPerNode);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(values.LongLength, limit, nameof(values));
        double[] flat = new double[values.Length];
        int node = 0;
        foreach (double value in values)
        {
            flat[node] = Math.Abs(value) <= 1e300 ? value : throw new ArgumentException(FormattableString.Invariant(
                $"values[{node / columns}, {node % columns}] is {value}, but must be finite and no larger than 1e300."), nameof(values));
            node++;
        }

        return new LatticeField<BicubicPatches>(
            new(LimitedSlopes.Jets(flat, columns, rows), columns),
            new(box.XMin, box.Width, columns - 1, 0, columns - 1),
            new(box.YMin, box.Height, rows - 1, 0, rows - 1));
    }

    internal static void RequireProper(Box box)
    {
        if (!box.IsProper)
        {
            throw new ArgumentException($"The box from {box.Corner(0)} to {box.Corner(3)} is empty, reversed or not finite.", nameof(box));
        }
    }

    private static LevelSetField FromRings(IEnumerable<Point[]> rings) =>
        EvenOdd.Walls(rings) is { Length: > 0 } walls ? new PolygonField(walls) : new UniformField();
}
