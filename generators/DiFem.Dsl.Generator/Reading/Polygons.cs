using Corner = (double X, double Y);

namespace DiFem.Generator.Reading;

/// <summary>Checks the corners of a <c>[PolygonDomain]</c>.</summary>
internal static class Polygons
{
    /// <summary>The corners, without a last one that only closes the polygon.</summary>
    public static List<Corner> Corners(double[] coordinates)
    {
        var places = Enumerable.Range(0, coordinates.Length / 2);
        List<Corner> corners = [.. places.Select(i => (coordinates[2 * i], coordinates[2 * i + 1]))];
        return corners.Count > 1 && corners[0] == corners[^1] ? corners.GetRange(0, corners.Count - 1) : corners;
    }

    public static string? Fault(double[] coordinates) => Corners(coordinates) switch
    {
        _ when coordinates.Length % 2 != 0 => "it has an odd number of coordinates",
        _ when coordinates.Any(value => double.IsNaN(value - value)) => "a coordinate is not finite",
        { Count: < 3 } => "it has fewer than three corners",
        var corners => Crossing(corners),
    };

    private static string? Crossing(List<Corner> corners)
    {
        int count = corners.Count;
        for (int i = 0; i < count; i++)
        {
            Corner a = corners[i], b = corners[(i + 1) % count], next = corners[(i + 2) % count];
            if (a == b)
            {
                return $"side {i} has no length";
            }

            if (b != next && (Touches(a, b, next) || Touches(b, next, a)))
            {
                return $"side {(i + 1) % count} runs back along side {i}";
            }

            for (int j = i + 2; j < (i == 0 ? count - 1 : count); j++)
            {
                Corner c = corners[j], d = corners[(j + 1) % count];
                bool crosses = Turn(a, b, c) * Turn(a, b, d) < 0 && Turn(c, d, a) * Turn(c, d, b) < 0;
                bool touches = Touches(a, b, c) || Touches(a, b, d) || Touches(c, d, a) || Touches(c, d, b);
                if (b != next && (crosses || touches))
                {
                    return $"side {i} meets side {j}";
                }
            }
        }

        return null;
    }

    /// <summary>Scaled by the side's size first, so that no product leaves the range of a double.</summary>
    private static int Turn(Corner a, Corner b, Corner p)
    {
        double size = Math.Max(Math.Abs(b.X - a.X), Math.Abs(b.Y - a.Y));
        double cross = (b.X - a.X) / size * (p.Y - a.Y) - (b.Y - a.Y) / size * (p.X - a.X);
        return double.IsNaN(cross) ? 0 : Math.Sign(cross);
    }

    private static bool Touches(Corner a, Corner b, Corner p) => Turn(a, b, p) == 0
        && p.X >= Math.Min(a.X, b.X) && p.X <= Math.Max(a.X, b.X)
        && p.Y >= Math.Min(a.Y, b.Y) && p.Y <= Math.Max(a.Y, b.Y);
}
