using DiFem.Execution;

namespace DiFem.Solving;

/// <summary>The processes that share a solve on a box grid, in slabs.</summary>
internal interface IProcesses
{
    /// <summary>This process's part of a grid, and its line to the others, which counts the window's cells.</summary>
    /// <param name="whole">The grid, as one process would have it.</param>
    /// <param name="bytesPerCell">The memory that each cell of the window will take.</param>
    /// <exception cref="ArgumentOutOfRangeException">The grid has too few layers, or too many cells.</exception>
    (Slab Slab, Partition Partition) Divide(Slab whole, double bytesPerCell);

    /// <summary>The solver for the sparse systems of a partition that <see cref="Divide"/> gave.</summary>
    ISystemSolver Solver(Partition partition, SolveContext context);
}
