using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// Triangular solves with one front's columns of L. The vector has one entry per row, padded with zeros to whole
/// panels.
/// </summary>
internal static unsafe class DenseSubstitution<TLanes>
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    private const int Panel = Front.Panel;

    /// <summary>Solves for the pivots and subtracts their effect from the border.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(in Front front, double* factor, double* x)
    {
        int pivots = front.Pivots;
        for (int top = 0, size = front.Size; top < size; top += Panel)
        {
            nint known = Math.Min(top, pivots);
            nint fresh = Math.Min(Panel, pivots - known);
            double* own = x + top;
            if (known > 0)
            {
                SubtractKnown(factor, x, known, own);
            }

            factor += known * Panel;
            for (nint j = 0; j < fresh; j++, factor += Panel)
            {
                double value = own[j] * factor[j];
                own[j] = value;
                for (nint i = j + 1; i < Panel; i++)
                {
                    own[i] -= factor[i] * value;
                }
            }
        }
    }

    /// <summary>Solves for the pivots with Lᵀ, given the solution on the border.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Backward(in Front front, double* factor, double* x)
    {
        int pivots = front.Pivots, panels = front.Panels;
        for (int panel = (pivots - 1) / Panel; panel >= 0; panel--)
        {
            int top = panel * Panel;
            int count = Math.Min(Panel, pivots - top);
            double* own = x + top;
            double* block = factor + front.FactorPanelAt(panel) + top * Panel;
            for (int j = 0; j < count; j += 4)
            {
                // Columns past the last pivot are read, which the factor's padding allows, and their sums dropped.
                TLanes s0 = default, s1 = default, s2 = default, s3 = default;
                double* columns = block + j * Panel;
                for (int below = top + Panel; below < panels * Panel; below += Panel)
                {
                    columns += Math.Min(below, pivots) * Panel;
                    for (int lane = 0; lane < Panel; lane += TLanes.Count)
                    {
                        TLanes known = TLanes.Load(x + below + lane);
                        s0 = TLanes.MultiplyAdd(TLanes.Load(columns + lane), known, s0);
                        s1 = TLanes.MultiplyAdd(TLanes.Load(columns + lane + Panel), known, s1);
                        s2 = TLanes.MultiplyAdd(TLanes.Load(columns + lane + 2 * Panel), known, s2);
                        s3 = TLanes.MultiplyAdd(TLanes.Load(columns + lane + 3 * Panel), known, s3);
                    }
                }

                own[j] -= TLanes.Sum(s0);
                own[j + 1] -= j + 1 < count ? TLanes.Sum(s1) : 0;
                own[j + 2] -= j + 2 < count ? TLanes.Sum(s2) : 0;
                own[j + 3] -= j + 3 < count ? TLanes.Sum(s3) : 0;
            }

            for (nint j = count - 1; j >= 0; j--)
            {
                double* column = block + j * Panel;
                double value = own[j];
                for (nint i = Panel - 1; i > j; i--)
                {
                    value -= column[i] * own[i];
                }

                own[j] = value * column[j];
            }
        }
    }

    // Takes the effect of the unknowns already solved for from one panel's rows. Two sums halve the chain of additions.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractKnown(double* panel, double* x, nint known, double* own)
    {
        for (int lane = 0; lane < Panel; lane += TLanes.Count)
        {
            TLanes even = default, odd = default;
            double* column = panel + lane;
            nint j = 0;
            for (; j + 1 < known; j += 2, column += 2 * Panel)
            {
                even = TLanes.MultiplyAdd(TLanes.Load(column), TLanes.All(x[j]), even);
                odd = TLanes.MultiplyAdd(TLanes.Load(column + Panel), TLanes.All(x[j + 1]), odd);
            }

            if (j < known)
            {
                even = TLanes.MultiplyAdd(TLanes.Load(column), TLanes.All(x[j]), even);
            }

            TLanes.Store(own + lane, TLanes.Load(own + lane) - (even + odd));
        }
    }
}
