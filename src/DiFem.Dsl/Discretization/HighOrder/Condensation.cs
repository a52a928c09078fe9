using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra;

namespace DiFem.Discretization.HighOrder;

/// <summary>
/// Eliminates an element's inner unknowns in square-root form. Each unknown is a row, and the element's matrix holds
/// the rows' dot products. Projecting the outer rows off the inner ones leaves a Gram matrix, which is semidefinite on
/// any sliver.
/// </summary>
internal sealed class Condensation
{
    private readonly Dense lower = new(), shares = new(), gram = new();

    /// <summary>The rows of the unknowns to eliminate; orthonormal after <see cref="Eliminate"/>.</summary>
    public Dense Inner { get; } = new();

    /// <summary>The rows of the unknowns to keep; projected after <see cref="Eliminate"/>.</summary>
    public Dense Outer { get; } = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Eliminate()
    {
        Inner.Orthonormalize(lower);
        shares.Reset(Outer.Rows, Inner.Rows);
        for (int i = 0; i < Outer.Rows; i++)
        {
            Inner.Project(Outer[i], Inner.Rows, shares[i]);
        }

        gram.Reset(1, Outer.Rows * (Outer.Rows - 1) / 2);
        for (int i = 0, k = 0; i < Outer.Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                gram[0, k++] = Dense.Dot(Outer[i], Outer[j]);
            }
        }
    }

    /// <summary>The condensed matrix below its diagonal, row by row.</summary>
    public ReadOnlySpan<double> Couplings => gram[0];

    /// <summary>Brings loads on the inner unknowns into the orthonormal basis, for the next two methods.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normalize(Span<double> loads) => lower.SolveLower(loads);

    /// <summary>How much of the inner loads falls on an outer unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Share(int outer, ReadOnlySpan<double> loads) => Dense.Dot(shares[outer], loads);

    /// <summary>Turns inner loads into inner values, given the outer values and the sign with which they act.</summary>
    public void Substitute(ReadOnlySpan<double> outer, double sign, Span<double> loads)
    {
        for (int i = 0; i < outer.Length; i++)
        {
            Dense.AddScaled(sign * outer[i], shares[i], loads);
        }

        lower.SolveUpper(loads);
    }

    /// <summary>
    /// Ties a group of nodes to its strongest by a few times the rounding error of their entries. A polynomial on a
    /// tiny piece has modes with less energy than that error, which would make the matrix indefinite. The shift is far
    /// below the method's accuracy, and it is no penalty: nothing depends on its size.
    /// </summary>
    public static void Shift(Block block, int first, int count, double factor = 1)
    {
        Span<double> sizes = stackalloc double[count];
        int strongest = 0;
        for (int i = 0; i < count; i++)
        {
            sizes[i] = 0;
            for (int j = 0; j < block.Size; j++)
            {
                sizes[i] += j == first + i ? 0 : Math.Abs(block[first + i, j]);
            }

            strongest = sizes[i] > sizes[strongest] ? i : strongest;
        }

        for (int i = 0; i < count; i++)
        {
            if (i != strongest)
            {
                block[first + i, first + strongest] -= 4e-15 * factor * sizes[i];
            }
        }
    }
}

/// <summary>The triangular root U of a positive definite tensor UᵀU, times the root of a quadrature weight.</summary>
internal readonly struct TensorRoot
{
    private readonly double first, cross, last;

    public TensorRoot(SymmetricTensor tensor, double weight)
    {
        double root = Math.Sqrt(weight);
        first = root * Math.Sqrt(tensor.XX);
        cross = first * (tensor.XY / tensor.XX);
        last = root * Math.Sqrt(tensor.YY - tensor.XY * (tensor.XY / tensor.XX));
    }

    /// <summary>Writes U v into two columns of a row.</summary>
    public void Put(Point v, Dense matrix, int row, int point)
    {
        matrix[row, 2 * point] = first * v.X + cross * v.Y;
        matrix[row, 2 * point + 1] = last * v.Y;
    }

    /// <summary>As <see cref="Put"/> with the inverse transpose of U, whose weight is the same.</summary>
    public void PutDual(Point v, double weight, Dense matrix, int row, int point)
    {
        matrix[row, 2 * point] = weight * v.X / first;
        matrix[row, 2 * point + 1] = weight * (v.Y - cross * v.X / first) / last;
    }
}
