namespace DiFem.LinearAlgebra;

/// <summary>
/// A five-point operator as a network of conductances: (Ax)ₖ = Σ c (xₖ − neighbour) + leakₖ xₖ. Node (i, j) is entry
/// i + j · columns. A node with no conductance and no leak is not an unknown, and solvers give it zero.
/// </summary>
/// <param name="Columns">The number of nodes along x.</param>
/// <param name="Rows">The number of nodes along y.</param>
/// <param name="Periodic">
/// Whether the last column and row join the first. If not, they conduct nothing outwards.
/// </param>
/// <param name="East">The conductance from each node to (i + 1, j).</param>
/// <param name="North">The conductance from each node to (i, j + 1).</param>
/// <param name="Leaks">The few nodes with a conductance to ground, in any order; repeats add up.</param>
internal sealed record GridOperator(
    int Columns,
    int Rows,
    bool Periodic,
    double[] East,
    double[] North,
    IReadOnlyList<(int Node, double Conductance)> Leaks)
{
    public int Size => Columns * Rows;
}
