using System.Globalization;
using System.Text;
using DiFem.Geometry;

namespace DiFem.Hosting.Report.Pictures;

/// <summary>Lines as the data of an SVG path, with no more points than can be seen.</summary>
internal static class SvgPath
{
    /// <summary>A path's whole-number coordinates to one pixel of the page.</summary>
    public const int Units = 10;

    // In units: a corner is left out if that moves the line by about this much or less.
    private const double Straight = 1.2;

    /// <summary>Joins the segments in a frame end to end.</summary>
    public static string Of(IEnumerable<Segment> segments, Frame frame)
    {
        Segment[] placed =
        [
            .. segments.Where(segment => segment.Bounds.Meets(frame.Window))
                .Select(segment => new Segment(Place(segment.From, frame), Place(segment.To, frame)))
                .Where(segment => segment.From != segment.To),
        ];
        var leaving = placed
            .GroupBy(segment => segment.From, segment => segment.To)
            .ToDictionary(ends => ends.Key, ends => new Stack<Point>(ends));

        // An open line is whole only if it is followed from its start.
        HashSet<Point> reached = [.. placed.Select(segment => segment.To)];
        var path = new StringBuilder();
        foreach (Point start in leaving.Keys.OrderBy(reached.Contains))
        {
            while (leaving[start].Count > 0)
            {
                Follow(start, leaving, path);
            }
        }

        return path.Replace(" -", "-").ToString();
    }

    private static void Follow(Point start, Dictionary<Point, Stack<Point>> leaving, StringBuilder path)
    {
        path.Append(CultureInfo.InvariantCulture, $"M{start.X} {start.Y}l");
        Point pen = start, here = start;
        double area = 0;
        while (leaving.TryGetValue(here, out Stack<Point>? onward) && onward.TryPop(out Point next))
        {
            area += (here - pen).Cross(next - pen) / 2;
            if (Math.Abs(area) > Straight * (next - pen).Length || (here - pen).Dot(next - here) < 0)
            {
                path.Append(CultureInfo.InvariantCulture, $"{here.X - pen.X} {here.Y - pen.Y} ");
                (pen, area) = (here, 0);
            }

            here = next;
        }

        path.Append(CultureInfo.InvariantCulture, $"{here.X - pen.X} {here.Y - pen.Y}");
    }

    // The odd offset keeps grid lines off the rounding boundary, where two copies of a point would part.
    private static Point Place(Point point, Frame frame)
    {
        const double Offset = 0.4937;
        Point place = Units * frame.Place(point);
        return new(Math.Floor(place.X + Offset), Math.Floor(place.Y + Offset));
    }
}
