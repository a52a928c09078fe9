using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.Fields;
using DiFem.Geometry;

namespace DiFem;

public abstract partial class LevelSetField
{
    // The peak while a grid's slopes are found.
    private const int BytesPerNode = 90;

    // Leaves room for the sums that slopes and control points are made of.
    private const double LargestValue = 1e300;

    /// <summary>The union of discs. The value is the least of their signed distances.</summary>
    /// <exception cref="ArgumentException">A centre is not finite, or a radius is not positive and finite.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The field would not fit in memory.</exception>
    public static LevelSetField FromCircles(IEnumerable<(double X, double Y, double Radius)> circles)
    {
        ArgumentNullException.ThrowIfNull(circles);
        if (circles.TryGetNonEnumeratedCount(out int count))
        {
            RequireMemory(count, Unsafe.SizeOf<Disc>() + CircleField.BytesPerDisc, "circles", nameof(circles));
        }

        Disc[] discs = [.. circles.Select(circle => new Disc(new(circle.X, circle.Y), circle.Radius))];
        int wrong = Array.FindIndex(discs, disc => !disc.IsUsable);
        if (wrong >= 0)
        {
            string cause = InvariantText.Of(
                $"Circle {wrong} has centre {discs[wrong].Centre} and radius {discs[wrong].Radius}.",
                $"A radius must be positive. {Coordinate.Rule}");
            throw new ArgumentException(cause, nameof(circles));
        }

        RequireMemory(discs.Length, CircleField.BytesPerDisc, "circles", nameof(circles));
        return discs.Length == 0 ? new UniformField() : new CircleField(discs);
    }

    /// <summary>
    /// The signed distance to the region that lies within an odd number of rings, so that a ring within a ring is a
    /// hole. A ring may run either way, and may repeat its first corner at the end. Every solve warns of rings that
    /// cross themselves or overlap.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A corner is not finite, or a ring has no three corners that enclose an area.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">The field would not fit in memory.</exception>
    public static LevelSetField FromPolygons(IEnumerable<IReadOnlyList<(double X, double Y)>> polygons)
    {
        ArgumentNullException.ThrowIfNull(polygons);
        List<Point[]> rings = [];
        foreach (IReadOnlyList<(double X, double Y)>? polygon in polygons)
        {
            Point[] ring = [.. (polygon ?? []).Select(corner => new Point(corner.X, corner.Y))];
            int wrong = Array.FindIndex(ring, p => !Coordinate.IsUsable(p));
            if (wrong >= 0)
            {
                string cause = $"Corner {wrong} of polygon {rings.Count} is at {ring[wrong]}. {Coordinate.Rule}";
                throw new ArgumentException(cause, nameof(polygons));
            }

            if (Ring.IsFlat(ring))
            {
                string cause = $"Polygon {rings.Count} needs three corners that are not in line.";
                throw new ArgumentException(cause, nameof(polygons));
            }

            rings.Add(ring);
        }

        RequireMemory(rings.Sum(ring => ring.LongLength), PolygonField.BytesPerCorner, "corners", nameof(polygons));
        return PolygonField.Of(rings, ring => $"polygon {ring}", []);
    }

    /// <summary>
    /// Interpolates a copy of values on a grid, by cubics that do not overshoot at steps. Beyond the box, the value is
    /// that at the nearest point of it.
    /// </summary>
    /// <param name="values">
    /// The level set at the nodes: <c>values[j, i]</c> is in column i and row j, with y rising with j.
    /// </param>
    /// <param name="box">The rectangle with the corner nodes at its corners.</param>
    /// <exception cref="ArgumentException">
    /// The grid is under 2 × 2 or too large, a value is not finite, or the box is empty.
    /// </exception>
    public static LevelSetField FromGrid(double[,] values, Box box)
    {
        ArgumentNullException.ThrowIfNull(values);
        RequireProper(box);
        int rows = values.GetLength(0), columns = values.GetLength(1);
        if (rows < 2 || columns < 2)
        {
            string cause = $"A grid needs at least 2 × 2 values, but this one has {rows} × {columns}.";
            throw new ArgumentException(cause, nameof(values));
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(values.LongLength, Meshes.Grid.MaxCells, nameof(values));
        RequireMemory(values.LongLength, BytesPerNode, "values", nameof(values));
        double[] flat = new double[values.Length];
        int node = 0;
        foreach (double value in values)
        {
            if (!(Math.Abs(value) <= LargestValue))
            {
                string cause = InvariantText.Of(
                    $"values[{node / columns}, {node % columns}] is {value},",
                    $"but must be finite and no larger than 1e300.");
                throw new ArgumentException(cause, nameof(values));
            }

            flat[node] = value;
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
            string cause = $"The box from {box.Corner(0)} to {box.Corner(3)} is empty, reversed or not finite.";
            throw new ArgumentException(cause, nameof(box));
        }
    }

    private static void RequireMemory(long count, double bytesEach, string items, string parameter)
    {
        if (!MemoryLimit.Fits(count * bytesEach))
        {
            string cause = $"A field of {count} {items} needs {MemoryLimit.Shortfall(count * bytesEach)}. Use fewer.";
            throw new ArgumentOutOfRangeException(parameter, cause);
        }
    }
}
