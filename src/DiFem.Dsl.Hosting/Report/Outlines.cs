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

    /// <summary>Joins segments end to end, leaving out corners where that does not visibly move the line.</summary>
    private static string Path(IEnumerable<(Point From, Point To)> segments)
    {
        var leaving = segments
            .Where(segment => segment.From != segment.To)
            .GroupBy(segment => segment.From, segment => segment.To)
            .ToDictionary(ends => ends.Key, ends => new Stack<Point>(ends));
        var path = new StringBuilder();
        foreach ((Point start, Stack<Point> ends) in leaving)
        {
            while (ends.Count > 0)
            {
                path.Append(CultureInfo.InvariantCulture, $"M{start.X} {start.Y}l");
                Point pen = start, here = start;
                double area = 0;
                while (leaving.TryGetValue(here, out Stack<Point>? onward) && onward.TryPop(out Point next))
                {
                    area += (here - pen).Cross(next - pen) / 2;
                    if (Math.Abs(area) > 1.2 * (next - pen).Length || (here - pen).Dot(next - here) < 0)
                    {
                        path.Append(CultureInfo.InvariantCulture, $"{here.X - pen.X} {here.Y - pen.Y} ");
                        (pen, area) = (here, 0);
                    }

                    here = next;
                }

                path.Append(CultureInfo.InvariantCulture, $"{here.X - pen.X} {here.Y - pen.Y}");
            }
        }

        return path.Replace(" -", "-").ToString();
    }

    private (Point, Point) Place(Segment segment) => (Place(segment.From), Place(segment.To));

    // The odd offset keeps grid lines off the rounding boundary, where two copies of a point would part.
    private Point Place(Point point)
    {
        const double Offset = 0.4937;
        double x = (point.X - box.XMin) / box.Width * width * Units;
        double y = (box.YMax - point.Y) / box.Height * height * Units;
        return new(Math.Floor(x + Offset), Math.Floor(y + Offset));
    }
}
