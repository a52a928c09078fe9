using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra;
using DiFem.Meshes;
using DiFem.Quadrature;
using MathNet.Numerics.LinearAlgebra;

namespace DiFem.Discretization.HighOrder;

/// <summary>The stiffness of a Lagrange element on a piece. A whole triangle's interior nodes are eliminated.</summary>
internal sealed class PrimalSystem
{
    private static readonly double[]?[] ToMonomials = new double[]?[Lagrange.MaxOrder + 1];

    private readonly Condensation condensation = new();
    private int order, kept;

    public void Build(int order, in Triangle shape, AreaRule rule, ReadOnlySpan<SymmetricTensor> beta, bool condense)
    {
        int count = Lagrange.OnTriangle(order);
        this.order = order;
        kept = condense ? 3 * order : count;
        condensation.Outer.Reset(kept, 2 * rule.Count);
        condensation.Inner.Reset(count - kept, 2 * rule.Count);
        Point byXi = shape.B.Normal / (2 * shape.Area), byEta = -shape.A.Normal / (2 * shape.Area);
        Span<double> values = stackalloc double[count];
        Span<Point> gradients = stackalloc Point[count];
        for (int q = 0; q < rule.Count; q++)
        {
            Lagrange.OnTriangle(order, shape.Reference(rule.Points[q]), values, gradients);
            var root = new TensorRoot(beta[q], rule.Weights[q]);
            for (int n = 0; n < count; n++)
            {
                Point gradient = gradients[n].X * byXi + gradients[n].Y * byEta;
                root.Put(gradient, n < kept ? condensation.Outer : condensation.Inner, n < kept ? n : n - kept, q);
            }
        }

        condensation.Eliminate();
    }

    /// <summary>Fills a block, given the moments of the source against the basis, which this overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Emit(Block block, Span<double> moments)
    {
        condensation.Couplings.CopyTo(block.Couplings);
        condensation.Normalize(moments[kept..]);
        for (int n = 0; n < kept; n++)
        {
            block.Load[n] = moments[n] - condensation.Share(n, moments[kept..]);
        }
    }

    /// <summary>Fills in the eliminated nodes, whose entries hold the moments of the source.</summary>
    public void Complete(Span<double> values)
    {
        condensation.Normalize(values[kept..]);
        condensation.Substitute(values[..kept], -1, values[kept..Lagrange.OnTriangle(order)]);
    }

    public static LocalSolution Interpolate(int order, in Triangle shape, ReadOnlySpan<double> values)
    {
        double[] matrix = ToMonomials[order] ??= InvertVandermonde(order);
        var solution = new LocalSolution { Frame = Frame.Of(shape), U = new(order) };
        for (int k = 0; k < values.Length; k++)
        {
            solution.U.Terms[k] = Dense.Dot(values, matrix.AsSpan(k * values.Length));
        }

        return solution;
    }

    private static double[] InvertVandermonde(int order)
    {
        int count = Lagrange.OnTriangle(order);
        double[][] rows = new double[count][];
        for (int n = 0; n < count; n++)
        {
            Monomials.At(order, Frame.Of(Triangle.Unit).Local(Lagrange.Node(order, n)), rows[n] = new double[count]);
        }

        return Matrix<double>.Build.DenseOfRowArrays(rows).Inverse().ToRowMajorArray();
    }
}
