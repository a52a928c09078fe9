using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra;
using DiFem.Quadrature;

namespace DiFem.Discretization.HighOrder;

/// <summary>
/// The hybridised RT(p−1) × P(p−1) element on a piece:
///   (β⁻¹σ, τ) + ⟨R σ·n, τ·n⟩ + (u, div τ) = ⟨λ, τ·n⟩,   (div σ, v) = −(f, v).
/// The flux basis is made orthonormal in the first two terms, so that eliminating u is a <see cref="Condensation"/>.
/// The divergence is integrated by parts, so that constants are exact whatever the quadrature's error.
/// </summary>
internal sealed class MixedSystem
{
    private const int MaxFluxes = 24;

    private readonly Condensation condensation = new();
    private readonly Dense fluxes = new(), mass = new(), jumpLoads = new();

    // What the post-processing needs.
    private readonly Dense gradients = new(), stiffness = new(), lift = new(), means = new();
    private int order;

    public Frame Frame { get; private set; }

    private int FluxCount => order * (order + 2);

    private int ValueCount => Monomials.Count(order - 1);

    private int NodeCount => condensation.Outer.Rows - 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(
        int order, in Frame frame, AreaRule rule, ReadOnlySpan<SymmetricTensor> beta, MixedBoundary boundary)
    {
        this.order = order;
        Frame = frame;
        int resisting = 0;
        foreach (MixedBoundary.Sample sample in boundary.Samples)
        {
            resisting += sample.Jumps.Resistance > 0 ? 1 : 0;
        }

        // The last outer row is the part of the trace that the jumps give, with a value of 1.
        fluxes.Reset(FluxCount, 2 * rule.Count + resisting);
        condensation.Inner.Reset(ValueCount, FluxCount);
        condensation.Outer.Reset(boundary.Nodes.Count + 1, FluxCount);
        jumpLoads.Reset(1, boundary.Nodes.Count);
        IntegrateArea(rule, beta);
        IntegrateBoundary(boundary, 2 * rule.Count);
        fluxes.Orthonormalize(mass);
        foreach (Dense rows in (ReadOnlySpan<Dense>)[condensation.Inner, condensation.Outer])
        {
            for (int i = 0; i < rows.Rows; i++)
            {
                mass.SolveLower(rows[i]);
            }
        }

        condensation.Eliminate();
    }

    /// <summary>
    /// Prepares the post-processing: the polynomial of degree p + 1 whose gradient is nearest to β⁻¹σ in energy.
    /// </summary>
    public void PrepareRecovery(AreaRule rule, ReadOnlySpan<SymmetricTensor> beta)
    {
        int count = Monomials.Count(order + 1);
        gradients.Reset(count - 1, 2 * rule.Count);
        means.Reset(1, count);
        Span<double> values = stackalloc double[count];
        Span<Point> slopes = stackalloc Point[count];
        double area = rule.Area;
        for (int q = 0; q < rule.Count; q++)
        {
            Monomials.At(order + 1, Frame.Local(rule.Points[q]), values);
            Monomials.Gradients(order + 1, values, slopes);
            Dense.AddScaled(rule.Weights[q] / area, values, means[0]);
            var root = new TensorRoot(beta[q].Inverse(), rule.Weights[q]);
            for (int k = 1; k < count; k++)
            {
                root.PutDual(Frame.Gradient(slopes[k]), rule.Weights[q], gradients, k - 1, q);
            }
        }

        gradients.Orthonormalize(stiffness);
        lift.Reset(count - 1, FluxCount);
        for (int k = 0; k < count - 1; k++)
        {
            for (int j = 0; j < FluxCount; j++)
            {
                lift[k, j] = Dense.Dot(gradients[k], fluxes[j]);
            }
        }
    }

    /// <summary>Fills a block, given the moments of the source against the monomials, which this overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Emit(Block block, Span<double> moments)
    {
        ReadOnlySpan<double> couplings = condensation.Couplings;
        couplings[..block.Couplings.Length].CopyTo(block.Couplings);
        condensation.Normalize(moments);
        for (int n = 0; n < NodeCount; n++)
        {
            block.Load[n] = condensation.Share(n, moments) - couplings[block.Couplings.Length + n] + jumpLoads[0, n];
        }
    }

