using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Execution;

namespace DiFem.Discretization;

/// <summary>
/// One element's share of the system, in difference form: its residual at node i is loadᵢ − Σⱼ aᵢⱼ (uⱼ − uᵢ).
/// Constants are then solutions exactly, however the entries were rounded.
/// </summary>
internal readonly ref struct Block(int tag, ReadOnlySpan<int> nodes, Span<double> data)
{
    /// <summary>The <see cref="Tag"/> of all but boundary terms.</summary>
    public const int Interior = -1;

    private readonly Span<double> data = data;

    /// <summary>For a boundary term, the index of its part.</summary>
    public int Tag => tag;

    public ReadOnlySpan<int> Nodes { get; } = nodes;

    public int Size => Nodes.Length;

    public Span<double> Load => data[..Size];

    /// <summary>The entries below the diagonal, row by row.</summary>
    public Span<double> Couplings => data.Slice(Size, Size * (Size - 1) / 2);

    /// <summary>The nodes' offsets from a common origin. Empty, except in a periodic cell.</summary>
    public Span<Point> Places => MemoryMarshal.Cast<double, Point>(data[(Size * (Size + 1) / 2)..]);

    /// <summary>The entry for two different nodes.</summary>
    public ref double this[int i, int j] => ref data[Size + (i > j ? i * (i - 1) / 2 + j : j * (j - 1) / 2 + i)];

    /// <summary>How much u rises from node i to node j.</summary>
    public double Rise(int i, int j, NodalValues values) =>
        Places.IsEmpty ? values.Rise(Nodes[i], Nodes[j]) : values.Rise(Nodes[i], Nodes[j], Places[i], Places[j]);

    public double Residual(int i, NodalValues values)
    {
        double sum = Load[i];
        for (int j = 0; j < Size; j++)
        {
            sum -= j == i ? 0 : this[i, j] * Rise(i, j, values);
        }

        return sum;
    }
}

/// <summary>Blocks stored end to end, in the order they were added.</summary>
internal sealed class BlockList(SolveContext context, bool keepPlaces, int expected, int typicalSize)
{
    private readonly RentedList<int> headers = new(context, expected * (typicalSize + 2) + 64);
    private readonly RentedList<double> data = new(context, expected * Length(typicalSize, keepPlaces) + 64);

    /// <summary>Adds a block of zeros, to be filled before the next is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Block Add(scoped ReadOnlySpan<int> nodes, scoped ReadOnlySpan<Point> places, int tag = Block.Interior)
    {
        Span<int> header = headers.Extend(nodes.Length + 2);
        header[0] = nodes.Length;
        header[1] = tag;
        nodes.CopyTo(header[2..]);
        Span<double> values = data.Extend(Length(nodes.Length, keepPlaces));
        values.Clear();
        var block = new Block(tag, header[2..], values);
        if (keepPlaces)
        {
            places[..nodes.Length].CopyTo(block.Places);
        }

        return block;
    }

    /// <summary>Adds a conductance between two nodes, the second at an offset from the first.</summary>
    public Block Link(int from, int to, double conductance, Point offset)
    {
        Block block = Add([from, to], [default, offset]);
        block[0, 1] = -conductance;
        return block;
    }

    public void Release()
    {
        headers.Release();
        data.Release();
    }

    public Enumerator GetEnumerator() => new(headers.Span, data.Span, keepPlaces);

    private static int Length(int size, bool places) => size * (size + 1) / 2 + (places ? 2 * size : 0);

    public ref struct Enumerator(Span<int> headers, Span<double> data, bool places)
    {
        private Span<int> headers = headers;
        private Span<double> data = data;

        public Block Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool MoveNext()
        {
            if (headers.IsEmpty)
            {
                return false;
            }

            int size = headers[0], length = Length(size, places);
            Current = new(headers[1], headers.Slice(2, size), data[..length]);
            headers = headers[(size + 2)..];
            data = data[length..];
            return true;
        }
    }
}
