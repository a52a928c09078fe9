using DiFem.LinearAlgebra;

namespace DiFem.Solving;

/// <summary>One way to solve linear systems. It is prepared once, and then takes any number of loads.</summary>
internal interface ISystemSolver
{
    /// <summary>The name for messages.</summary>
    string Name { get; }

    /// <summary>Whether the operator must be a stencil, rather than sparse rows.</summary>
    bool NeedsStencil { get; }

    void Prepare(ILinearSystem system);

    /// <summary>
    /// Solves for a load, which it leaves as it is. The solution includes what this process needs of the others'
    /// unknowns. A failure comes with a <see cref="Convergence.Note"/>.
    /// </summary>
    Convergence Solve(double[] load, double[] solution, Goal goal);
}
