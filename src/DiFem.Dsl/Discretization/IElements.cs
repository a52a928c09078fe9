namespace DiFem.Discretization;

/// <summary>The local work of one order: element matrices on the way in, the solution on a piece on the way out. Thread-safe.</summary>
internal interface IElements
{
    /// <summary>Adds the blocks of both sides of each triangle.</summary>
    void Assemble(ReadOnlySpan<int> triangles, BlockList blocks);

    /// <summary>The solution on a side that the triangle has.</summary>
    Piece Recover(int triangle, Side side, NodalValues values);
}
