namespace DiFem.Quadrature;

/// <summary>The polynomial curve through points given at 0, the Gauss points and 1.</summary>
internal sealed class GraphInterpolant
{
    private static readonly GraphInterpolant?[] Known = new GraphInterpolant?[16];

    private readonly double[] barycentric;

    private GraphInterpolant(int gaussPoints)
    {
        Nodes = [0, .. Gauss.Of(gaussPoints).Points, 1];
        barycentric = Array.ConvertAll(Nodes, node => 1 / DistancesMultiplied(node));
    }

    public double[] Nodes { get; }

    public static GraphInterpolant Of(int gaussPoints) => Known[gaussPoints] ??= new(gaussPoints);

    public Point Tangent(ReadOnlySpan<Point> points, int node)
    {
        Point sum = default;
        for (int j = 0; j < Nodes.Length; j++)
        {
            if (j != node)
            {
                double basisSlope = barycentric[j] / barycentric[node] / (Nodes[node] - Nodes[j]);
                sum += basisSlope * (points[j] - points[node]);
            }
        }

        return sum;
    }

    /// <summary>
    /// An estimate of the interpolation error: the size of the two highest terms, as one may vanish by symmetry.
    /// </summary>
    public double Misfit(ReadOnlySpan<Point> points)
    {
        Point highest = default, next = default;
        for (int j = 0; j < Nodes.Length; j++)
        {
            highest += barycentric[j] * (points[j] - points[0]);
            next += barycentric[j] * (Nodes[j] - 0.5) * (points[j] - points[0]);
        }

        return (highest.Length + next.Length) * Math.ScaleB(2, -2 * (Nodes.Length - 1));
    }

    private double DistancesMultiplied(double node) =>
        Nodes.Where(other => other != node).Aggregate(1.0, (product, other) => product * (node - other));
}
