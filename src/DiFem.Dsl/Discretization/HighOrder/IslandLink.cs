using DiFem.LinearAlgebra;

namespace DiFem.Discretization.HighOrder;

/// <summary>
/// The extra flux round a <see cref="VertexIsland"/>. It flows in proportion to the mean, over the interface, of the
/// trace there less the post-processed u. That vanishes for polynomials of the element's degree, so the patch test
/// still holds.
/// </summary>
internal static class IslandLink
{
    /// <summary>Adds it to a mixed piece's block, given its system ready for recovery and its source.</summary>
    public static void Add(
        Block block, MixedSystem system, MixedBoundary boundary, ReadOnlySpan<double> moments, SymmetricTensor beta)
    {
        double length = 0;
        double resistance = 0;
        foreach (MixedBoundary.Sample sample in boundary.Samples.Where(sample => sample.IsInner))
        {
            length += sample.Normal.Length;
            resistance += sample.Normal.Length * sample.Jumps.Resistance;
        }

        if (length == 0)
        {
            return;
        }

        // The mismatch is affine in the nodal values, so it is known from zero and from each unit vector.
        double[] source = moments.ToArray(), values = new double[block.Size], weights = new double[block.Size];
        double constant = Mismatch();
        double conductance = 1 / (1 / beta.Mean + resistance / length / length);
        double scale = Math.Max(1, Math.Abs(constant));
        for (int n = 0; n < block.Size; n++)
        {
            values[n] = scale;
            weights[n] = (Mismatch() - constant) / scale;
            values[n] = 0;
            block.Load[n] -= conductance * weights[n] * constant;
            for (int m = 0; m < n; m++)
            {
                block[n, m] += conductance * weights[n] * weights[m];
            }
        }

        double Mismatch()
        {
            LocalSolution solution = system.Recover(values, [.. source]);
            double sum = 0;
            foreach (MixedBoundary.Sample sample in boundary.Samples.Where(sample => sample.IsInner))
            {
                (double value, Point gradient) = solution.At(sample.Offset);
                double across = Dense.Dot(boundary.Basis(sample), values.AsSpan(sample.First));
                double trace = across + sample.Jumps.TraceOffset;
                double drop = sample.Jumps.Resistance * beta.Times(gradient).Dot(sample.Normal);
                sum += sample.Normal.Length * (trace - value) - drop;
            }

            return sum / length;
        }
    }
}
