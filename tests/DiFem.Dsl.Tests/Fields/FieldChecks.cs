using DiFem.Runtime;

namespace DiFem.Tests.Fields;

/// <summary>What must hold of any field, tried on and around the unit square.</summary>
internal static class FieldChecks
{
    public static IEnumerable<Point> Points(int count)
    {
        Random random = new(count);
        return Enumerable.Range(0, count).Select(_ => new Point(Draw(), Draw()));

        double Draw() => 1.6 * random.NextDouble() - 0.3;
    }

    /// <summary>
    /// Checks that bounds hold every sample, and are no wider than <paramref name="slope"/> times the box's diagonal.
    /// </summary>
    public static void AssertBounds(this LevelSetField field, double slope)
    {
        Random random = new(2);
        foreach (Point p in Points(1500))
        {
            double width = Math.Pow(2, -12 * random.NextDouble() - 30 * (random.Next(8) / 7));
            double height = width * random.Next(3) / 2;
            Interval range = field.Bounds(new(p.X, p.X + width), new(p.Y, p.Y + height));
            string place = $"{range} at {p}, {width} wide";
            Assert.True(range.Upper - range.Lower <= slope * double.Hypot(width, height) + 1e-12, place);
            for (int k = 0; k < 25; k++)
            {
                double value = field.Value(p.X + k % 5 / 4.0 * width, p.Y + k / 5 / 4.0 * height);
                Assert.True(range.Lower <= value && value <= range.Upper, $"{value} is not in {place}");
            }
        }
    }

    public static void AssertGradient(this LevelSetField field)
    {
        const double Step = 1e-8;
        foreach ((double x, double y) in Points(300))
        {
            Point difference = new(
                field.Value(x + Step, y) - field.Value(x - Step, y),
                field.Value(x, y + Step) - field.Value(x, y - Step));
            Assert.InRange((difference / (2 * Step) - field.Gradient(x, y)).Length, 0, 1e-5);
        }
    }
}
