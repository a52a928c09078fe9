using DiFem.LinearAlgebra;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>
/// A rank's rows of the system and its preconditioner, on vectors of the own unknowns. The rows stay in difference form
/// rather than becoming a PETSc matrix, whose stored diagonal would round away the row sums that hold a stiff island or
/// a sliver in place.
/// </summary>
internal sealed class StripSystem(SparseOperator window, IPreconditioner preconditioner, Halo halo)
{
    private readonly double[] input = new double[window.Size];
    private readonly double[] output = new double[window.Size];

    public Halo Halo => halo;

    /// <summary>The number of own unknowns.</summary>
    public int Size => halo.Own.GetOffsetAndLength(window.Size).Length;

    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        vector.CopyTo(input.AsSpan(halo.Own));
        halo.Fill(input);
        window.Multiply(input, output, 0, halo.Own);
        output.AsSpan(halo.Own).CopyTo(product);
    }

    public void Precondition(ReadOnlySpan<double> residual, Span<double> correction)
    {
        residual.CopyTo(input.AsSpan(halo.Own));
        preconditioner.Apply(input, output);
        halo.Shared?.Relax(input, output);
        output.AsSpan(halo.Own).CopyTo(correction);
    }
}
