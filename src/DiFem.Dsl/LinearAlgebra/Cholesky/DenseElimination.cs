using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// Partial Cholesky of one <see cref="Front"/>, in place: the pivots' columns become L, with reciprocals on the
/// diagonal, and the rest becomes the Schur complement. What lies above the diagonal is scratch.
/// </summary>
internal static unsafe class DenseElimination<TLanes>
    where TLanes : unmanaged, ILanes<TLanes, double>
{
    // A tile of three vectors by four columns has twelve sums, which fit the registers of every instruction set.
    public const int TileVectors = 3, TileColumns = 4;

    private const int Panel = Front.Panel;

    /// <summary>
    /// Works down the front a tile's height at a time, so that those rows stay in cache as the earlier ones stream
    /// past.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Eliminate(double* front, int size, int pivots, double* diagonal, CancellationToken cancellation)
    {
        int width = TLanes.Count;
        int height = Math.Max((TileVectors * width) & -TileColumns, TileColumns);
        for (int top = 0; top < size; top += height)
        {
            cancellation.ThrowIfCancellationRequested();
            int bottom = Math.Min(size, top + height);
            for (int column = 0; column < bottom; column += TileColumns)
            {
                // The rows from the vector that holds the diagonal, and the columns already eliminated.
                int first = Math.Max(top, column & -width);
                int depth = Math.Min(column, pivots);
                if (depth > 0)
                {
                    Update(front, first, bottom, column, depth);
                }

                if (column < pivots)
                {
                    int count = Math.Min(TileColumns, pivots - column);
                    FinishColumns(front, first, bottom, column, count, column >= top ? diagonal : null);
                }
            }
        }
    }

    // Subtracts the effect of the eliminated columns from a group of columns, in at most a tile's height of rows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Update(double* front, int first, int bottom, int column, int depth)
    {
        int width = TLanes.Count;
        double* across = front + Front.RowAt(column);
        if (bottom - first > 2 * width)
        {
            double* a = front + Front.RowAt(first);
            double* b = front + Front.RowAt(first + width);
            double* c = front + Front.RowAt(first + 2 * width);
            UpdateTile(a, b, c, across, column, depth);
            return;
        }

        for (int row = first; row < bottom; row += width)
        {
            UpdateRows(front + Front.RowAt(row), across, column, depth);
        }
    }

    // Eliminates within a group of columns. The pivots are new, and need the original diagonal, when these rows include
    // them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FinishColumns(double* front, int first, int bottom, int column, int count, double* diagonal)
    {
        double* block = front + Front.RowAt(column) + column * Panel;
        if (diagonal != null)
        {
            FactorBlock(block, count, diagonal + column);
        }

        // A column that is not a pivot acts as one of the identity: it is updated, but neither scaled nor used.
        double m10 = -block[1], m20 = -block[2], m30 = -block[3], d0 = block[0];
        double m21 = 0, m31 = 0, m32 = 0, d1 = 1, d2 = 1, d3 = 1;
        if (count > 1)
        {
            d1 = block[Panel + 1];
            m21 = -block[Panel + 2];
            m31 = -block[Panel + 3];
        }

        if (count > 2)
        {
            d2 = block[2 * Panel + 2];
            m32 = -block[2 * Panel + 3];
        }

        if (count > 3)
        {
            d3 = block[3 * Panel + 3];
        }

        for (int row = first; row < bottom; row += TLanes.Count)
        {
            if (row >= column && row + TLanes.Count <= column + TileColumns)
            {
                continue;
            }

            double* x = front + Front.RowAt(row) + column * Panel;
            TLanes x0 = TLanes.Load(x) * TLanes.All(d0);
            TLanes x1 = Add(m10, x0, TLanes.Load(x + Panel)) * TLanes.All(d1);
            TLanes x2 = Add(m21, x1, Add(m20, x0, TLanes.Load(x + 2 * Panel))) * TLanes.All(d2);
            TLanes x3 = Add(m32, x2, Add(m31, x1, Add(m30, x0, TLanes.Load(x + 3 * Panel)))) * TLanes.All(d3);

            // A vector wider than the block may include it, and must leave it as it is.
            bool holdsBlock = row <= column && column < row + TLanes.Count;
            Vector256<double> b0 = default, b1 = default, b2 = default, b3 = default;
            if (holdsBlock)
            {
                b0 = Vector256.Load(block);
                b1 = Vector256.Load(block + Panel);
                b2 = Vector256.Load(block + 2 * Panel);
                b3 = Vector256.Load(block + 3 * Panel);
            }

            TLanes.Store(x, x0);
            TLanes.Store(x + Panel, x1);
            TLanes.Store(x + 2 * Panel, x2);
            TLanes.Store(x + 3 * Panel, x3);
            if (holdsBlock)
            {
                b0.Store(block);
                b1.Store(block + Panel);
                b2.Store(block + 2 * Panel);
                b3.Store(block + 3 * Panel);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FactorBlock(double* block, int count, double* diagonal)
    {
        for (int j = 0; j < count; j++)
        {
            double* column = block + j * Panel;
            double inverse = 1 / Pivot.Safe(column[j], diagonal[j]);
            double root = Math.Sqrt(inverse);
            column[j] = root;
            for (int k = j + 1; k < TileColumns; k++)
            {
                double multiplier = column[k] * inverse;
                for (int i = k; i < TileColumns; i++)
                {
                    block[k * Panel + i] -= multiplier * column[i];
                }

                column[k] *= root;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateTile(double* a, double* b, double* c, double* across, nint column, nint depth)
    {
        TLanes a0 = default, a1 = default, a2 = default, a3 = default;
        TLanes b0 = default, b1 = default, b2 = default, b3 = default;
        TLanes c0 = default, c1 = default, c2 = default, c3 = default;
        for (nint k = 0; k < depth * Panel; k += Panel)
        {
            TLanes x = TLanes.Load(a + k), y = TLanes.Load(b + k), z = TLanes.Load(c + k);
            TLanes m = TLanes.All(across[k]);
            a0 = TLanes.MultiplyAdd(x, m, a0);
            b0 = TLanes.MultiplyAdd(y, m, b0);
            c0 = TLanes.MultiplyAdd(z, m, c0);

            m = TLanes.All(across[k + 1]);
            a1 = TLanes.MultiplyAdd(x, m, a1);
            b1 = TLanes.MultiplyAdd(y, m, b1);
            c1 = TLanes.MultiplyAdd(z, m, c1);

            m = TLanes.All(across[k + 2]);
            a2 = TLanes.MultiplyAdd(x, m, a2);
            b2 = TLanes.MultiplyAdd(y, m, b2);
            c2 = TLanes.MultiplyAdd(z, m, c2);

            m = TLanes.All(across[k + 3]);
            a3 = TLanes.MultiplyAdd(x, m, a3);
            b3 = TLanes.MultiplyAdd(y, m, b3);
            c3 = TLanes.MultiplyAdd(z, m, c3);
        }

        Subtract(a + column * Panel, a0, a1, a2, a3);
        Subtract(b + column * Panel, b0, b1, b2, b3);
        Subtract(c + column * Panel, c0, c1, c2, c3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateRows(double* rows, double* across, nint column, nint depth)
    {
        TLanes s0 = default, s1 = default, s2 = default, s3 = default;
        for (nint k = 0; k < depth * Panel; k += Panel)
        {
            TLanes x = TLanes.Load(rows + k);
            s0 = Add(across[k], x, s0);
            s1 = Add(across[k + 1], x, s1);
            s2 = Add(across[k + 2], x, s2);
            s3 = Add(across[k + 3], x, s3);
        }

        Subtract(rows + column * Panel, s0, s1, s2, s3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Add(double factor, TLanes x, TLanes sum) => TLanes.MultiplyAdd(TLanes.All(factor), x, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(double* target, TLanes s0, TLanes s1, TLanes s2, TLanes s3)
    {
        TLanes.Store(target, TLanes.Load(target) - s0);
        TLanes.Store(target + Panel, TLanes.Load(target + Panel) - s1);
        TLanes.Store(target + 2 * Panel, TLanes.Load(target + 2 * Panel) - s2);
        TLanes.Store(target + 3 * Panel, TLanes.Load(target + 3 * Panel) - s3);
    }
}
