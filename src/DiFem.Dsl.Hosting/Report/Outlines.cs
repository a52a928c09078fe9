using System.Globalization;
using System.Text;
using DiFem.Cutting;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Results;

namespace DiFem.Hosting.Report;

/// <summary>The interface and the boundary as SVG paths, with no more points than can be seen.</summary>
internal sealed class Outlines(DiscreteField field, double width, double height)
{
    /// <summary>A path's whole-number coordinates to one unit of the figure.</summary>
    public const int Units = 10;

    private readonly Box box = field.Mesh.Bounds;

    public string Boundary() => Path(field.Mesh.BoundaryEdges.Select(edge => Along(field.Mesh.Shape(edge.Triangle), edge.Index, 0, 1)));

    public string Interface() => Path(field.ForRanges((start, end) =>
    {
        List<(Point, Point)> segments = [];
        var cover = new Tessellation(field, Math.Clamp((int)(150 / Math.Sqrt(field.Mesh.TriangleCount)), 1, 12));
        Span<Face> faces = stackalloc Face[CutMesh.MaxFaces];
        int first = Sorted.CountBelow(field.Cut.Band, start);
        foreach (int triangle in field.Cut.Band.Skip(first).TakeWhile(triangle => triangle < end))
        {
            Triangle shape = field.Mesh.Shape(triangle);
            if (field.Cut.IsCut(triangle))
            {
                cover.Cover(triangle, shape, Side.Minus);
                foreach ((int from, int to) in cover.Chords)
                {
                    segments.Add((Place(shape.Origin + cover.Points[from]), Place(shape.Origin + cover.Points[to])));
                }
            }

            for (int k = 0; k < 3; k++)
            {
                foreach (Face face in field.Cut.Faces(new(triangle, k), field.Mesh.Twin(new(triangle, k)), faces))
                {
                    if (face is { IsInterface: true, Segment.Side: Side.Minus })
                    {
                        segments.Add(Along(shape, k, face.Segment.From, face.Segment.To));
                    }
                }
            }
        }

        return segments;
    }).SelectMany(segments => segments));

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

    private (Point, Point) Along(in Triangle shape, int edge, double from, double to) =>
        (Place(shape.Origin + shape.OnEdge(edge, from)), Place(shape.Origin + shape.OnEdge(edge, to)));

    // The odd offset keeps grid lines off the rounding boundary, where two copies of a point would part.
    private Point Place(Point point) =>
        new(Math.Floor((point.X - box.XMin) / box.Width * width * Units + 0.4937), Math.Floor((box.YMax - point.Y) / box.Height * height * Units + 0.4937));
}
