using DiFem.Cutting;

namespace DiFem.Discretization;

/// <summary>The local work of one order: element matrices, and then each piece's solution. Thread-safe.</summary>
internal interface IElements
{
    /// <summary>Adds the block of every piece of each triangle.</summary>
    void Assemble(ReadOnlySpan<int> triangles, BlockList blocks);

    LocalSolution Recover(in Piece piece, NodalValues values);
}
