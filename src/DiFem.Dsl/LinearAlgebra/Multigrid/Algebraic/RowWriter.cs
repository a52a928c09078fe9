using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>Collects one task's range of the rows of a <see cref="SparseRows"/>.</summary>
internal sealed class RowWriter(int count, int typicalLength, SolveContext context)
{
    private SparseRows rows = SparseRows.Rent(count, count * typicalLength, context);
    private int written;

    public int Entries { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double value)
    {
        if (Entries >= rows.Columns.Length || Entries >= rows.Values.Length)
        {
            Grow();
        }

        rows.Columns[Entries] = column;
        rows.Values[Entries] = value;
        Entries++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndRow() => rows.Start[++written] = Entries;

    /// <summary>Copies the rows to their place in the whole, and gives up the memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(SparseRows whole, int firstRow, int firstEntry)
    {
        CopyTo(whole, firstRow, firstEntry);
        rows.Return(context);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyTo(SparseRows target, int firstRow, int firstEntry)
    {
        for (int row = 1; row <= written; row++)
        {
            target.Start[firstRow + row] = firstEntry + rows.Start[row];
        }

        rows.Columns.AsSpan(0, Entries).CopyTo(target.Columns.AsSpan(firstEntry));
        rows.Values.AsSpan(0, Entries).CopyTo(target.Values.AsSpan(firstEntry));
    }

    private void Grow()
    {
        var larger = SparseRows.Rent(count, checked(2 * Entries + 16), context);
        MoveTo(larger, 0, 0);
        rows = larger;
    }
}
