using System.Runtime.CompilerServices;
using DiFem.Meshes;

namespace DiFem.Quadrature;

/// <summary>Positive quadrature over a region, with points as offsets from its element's origin.</summary>
internal readonly ref struct AreaRule(ReadOnlySpan<Point> points, ReadOnlySpan<double> weights)
{
    /// <summary>Room for <see cref="OnTriangle"/> with up to seven points each way.</summary>
    public const int TrianglePoints = 49;

    public ReadOnlySpan<Point> Points { get; } = points;

    public ReadOnlySpan<double> Weights { get; } = weights;

    public int Count => Points.Length;

    public double Area
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            double sum = 0;
            foreach (double weight in Weights)
            {
                sum += weight;
            }

            return sum;
        }
    }

    public Point Centroid
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            Point sum = default;
            double area = Area;
            for (int q = 0; q < Count; q++)
            {
                sum += Weights[q] / area * Points[q];
            }

            return sum;
        }
    }

    /// <summary>
    /// The collapsed Gauss rule with n² points, exact to degree 2n − 2. The triangle's origin is itself an offset.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static AreaRule OnTriangle(scoped in Triangle triangle, int n, Span<Point> points, Span<double> weights)
    {
        Gauss gauss = Gauss.Of(n);
        for (int i = 0, q = 0; i < n; i++)
        {
            double s = gauss.Points[i];
            for (int j = 0; j < n; j++, q++)
            {
                points[q] = triangle.Origin + s * triangle.A + (1 - s) * gauss.Points[j] * triangle.B;
                weights[q] = 2 * triangle.Area * (1 - s) * gauss.Weights[i] * gauss.Weights[j];
            }
        }

        return new(points[..(n * n)], weights[..(n * n)]);
    }

    /// <summary>The rule of <see cref="OnTriangle"/> on each triangle of a convex polygon's fan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static AreaRule OnPolygon(
        scoped ReadOnlySpan<Point> corners, int n, Span<Point> points, Span<double> weights)
    {
        int count = 0;
        for (int k = 2; k < corners.Length; k++)
        {
            Triangle part = new(corners[0], corners[k - 1] - corners[0], corners[k] - corners[0]);
            count += OnTriangle(part, n, points[count..], weights[count..]).Count;
        }

        return new(points[..count], weights[..count]);
    }

    /// <summary>The order-1 kernels' three-point rule, on each triangle of a convex polygon's fan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static AreaRule OnPolygon(scoped ReadOnlySpan<Point> corners, Span<Point> points, Span<double> weights)
    {
        int q = 0;
        for (int k = 2; k < corners.Length; k++)
        {
            Point sum = corners[0] + corners[k - 1] + corners[k];
            double area = (corners[k - 1] - corners[0]).Cross(corners[k] - corners[0]) / 2;
            foreach (int corner in (ReadOnlySpan<int>)[0, k - 1, k])
            {
                points[q] = sum / 6 + corners[corner] / 2;
                weights[q++] = area / 3;
            }
        }

        return new(points[..q], weights[..q]);
    }
}
