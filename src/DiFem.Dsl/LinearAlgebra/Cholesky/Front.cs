using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// One separator or leaf, eliminated as a dense matrix: its own unknowns (the pivots), then the later ones they are
/// coupled to (the border). The lower triangle is stored in panels of eight rows, column after column, so that every
/// kernel reads unbroken vectors.
/// </summary>
internal struct Front
{
    /// <summary>The rows in a panel: a column of one fills a cache line, and the widest vector.</summary>
    public const int Panel = 1 << PanelShift;

    private const int PanelShift = 3;

    /// <summary>The place of the first pivot, and of the first unknown in the subtree.</summary>
    public int First, SubtreeStart;

    public int Pivots, Border;

    /// <summary>Links in the tree, or −1. Children are listed in rising order.</summary>
    public int Parent, FirstChild, NextSibling;

    /// <summary>Where the front's part starts in the list of borders, in the work vector and in the factor.</summary>
    public int BorderAt, WorkAt;

    public long FactorAt;

    /// <summary>The place after the last pivot.</summary>
    public readonly int End => First + Pivots;

    public readonly int Size => Pivots + Border;

    public readonly int Panels => (Size + Panel - 1) / Panel;

    /// <summary>The number of entries stored during elimination.</summary>
    public readonly long Entries => PanelAt(Panels);

    /// <summary>The offset of a panel during elimination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long PanelAt(long panel) => panel * (panel + 1) * (Panel * Panel / 2);

    /// <summary>The offset of a row during elimination. Its entries are <see cref="Panel"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long RowAt(int row) => PanelAt(row >> PanelShift) + (row & (Panel - 1));

    /// <summary>The offset of a panel in the factor, which keeps only the pivots' columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly long FactorPanelAt(int panel)
    {
        int whole = Math.Min(panel, Pivots >> PanelShift);
        return PanelAt(whole) + (long)(panel - whole) * Pivots * Panel;
    }
}
