using System.Runtime.CompilerServices;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>Triangular solves with one front's columns of L. The vector has one entry per row, padded with zeros to whole strips.</summary>
internal static unsafe class DenseSubstitution<TLanes>
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    private const int Strip = Front.Strip;

    /// <summary>Solves for the pivots and subtracts their effect from the border.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forward(in Front front, double* factor, double* x)
    {
        int pivots = front.Pivots;
        for (int top = 0, size = front.Size; top < size; top += Strip)
        {
            nint known = Math.Min(top, pivots), fresh = Math.Min(Strip, pivots - known);
            double* own = x + top;
            for (int lane = 0; lane < Strip && known > 0; lane += TLanes.Count)
            {
                TLanes even = default, odd = default;
                double* column = factor + lane;
                nint j = 0;
                for (; j + 1 < known; j += 2, column += 2 * Strip)
                {
                    even = TLanes.MultiplyAdd(TLanes.Load(column), TLanes.All(x[j]), even);
                    odd = TLanes.MultiplyAdd(TLanes.Load(column + Strip), TLanes.All(x[j + 1]), odd);
                }

                if (j < known)
                {
                    even = TLanes.MultiplyAdd(TLanes.Load(column), TLanes.All(x[j]), even);
                }

                TLanes.Store(own + lane, TLanes.Load(own + lane) - (even + odd));
            }

            factor += known * Strip;
            for (nint j = 0; j < fresh; j++, factor += Strip)
            {
                double value = own[j] *= factor[j];
                for (nint i = j + 1; i < Strip; i++)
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
        int pivots = front.Pivots, strips = front.Strips;
        for (int strip = (pivots - 1) / Strip; strip >= 0; strip--)
        {
            int top = strip * Strip, count = Math.Min(Strip, pivots - top);
            double* own = x + top, block = factor + front.FactorStripAt(strip) + top * Strip;
            for (int j = 0; j < count; j += 4)
            {
                // Columns past the last pivot are read, which the factor's padding allows, and their sums dropped.
                TLanes s0 = default, s1 = default, s2 = default, s3 = default;
                double* columns = block + j * Strip;
                for (int below = top + Strip; below < strips * Strip; below += Strip)
                {
                    columns += Math.Min(below, pivots) * Strip;
                    for (int lane = 0; lane < Strip; lane += TLanes.Count)
                    {
                        TLanes known = TLanes.Load(x + below + lane);
                        s0 = TLanes.MultiplyAdd(TLanes.Load(columns + lane), known, s0);
                        s1 = TLanes.MultiplyAdd(TLanes.Load(columns + lane + Strip), known, s1);
                        s2 = TLanes.MultiplyAdd(TLanes.Load(columns + lane + 2 * Strip), known, s2);
                        s3 = TLanes.MultiplyAdd(TLanes.Load(columns + lane + 3 * Strip), known, s3);
                    }
                }

                own[j] -= TLanes.Sum(s0);
                own[j + 1] -= j + 1 < count ? TLanes.Sum(s1) : 0;
                own[j + 2] -= j + 2 < count ? TLanes.Sum(s2) : 0;
                own[j + 3] -= j + 3 < count ? TLanes.Sum(s3) : 0;
            }

            for (nint j = count - 1; j >= 0; j--)
            {
                double* column = block + j * Strip;
                double value = own[j];
                for (nint i = Strip - 1; i > j; i--)
                {
                    value -= column[i] * own[i];
                }

                own[j] = value * column[j];
            }
        }
    }
}
