using DiFem.Geometry;
using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Report.Pictures;

/// <summary>
/// Lines that follow the flux, about evenly spaced, each with an arrowhead. Lengths are in samples of the view.
/// </summary>
internal sealed class FluxLines(Pixels pixels, Point[] flux)
{
    // A line starts in each square of this side that has none, and ends in a square a third as wide that has another.
    private const int Spacing = 30 * View.Density, Nearest = Spacing / 3;

    private const double Arrow = 5 * View.Density;

    // Flux below this share of the strongest is mostly the solver's tolerance.
    private const double Still = 1e-8;

    private readonly Dictionary<(int, int), int> owners = [];
    private readonly HashSet<(int, int)> served = [];
    private readonly double weakest = Still * pixels.Flux.Max();

    public IEnumerable<Segment> Trace()
    {
        IEnumerable<Point> seeds =
            from row in Enumerable.Range(0, (pixels.Height + Spacing / 2) / Spacing)
            from column in Enumerable.Range(0, (pixels.Width + Spacing / 2) / Spacing)
            select Spacing * new Point(column + 0.5, row + 0.5);
        foreach ((int number, Point seed) in seeds.Where(IsInside).OrderByDescending(Strength).Index())
        {
            if (served.Contains(Square(seed, Spacing)))
            {
                continue;
            }

            Point[] line = [.. Follow(seed, -1, number).Reverse(), seed, .. Follow(seed, 1, number)];
            if (line.Length < Spacing / 2)
            {
                continue;
            }

            foreach (Point point in line)
            {
                owners.TryAdd(Square(point, Nearest), number);
                served.Add(Square(point, Spacing));
            }

            foreach ((Point from, Point to) in line.Zip(line.Skip(1)).Concat(Arrowhead(line)))
            {
                yield return new(pixels.At(from.X - 0.5, from.Y - 0.5), pixels.At(to.X - 0.5, to.Y - 0.5));
            }
        }
    }

    private static (int, int) Square(Point point, int side) => ((int)(point.X / side), (int)(point.Y / side));

    private static (Point, Point)[] Arrowhead(Point[] line)
    {
        Point tip = line[line.Length / 2];
        Point back = Arrow * (line[line.Length / 2 - 1] - tip);
        return [(tip + back + back.Normal / 2, tip), (tip + back - back.Normal / 2, tip)];
    }

    /// <summary>Steps a sample at a time by the midpoint rule, with the flux or against it.</summary>
    private IEnumerable<Point> Follow(Point point, int sense, int number)
    {
        Point before = default;
        for (int steps = 0; steps < 2 * (pixels.Width + pixels.Height); steps++)
        {
            Point step = sense * Direction(point + 0.5 * sense * Direction(point));
            point += step;

            // A line that turns back has reached a source, or an interface that it would zigzag along.
            bool ends = step == default || step.Dot(before) < -0.5 || !IsInside(point);
            if (ends || owners.GetValueOrDefault(Square(point, Nearest), number) != number)
            {
                yield break;
            }

            before = step;
            yield return point;
        }
    }

    private bool IsInside(Point point) =>
        point.X >= 0 && point.Y >= 0 && point.X < pixels.Width && point.Y < pixels.Height && Strength(point) > weakest;

    private int Sample(Point point) => (int)point.X + (int)point.Y * pixels.Width;

    private double Strength(Point point) => pixels.Flux[Sample(point)];

    /// <summary>The flux as a unit vector on the picture, which may be stretched and whose rows run down.</summary>
    private Point Direction(Point point)
    {
        if (!IsInside(point))
        {
            return default;
        }

        Point unit = flux[Sample(point)].Unit;
        return new Point(unit.X * pixels.Width / pixels.Window.Width, -unit.Y * pixels.Height / pixels.Window.Height)
            .Unit;
    }
}
