using System.Runtime.CompilerServices;
using DiFem.Runtime;

namespace DiFem.Evaluation;

/// <summary>The columns that describe a batch of elements to a kernel. Each point takes two.</summary>
internal static class ElementColumns
{
    public const int Origin = 0, A = 2, B = 4;

    /// <summary>The first column after the triangle: the corners of a piece, or the solution on it.</summary>
    public const int Extra = 6;

    /// <summary>The most columns that any element kernel reads.</summary>
    public const int Count = 14;
}

/// <summary>The columns that the linear element's kernel writes.</summary>
internal static class PrimalColumns
{
    /// <summary>The stiffness between two vertices.</summary>
    public const int K01 = 0, K02 = 1, K12 = 2;

    /// <summary>The load on a vertex.</summary>
    public const int F0 = 3, F1 = 4, F2 = 5;

    /// <summary>Positive exactly when β is positive definite at every quadrature point.</summary>
    public const int Least = 6;
}

/// <summary>The columns that the mixed element's kernel writes.</summary>
internal static class MixedColumns
{
    /// <summary>The first of three.</summary>
    public const int Mass = 0;

    /// <summary>The first of two.</summary>
    public const int FirstMoment = 3;

    public const int SecondMoment = 5, Source = 6;

    /// <inheritdoc cref="PrimalColumns.Least"/>
    public const int Least = 7;

    /// <summary>The most columns that either order-1 kernel writes.</summary>
    public const int Count = 8;
}

/// <summary>The generated kernels over elements, unchecked. <see cref="IKernels"/> defines their columns.</summary>
/// <param name="kernels">The generated code.</param>
/// <param name="unforced">Whether sources are left out.</param>
internal sealed class ElementKernels(IKernels kernels, bool unforced)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Primal(int material, bool whole, Batch input, Batch output)
    {
        if (whole)
        {
            kernels.PrimalElements(material, input, output);
        }
        else
        {
            kernels.CutPrimalElements(material, input, output);
        }

        if (unforced)
        {
            output[PrimalColumns.F0].Clear();
            output[PrimalColumns.F1].Clear();
            output[PrimalColumns.F2].Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mixed(int material, bool whole, Batch input, Batch output)
    {
        if (whole)
        {
            kernels.MixedElements(material, input, output);
        }
        else
        {
            kernels.CutMixedElements(material, input, output);
        }

        if (unforced)
        {
            output[MixedColumns.Source].Clear();
        }
    }

    public void Errors(int material, Batch input, Batch output) => kernels.ElementErrors(material, input, output);

    public void SourceMoments(int material, ReadOnlySpan<double> table, int functions, Batch input, Batch output) =>
        kernels.SourceMoments(material, table, functions, input, output);
}
