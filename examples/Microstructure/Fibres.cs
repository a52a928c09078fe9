/// <summary>A sample to try the program on.</summary>
internal static class Fibres
{
    /// <summary>Drops ever smaller fibres wherever they fit. Each comes with its periodic images, since a cell is not wrapped.</summary>
    public static IEnumerable<(double X, double Y, double Radius)> Scatter(double width, double height)
    {
        const int Attempts = 1500;
        var random = new Random(7);
        double size = Math.Min(width, height);
        List<(double X, double Y, double Radius)> fibres = [];
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            double x = width * random.NextDouble(), y = height * random.NextDouble(), radius = size * (0.025 + 0.06 * Math.Exp(-attempt / 120.0));
            if (fibres.TrueForAll(other => double.Hypot(x - other.X, y - other.Y) > radius + other.Radius + 0.012 * size))
            {
                fibres.AddRange(from i in Enumerable.Range(-1, 3) from j in Enumerable.Range(-1, 3) select (x + i * width, y + j * height, radius));
            }
        }

        return fibres;
    }
}
