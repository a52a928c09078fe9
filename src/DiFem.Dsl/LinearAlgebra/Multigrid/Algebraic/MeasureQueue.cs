using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Multigrid.Algebraic;

/// <summary>
/// Yields the node of highest measure, the oldest first among equals. A node is simply added again when its measure
/// rises, and the caller skips it once it is decided.
/// </summary>
internal ref struct MeasureQueue
{
    /// <summary>The number of measures told apart. A mesh rarely has higher ones, and they count as equal.</summary>
    public const int Measures = 64;

    // The first entries are the heads of the lists, one for each measure.
    private readonly Span<(int Node, int Next)> entries;
    private readonly Span<int> tails;
    private int count, highest;

    /// <summary>The storage needs an entry for each measure and for each addition.</summary>
    public MeasureQueue(Span<(int Node, int Next)> storage)
    {
        entries = storage;
        tails = new int[Measures];
        for (; count < Measures; count++)
        {
            entries[count].Next = -1;
            tails[count] = count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, int measure)
    {
        measure = Math.Min(measure, Measures - 1);
        entries[count] = (node, -1);
        entries[tails[measure]].Next = count;
        tails[measure] = count++;
        highest = Math.Max(highest, measure);
    }

    /// <summary>Fails when only nodes of measure zero are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out int node)
    {
        for (; highest > 0; highest--)
        {
            int first = entries[highest].Next;
            if (first >= 0)
            {
                entries[highest].Next = entries[first].Next;
                tails[highest] = tails[highest] == first ? highest : tails[highest];
                node = entries[first].Node;
                return true;
            }
        }

        node = -1;
        return false;
    }
}
