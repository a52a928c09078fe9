namespace DiFem.Tests.Problems;

/// <summary>Seeded scenes of overlapping rectangles, circles and holes.</summary>
public static class RandomScenes
{
    private static readonly double[] Coefficients = [0, 1e-3, 0.1, 10, 1e3];

    /// <summary>Half of the coordinates are multiples of 1/20, so that shapes are often flush with something.</summary>
    public static Scene Of(int seed)
    {
        Random random = new(seed);
        List<(string, LevelSetField, double)> shapes = [];
        for (int count = random.Next(2, 8); count > 0; count--)
        {
            double x = Length(-0.1, 0.9);
            double y = Length(-0.1, 0.9);
            Shape shape = random.Next(3) == 0
                ? Shape.Circle(x, y, Length(0.1, 0.3))
                : Shape.Rectangle(x, x + Side(), y, y + Side());
            shapes.Add(($"Shape{count}", shape, Coefficients[random.Next(Coefficients.Length)]));
        }

        return new([.. shapes]);

        double Side() => random.Next(4) == 0 ? Math.Pow(10, -1 - 4 * random.NextDouble()) : Length(0.05, 0.7);

        double Length(double least, double most)
        {
            double length = least + (most - least) * random.NextDouble();
            return random.Next(2) == 0 ? length : Math.Round(20 * length) / 20;
        }
    }
}
