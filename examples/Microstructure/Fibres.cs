/// <summary>A sample to try the program on.</summary>
internal static class Fibres
{
    private const int Attempts = 1500;

    // Radii and the gap, as fractions of the shorter side. The gap is six cells of the program's default mesh.
    private const double SmallestRadius = 0.025, ExtraRadius = 0.06, Gap = 0.012;

    // The extra radius dies away over about this many attempts, so that the large fibres find room first.
    private const double Decay = 120;

    /// <summary>
    /// Drops ever smaller fibres wherever they fit. Each comes with its periodic images, since a cell is not wrapped.
    /// </summary>
    public static IEnumerable<(double X, double Y, double Radius)> Scatter(double width, double height)
    {
        var random = new Random(7);
        double size = Math.Min(width, height);
        List<(double X, double Y, double Radius)> fibres = [];
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            double x = width * random.NextDouble();
            double y = height * random.NextDouble();
            double radius = size * (SmallestRadius + ExtraRadius * Math.Exp(-attempt / Decay));
            if (fibres.TrueForAll(other => double.Hypot(x - other.X, y - other.Y) > radius + other.Radius + Gap * size))
            {
                int[] shifts = [-1, 0, 1];
                fibres.AddRange(from i in shifts from j in shifts select (x + i * width, y + j * height, radius));
            }
        }

        return fibres;
    }
}
