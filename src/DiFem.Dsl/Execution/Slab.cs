namespace DiFem.Execution;

/// <summary>The layers of cells that one process owns, of a grid that is divided along its last axis.</summary>
/// <param name="Layers">The layers of the whole grid.</param>
/// <param name="CellsPerLayer">The cells in each. In the whole grid they are numbered layer by layer.</param>
/// <param name="IsPeriodic">Whether the last layer lies next to the first.</param>
/// <param name="Overlap">The layers of each neighbour that are assembled here too, and the fewest one can own.</param>
/// <param name="Rank">This process.</param>
/// <param name="Ranks">How many there are.</param>
internal sealed record Slab(int Layers, long CellsPerLayer, bool IsPeriodic, int Overlap, int Rank = 0, int Ranks = 1)
{
    public int First => (int)((long)Layers * Rank / Ranks);

    public int End => (int)((long)Layers * (Rank + 1) / Ranks);

    public bool HasBelow => Ranks > 1 && (IsPeriodic || Rank > 0);

    public bool HasAbove => Ranks > 1 && (IsPeriodic || Rank < Ranks - 1);

    /// <summary>The first layer assembled here. Round a periodic cell it may be negative.</summary>
    public int WindowFirst => HasBelow ? First - Overlap : First;

    /// <summary>One past the last. Round a periodic cell it may be past <see cref="Layers"/>.</summary>
    public int WindowEnd => HasAbove ? End + Overlap : End;

    public bool Owns(int layer) => layer >= First && layer < End;

    /// <summary>The layer of a cell of the whole grid.</summary>
    public int LayerOf(long cell) => (int)(cell / CellsPerLayer);

    /// <summary>A layer's number once it is brought back into the grid.</summary>
    public int Wrapped(int layer) => (layer % Layers + Layers) % Layers;

    /// <summary>0 for an own layer, 1 for a layer next to the slab, and so on.</summary>
    public int LayersOutside(int layer) => Owns(layer) ? 0 : Math.Min(Apart(layer, First), Apart(layer, End - 1));

    /// <summary>Whether a layer is among so many below, or so many above, a border with another process.</summary>
    public bool IsNearBorder(int layer, int below, int above)
    {
        return (HasBelow && IsNear(First)) || (HasAbove && IsNear(End));

        bool IsNear(int border)
        {
            int rise = layer - (border - below);
            return (uint)(IsPeriodic ? Wrapped(rise) : rise) < below + above;
        }
    }

    private int Apart(int a, int b) => IsPeriodic ? Math.Min(Wrapped(a - b), Wrapped(b - a)) : Math.Abs(a - b);
}
