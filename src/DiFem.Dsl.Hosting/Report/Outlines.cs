using System.Globalization;
using System.Text;
using DiFem.Geometry;
using DiFem.Results;

namespace DiFem.Hosting.Report;

/// <summary>The interface and the boundary as SVG paths, with no more points than can be seen.</summary>
internal sealed class Outlines(IField field, double width, double height)
{
    /// <summary>A path's whole-number coordinates to one unit of the figure.</summary>
    public const int Units = 10;

    private readonly Box box = field.Bounds;

    public string Boundary() => Path(field.Boundaries().Select(Place));

    public string Interface() => Path(field.Interfaces().Select(Place));

    /// <summary>Joins segments end to end. A corner is left out until going straight on would misplace the line visibly.</summary>
    private static string Path(IEnumerable<(Point From, Point To)> segments)
    {
        var leaving = segments.Where(s => s.From != s.To).GroupBy(s => s.From, s => s.To).ToDictionary(ends => ends.Key, ends => new Stack<Point>(ends));
        var path = new StringBuilder();
        foreach ((Point start, Stack<Point> ends) in leaving)
        {
            while (ends.Count > 0)
            {
                path.Append(CultureInfo.InvariantCulture, $"M{start.X} {start.Y}l");
                Point pen = start, here = start;
                for (double area = 0; leaving.TryGetValue(here, out Stack<Point>? onward) && onward.TryPop(out Point next); here = next)
                {
                    area += (here - pen).Cross(next - pen) / 2;
                    if (Math.Abs(area) > 1.2 * (next - pen).Length || (here - pen).Dot(next - here) < 0)
                    {
                        path.Append(CultureInfo.InvariantCulture, $"{here.X - pen.X} {here.Y - pen.Y} ");
                        (pen, area) = (here, 0);
                    }
                }

                path.Append(CultureInfo.InvariantCulture, $"{here.X - pen.X} {here.Y - pen.Y}");
            }
        }

        return path.Replace(" -", "-").ToString();
    }

    private (Point, Point) Place(Segment segment) => (Place(segment.From), Place(segment.To));

    // The odd offset keeps grid lines off the rounding boundary, where two copies of a point would part.
    private Point Place(Point point) =>
        new(Math.Floor((point.X - box.XMin) / box.Width * width * Units + 0.4937), Math.Floor((box.YMax - point.Y) / box.Height * height * Units + 0.4937));
}
