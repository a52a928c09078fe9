using System.Runtime.CompilerServices;
using DiFem.Quadrature;

namespace DiFem.Discretization;

/// <summary>Nodal bases. In them a constant is the vector of ones, which the matrix's difference form needs.</summary>
internal static class Lagrange
{
    public const int MaxOrder = 4, MaxOnTriangle = 15;

    private static readonly double[][] Even = [.. Enumerable.Range(0, MaxOrder + 1).Select(EvenPoints)];
    private static readonly (int I, int J)[][] Lattices = [.. Enumerable.Range(0, MaxOrder + 1).Select(MakeLattice)];

    public static int OnTriangle(int order) => (order + 1) * (order + 2) / 2;

    /// <summary>Where the primal nodes lie along an edge, ends included.</summary>
    public static double[] EdgePoints(int order) => Even[order];

    /// <summary>Where the trace nodes lie along the mixed part of an edge.</summary>
    public static double[] TracePoints(int order) => Gauss.Of(order).Points;

    /// <summary>The reference coordinates of a node: the corners, each edge's in its direction, the interior.</summary>
    public static Point Node(int order, int node)
    {
        (int i, int j) = Lattices[order][node];
        return new Point(i, j) / order;
    }

    /// <summary>The basis on a line with the given nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void OnLine(ReadOnlySpan<double> nodes, double t, Span<double> values)
    {
        for (int i = 0; i < nodes.Length; i++)
        {
            double product = 1;
            for (int j = 0; j < nodes.Length; j++)
            {
                product *= i == j ? 1 : (t - nodes[j]) / (nodes[i] - nodes[j]);
            }

            values[i] = product;
        }
    }

    /// <summary>The triangle's basis at reference coordinates, and its gradients unless their span is empty.</summary>
    public static void OnTriangle(int order, Point at, Span<double> values, Span<Point> gradients)
    {
        const int Stride = MaxOrder + 1;
        Span<double> factor = stackalloc double[3 * Stride], slope = stackalloc double[3 * Stride];
        for (int c = 0; c < 3; c++)
        {
            double scaled = order * (c == 0 ? at.X : c == 1 ? at.Y : 1 - at.X - at.Y);
            (factor[c * Stride], slope[c * Stride]) = (1, 0);
            for (int m = 0, k = c * Stride; m < order; m++, k++)
            {
                double reciprocal = 1.0 / (m + 1);
                factor[k + 1] = factor[k] * (scaled - m) * reciprocal;
                slope[k + 1] = (slope[k] * (scaled - m) + factor[k] * order) * reciprocal;
            }
        }

        (int I, int J)[] lattice = Lattices[order];
        for (int n = 0; n < lattice.Length; n++)
        {
            int i = lattice[n].I, j = Stride + lattice[n].J, k = 2 * Stride + order - lattice[n].I - lattice[n].J;
            values[n] = factor[i] * factor[j] * factor[k];
            if (!gradients.IsEmpty)
            {
                double third = factor[i] * factor[j] * slope[k];
                gradients[n] = new(slope[i] * factor[j] * factor[k] - third, factor[i] * slope[j] * factor[k] - third);
            }
        }
    }

    private static double[] EvenPoints(int order)
    {
        double[] points = new double[order + 1];
        for (int k = 1; k <= order; k++)
        {
            points[k] = (double)k / order;
        }

        return points;
    }

    private static (int, int)[] MakeLattice(int order)
    {
        var nodes = new (int, int)[Math.Max(3, OnTriangle(order))];
        (nodes[1], nodes[2]) = ((order, 0), (0, order));
        for (int m = 1, inner = 3 * order; m < order; m++)
        {
            nodes[2 + m] = (m, 0);
            nodes[1 + order + m] = (order - m, m);
            nodes[2 * order + m] = (0, order - m);
            for (int i = 1; i + m < order; i++)
            {
                nodes[inner++] = (i, m);
            }
        }

        return nodes;
    }
}
