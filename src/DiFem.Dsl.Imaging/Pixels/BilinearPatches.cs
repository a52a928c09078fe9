using DiFem.Fields;
using DiFem.Runtime;

namespace DiFem.Imaging.Pixels;

/// <summary>Bilinear interpolation, which never overshoots and takes its extremes over a box at its corners.</summary>
internal readonly struct BilinearPatches(float[] values, int columns, int rows) : IPatches
{
    // A few roundings, each of half a unit in the last place of the corners' values.
    private const double RelativeRounding = 1e-15;

    // An image one pixel wide or high has one cell, whose opposite corners are the same pixel.
    private readonly int right = columns > 1 ? 1 : 0;
    private readonly int above = rows > 1 ? columns : 0;

    public double Value(int i, int j, double s, double t)
    {
        (double a, double b, double c, double d) = Corners(i, j);
        return (1 - t) * (a + s * (b - a)) + t * (c + s * (d - c));
    }

    public Point Gradient(int i, int j, double s, double t)
    {
        (double a, double b, double c, double d) = Corners(i, j);
        return new((1 - t) * (b - a) + t * (d - c), (1 - s) * (c - a) + s * (d - b));
    }

    public Interval Range(int i, int j)
    {
        (double a, double b, double c, double d) = Corners(i, j);
        return Hull(a, b, c, d, Rounding(a, b, c, d));
    }

    public Interval Range(int i, int j, Interval s, Interval t)
    {
        (double a, double b, double c, double d) = Corners(i, j);
        double lowerLeft = Value(i, j, s.Lower, t.Lower), lowerRight = Value(i, j, s.Upper, t.Lower);
        double upperLeft = Value(i, j, s.Lower, t.Upper), upperRight = Value(i, j, s.Upper, t.Upper);
        return Hull(lowerLeft, lowerRight, upperLeft, upperRight, Rounding(a, b, c, d));
    }

    private static double Rounding(double a, double b, double c, double d) =>
        RelativeRounding * (Math.Abs(a) + Math.Abs(b) + Math.Abs(c) + Math.Abs(d));

    private static Interval Hull(double a, double b, double c, double d, double margin) => new(
        double.MinNative(double.MinNative(a, b), double.MinNative(c, d)) - margin,
        double.MaxNative(double.MaxNative(a, b), double.MaxNative(c, d)) + margin);

    private (double, double, double, double) Corners(int i, int j)
    {
        int node = i + j * columns;
        return (values[node], values[node + right], values[node + above], values[node + above + right]);
    }
}
