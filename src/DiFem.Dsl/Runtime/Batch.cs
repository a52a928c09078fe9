using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>A table with a row for each point or element, stored by columns so that vectors span rows.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct Batch
{
    /// <summary>The rows in the runtime's batches: enough to hide a call, and few enough to stay in cache.</summary>
    internal const int Rows = 64;

    private readonly Span<double> data;
    private readonly int stride;

    /// <summary>
    /// Views <paramref name="data"/> as columns of <paramref name="count"/> rows, <paramref name="stride"/> apart.
    /// </summary>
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

    internal ref double this[int row, int column] => ref data[column * stride + row];

    internal Batch First(int count) => new(data, count, stride);

    /// <summary>The same rows, without the columns before this one.</summary>
    internal Batch From(int column) => new(data[(column * stride)..], Count, stride);

    /// <summary>Copies as many of a row's first columns as there is room for.</summary>
    internal void CopyRow(int row, Span<double> values)
    {
        for (int column = 0; column < values.Length; column++)
        {
            values[column] = this[row, column];
        }
    }

    internal Point PointAt(int row, int column) => new(this[row, column], this[row, column + 1]);

    internal SymmetricTensor TensorAt(int row, int column) =>
        new(this[row, column], this[row, column + 1], this[row, column + 2]);

    internal Point3 Point3At(int row, int column) =>
        new(this[row, column], this[row, column + 1], this[row, column + 2]);

    internal void Set(int row, int column, Point3 point)
    {
        this[row, column] = point.X;
        this[row, column + 1] = point.Y;
        this[row, column + 2] = point.Z;
    }

    internal void Set(int row, int column, Point point)
    {
        this[row, column] = point.X;
        this[row, column + 1] = point.Y;
    }
}