    /// <summary>The solution for the given traces and moments of the source.</summary>
    public LocalSolution Recover(ReadOnlySpan<double> traces, Span<double> moments)
    {
        Span<double> outer = stackalloc double[NodeCount + 1], flux = stackalloc double[FluxCount];
        for (int n = 0; n < NodeCount; n++)
        {
            outer[n] = traces[n] - traces[^1];
        }

        outer[^1] = 1;
        flux.Clear();
        condensation.Normalize(moments);
        for (int n = 0; n <= NodeCount; n++)
        {
            Dense.AddScaled(outer[n], condensation.Outer[n], flux);
        }

        for (int k = 0; k < ValueCount; k++)
        {
            Dense.AddScaled(-moments[k], condensation.Inner[k], flux);
        }

        condensation.Substitute(outer, 1, moments);
        var solution = new LocalSolution { Frame = Frame, U = new(order + 1), Raw = new(order - 1) };
        moments[..ValueCount].CopyTo(solution.Raw.Terms);
        Span<double> terms = solution.U.Terms[..solution.U.Count];
        for (int k = 1; k < terms.Length; k++)
        {
            terms[k] = Dense.Dot(flux, lift[k - 1]);
        }

        stiffness.SolveUpper(terms[1..]);
        terms[0] = Dense.Dot(moments[..ValueCount], means[0]) - Dense.Dot(terms, means[0]);
        solution.Raise(traces[^1]);
        return solution;
    }

    /// <summary>The Raviart–Thomas basis in the frame's own components, from the monomials below the order.</summary>
    private void LocalFluxes(Point at, ReadOnlySpan<double> monomials, Span<Point> values)
    {
        // Piola's factor makes the element's numbers independent of its size.
        double scale = 1 / Frame.U.Cross(Frame.V);
        int count = ValueCount;
        for (int k = 0; k < count; k++)
        {
            values[2 * k] = new(scale * monomials[k], 0);
            values[2 * k + 1] = new(0, scale * monomials[k]);
        }

        for (int k = 0; k < order; k++)
        {
            values[2 * count + k] = scale * monomials[count - order + k] * at;
        }
    }

    private void IntegrateArea(AreaRule rule, ReadOnlySpan<SymmetricTensor> beta)
    {
        Span<double> values = stackalloc double[ValueCount];
        Span<double> alongU = stackalloc double[FluxCount], alongV = stackalloc double[FluxCount];
        Span<Point> slopes = stackalloc Point[ValueCount], local = stackalloc Point[MaxFluxes];
        for (int q = 0; q < rule.Count; q++)
        {
            Point at = Frame.Local(rule.Points[q]);
            Monomials.At(order - 1, at, values);
            Monomials.Gradients(order - 1, values, slopes);
            LocalFluxes(at, values, local);
            var root = new TensorRoot(beta[q].Inverse(), rule.Weights[q]);
            for (int j = 0; j < FluxCount; j++)
            {
                (alongU[j], alongV[j]) = local[j];
                root.Put(local[j].X * Frame.U + local[j].Y * Frame.V, fluxes, j, q);
            }

            for (int k = 1; k < ValueCount; k++)
            {
                Dense.AddScaled(-rule.Weights[q] * slopes[k].X, alongU, condensation.Inner[k]);
                Dense.AddScaled(-rule.Weights[q] * slopes[k].Y, alongV, condensation.Inner[k]);
            }
        }
    }

    private void IntegrateBoundary(MixedBoundary boundary, int column)
    {
        Span<double> values = stackalloc double[ValueCount], outflow = stackalloc double[FluxCount];
        Span<Point> local = stackalloc Point[MaxFluxes];
        foreach (MixedBoundary.Sample sample in boundary.Samples)
        {
            Point at = Frame.Local(sample.Offset);
            Point normal = new(Frame.U.Dot(sample.Normal), Frame.V.Dot(sample.Normal));
            double length = sample.Normal.Length;
            Monomials.At(order - 1, at, values);
            LocalFluxes(at, values, local);
            for (int j = 0; j < FluxCount; j++)
            {
                outflow[j] = local[j].Dot(normal);
            }

            for (int k = 0; k < ValueCount; k++)
            {
                Dense.AddScaled(values[k], outflow, condensation.Inner[k]);
            }

            ReadOnlySpan<double> basis = boundary.Basis(sample);
            for (int n = 0; n < basis.Length; n++)
            {
                Dense.AddScaled(basis[n], outflow, condensation.Outer[sample.First + n]);
            }

            Dense.AddScaled(sample.Jumps.TraceOffset, outflow, condensation.Outer[NodeCount]);
            Dense.AddScaled(-length * sample.Jumps.Flux, basis, jumpLoads[0][sample.First..]);
            for (int j = 0; j < FluxCount && sample.Jumps.Resistance > 0; j++)
            {
                fluxes[j, column] = Math.Sqrt(sample.Jumps.Resistance / length) * outflow[j];
            }

            column += sample.Jumps.Resistance > 0 ? 1 : 0;
        }
    }
}
