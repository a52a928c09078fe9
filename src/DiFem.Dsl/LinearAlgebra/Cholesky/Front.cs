using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// One separator or leaf, eliminated as a dense matrix: its own unknowns (the pivots), then the later ones they are coupled to (the
/// border). The lower triangle is stored in strips of eight rows, column after column, so that every kernel reads unbroken vectors.
/// </summary>
internal struct Front
{
    public const int Strip = 8;

    /// <summary>The place of the first pivot, and of the first unknown in the subtree.</summary>
    public int First, SubtreeStart;

    public int Pivots, Border;

    /// <summary>Links in the tree, or −1. Children are listed in rising order.</summary>
    public int Parent, FirstChild, NextSibling;

    /// <summary>Where the front's part starts in the list of borders, in the work vector and in the factor.</summary>
    public int BorderAt, WorkAt;

    public long FactorAt;

    public readonly int Size => Pivots + Border;

    public readonly int Strips => (Size + Strip - 1) / Strip;

    /// <summary>The number of entries stored during elimination.</summary>
    public readonly long Entries => StripAt(Strips);

    /// <summary>The offset of a strip during elimination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long StripAt(long strip) => strip * (strip + 1) * (Strip * Strip / 2);

    /// <summary>The offset of a row during elimination. Its entries are <see cref="Strip"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long RowAt(int row) => StripAt(row >> 3) + (row & (Strip - 1));

    /// <summary>The offset of a strip in the factor, which keeps only the pivots' columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long FactorStripAt(int strip)
    {
        int whole = Math.Min(strip, Pivots >> 3);
        return StripAt(whole) + (long)(strip - whole) * Pivots * Strip;
    }
}
