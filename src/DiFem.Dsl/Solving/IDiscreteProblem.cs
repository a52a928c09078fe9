using DiFem.Execution;
using DiFem.LinearAlgebra;

namespace DiFem.Solving;

/// <summary>
/// A problem on a mesh, as algebra: one operator, and a load for each case. It is all that the <see cref="Pipeline"/>
/// sees. In a distributed solve, every process makes each call together.
/// </summary>
internal interface IDiscreteProblem
{
    /// <summary>The name for messages.</summary>
    string Name { get; }

    /// <summary>How many loads there are: one, or for a periodic cell one for each axis.</summary>
    int LoadCases { get; }

    ConductanceRange Conductances { get; }

    /// <summary>Whether a wall or a periodic cell's gradient acts on a good conductor directly.</summary>
    bool IsDriven { get; }

    /// <summary>
    /// Builds the operator, as a stencil or as sparse rows. The members below refer to the last one built.
    /// </summary>
    ILinearSystem Assemble(bool asStencil);

    /// <summary>A right-hand side, which the caller leaves as it is. It lasts until the next call.</summary>
    double[] Load(int loadCase);

    /// <summary>The load less the operator's product, with no digits lost to the size of the values.</summary>
    void Residual(int loadCase, SplitVector solution, double[] residual);

    /// <summary>
    /// The flows that users read off a solution: through each held wall, or across a periodic cell. The last call for a
    /// case is on its final solution.
    /// </summary>
    Flow[] Flows(int loadCase, SplitVector solution);
}

/// <summary>The conductances of the domain, if it were all of its poorest or all of its best conductor.</summary>
internal readonly record struct ConductanceRange(double Weakest, double Strongest)
{
    public double Contrast => Strongest / Weakest;

    public bool IsExtreme => Contrast > SolveContext.ExtremeContrast;
}

/// <summary>What crosses a surface, over all processes.</summary>
/// <param name="Net">The sum of the parts.</param>
/// <param name="Gross">The sum of their magnitudes.</param>
/// <param name="Name">The surface, for messages.</param>
internal readonly record struct Flow(double Net, double Gross, string Name = "a wall");
