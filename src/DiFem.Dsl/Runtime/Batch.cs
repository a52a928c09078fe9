using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>A table with one row per point or element, stored column by column so that a vector spans several rows.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Batch
{
    private readonly Span<double> data;
    private readonly int stride;

    /// <summary>Views <paramref name="data"/> as columns of <paramref name="count"/> rows that start <paramref name="stride"/> apart.</summary>
    public Batch(Span<double> data, int count, int stride)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)stride, nameof(count));
        this.data = data;
        this.stride = stride;
        Count = count;
    }

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>One column, <see cref="Count"/> long.</summary>
    public Span<double> this[int column] => data.Slice(column * stride, Count);
}
