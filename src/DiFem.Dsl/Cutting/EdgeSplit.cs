using System.Runtime.CompilerServices;

namespace DiFem.Cutting;

/// <summary>An edge divided at its crossings into stretches on alternating sides.</summary>
internal struct EdgeSplit(Side first)
{
    public const int MaxRoots = 4;

    private RootArray roots;

    public Side First { get; } = first;

    public int Roots { get; private set; }

    public readonly Side Last => Roots % 2 == 0 ? First : First.Other();

    /// <summary>Stretch k, of <see cref="Roots"/> + 1.</summary>
    public readonly Stretch this[int k]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(k == 0 ? 0 : roots[k - 1], k == Roots ? 1 : roots[k]);
    }

    public readonly double Root(int k) => roots[k];

    public readonly bool Has(Side side) => Roots > 0 || First == side;

    /// <summary>Appends a crossing. Past the limit it cancels the one before, so the last side stays right.</summary>
    public void Add(double root)
    {
        if (Roots == MaxRoots)
        {
            Roots--;
        }
        else
        {
            roots[Roots++] = root;
        }
    }

    public readonly Side SideAt(double t)
    {
        int k = 0;
        while (k < Roots && roots[k] < t)
        {
            k++;
        }

        return k % 2 == 0 ? First : First.Other();
    }

    public readonly EdgeSplit Reversed() => Part(1, 0);

    /// <summary>The split of the stretch from one fraction to another, which may run backwards.</summary>
    public readonly EdgeSplit Part(double from, double to)
    {
        int before = 0;
        for (int k = 0; k < Roots; k++)
        {
            before += (from < to ? roots[k] <= from : roots[k] < from) ? 1 : 0;
        }

        var part = new EdgeSplit(before % 2 == 0 ? First : First.Other());
        for (int k = 0; k < Roots; k++)
        {
            double t = (roots[from < to ? k : Roots - 1 - k] - from) / (to - from);
            if (t is > 0 and < 1)
            {
                part.Add(t);
            }
        }

        return part;
    }

    [InlineArray(MaxRoots)]
    private struct RootArray
    {
        private double element;
    }
}

/// <summary>The splits of a triangle's three edges.</summary>
[InlineArray(3)]
internal struct EdgeSplits
{
    private EdgeSplit element;

    public readonly bool Has(Side side) => this[0].Has(side) || this[1].Has(side) || this[2].Has(side);

    public readonly bool IsCut => Has(Side.Minus) && Has(Side.Plus);
}
