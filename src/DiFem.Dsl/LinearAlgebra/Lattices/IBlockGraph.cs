namespace DiFem.LinearAlgebra.Lattices;

/// <summary>A network whose nodes lie in the blocks of a box, as <see cref="Aggregation"/> reads it.</summary>
internal interface IBlockGraph
{
    int Size { get; }

    (int X, int Y, int Z) Blocks { get; }

    /// <summary>The nodes that lie in no block, which are the last.</summary>
    int FirstHomeless { get; }

    /// <summary>Lists a block's nodes, those that are no unknowns too.</summary>
    void Members(int x, int y, int z, List<int> nodes);

    /// <summary>Lists the nodes that one is joined to, with the conductances.</summary>
    void Neighbours(int node, List<(int Node, double Conductance)> neighbours);

    IEnumerable<Leak> Leaks();

    /// <summary>
    /// Completes an array by node, so that it can be read at whatever <see cref="Neighbours"/> gives.
    /// </summary>
    void Complete<T>(T[] values);
}
