using System.Runtime.CompilerServices;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Discretization;

/// <summary>
/// Local coordinates in which a piece has unit size: the offset from the element's origin is Centre + ξ U + η V.
/// </summary>
internal readonly record struct Frame(Point Centre, Point U, Point V)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Frame At(Point centre) => new(centre, new(1, 0), new(0, 1));

    /// <summary>The same for every triangle, in reference coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Frame Of(in Triangle shape) => new((shape.A + shape.B) / 3, shape.A / 2, shape.B / 2);

    /// <summary>Along a piece's principal axes, scaled so that monomials stay independent on a sliver.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Frame Of(AreaRule rule)
    {
        Point centre = rule.Centroid;
        double area = rule.Area, xx = 0, xy = 0, yy = 0, along = 0, across = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            (double x, double y) = rule.Points[q] - centre;
            double weight = rule.Weights[q] / area;
            xx += weight * x * x;
            xy += weight * x * y;
            yy += weight * y * y;
        }

        (double sin, double cos) = Math.SinCos(Math.Atan2(2 * xy, xx - yy) / 2);
        Point axis = new(cos, sin);
        for (int q = 0; q < rule.Count; q++)
        {
            Point d = rule.Points[q] - centre;
            along += rule.Weights[q] / area * d.Dot(axis) * d.Dot(axis);
            across += rule.Weights[q] / area * d.Cross(axis) * d.Cross(axis);
        }

        return new(centre, 2 * Math.Sqrt(along) * axis, -2 * Math.Sqrt(Math.Max(across, 1e-32 * along)) * axis.Normal);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point Local(Point offset) => new Point((offset - Centre).Cross(V), U.Cross(offset - Centre)) / U.Cross(V);

    /// <summary>Turns a gradient in (ξ, η) into one in (x, y).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point Gradient(Point local) => (local.X * V.Normal - local.Y * U.Normal) / U.Cross(V);
}

/// <summary>The monomials 1, ξ, η, ξ², ξη, η², …</summary>
internal static class Monomials
{
    public const int MaxCount = 21;

    public static int Count(int degree) => (degree + 1) * (degree + 2) / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void At(int degree, Point at, Span<double> values)
    {
        values[0] = 1;
        for (int d = 1, row = 1; d <= degree; row += ++d)
        {
            for (int k = 0; k < d; k++)
            {
                values[row + k] = values[row - d + k] * at.X;
            }

            values[row + d] = values[row - 1] * at.Y;
        }
    }

    /// <summary>The gradients in (ξ, η), from the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gradients(int degree, ReadOnlySpan<double> values, Span<Point> gradients)
    {
        gradients[0] = default;
        for (int d = 1, row = 1; d <= degree; row += ++d)
        {
            for (int k = 0; k <= d; k++)
            {
                double byXi = k < d ? (d - k) * values[row - d + k] : 0;
                double byEta = k > 0 ? k * values[row - d + k - 1] : 0;
                gradients[row + k] = new(byXi, byEta);
            }
        }
    }
}

/// <summary>A polynomial of degree 5 at most, by its coefficients of <see cref="Monomials"/>.</summary>
internal struct Polynomial(int degree)
{
    public Coefficients Terms;

    public int Degree { get; } = degree;

    public readonly int Count => Monomials.Count(Degree);

    /// <summary>The value and the gradient in (ξ, η).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly (double Value, Point Gradient) At(Point at)
    {
        double value = 0, byX = 0, byY = 0;
        for (int j = Degree; j >= 0; j--)
        {
            double row = 0, rowByX = 0;
            for (int d = Degree; d >= j; d--)
            {
                rowByX = rowByX * at.X + row;
                row = row * at.X + Terms[d * (d + 1) / 2 + j];
            }

            byY = byY * at.Y + value;
            byX = byX * at.Y + rowByX;
            value = value * at.Y + row;
        }

        return (value, new(byX, byY));
    }

    [InlineArray(Monomials.MaxCount)]
    public struct Coefficients
    {
        private double element;
    }
}
