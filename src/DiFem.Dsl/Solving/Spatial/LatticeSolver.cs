using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Lattices;

namespace DiFem.Solving.Spatial;

/// <summary>Conjugate gradients on a lattice's network, in one process.</summary>
internal sealed class LatticeSolver(LatticeCycle cycle, SolveContext context) : ISystemSolver
{
    // A factor in three dimensions grows as the unknowns to the power 4/3, and its work as their square.
    private const int MostForCholesky = 400_000;

    // Past this many iterations the next cycle is the better bet.
    private const int Patience = 200;

    private ConjugateGradients? iteration;

    public string Name => cycle switch
    {
        LatticeCycle.Aggregates => "aggregation multigrid",
        LatticeCycle.Algebraic => "algebraic multigrid on all unknowns",
        _ => "Cholesky",
    };

    public bool NeedsStencil => false;

    /// <summary>The fastest solver, and then the more robust ones. The system need not be assembled yet.</summary>
    public static IEnumerable<ISystemSolver> For(ILinearSystem system, SolveOptions options, SolveContext context)
    {
        if (options.Solver != LinearSolver.Cholesky)
        {
            yield return new LatticeSolver(LatticeCycle.Aggregates, context);
            yield return new LatticeSolver(LatticeCycle.Algebraic, context);
        }

        if (options.Solver == LinearSolver.Cholesky || system.Unknowns <= MostForCholesky)
        {
            yield return new LatticeSolver(LatticeCycle.Cholesky, context);
        }
    }

    public void Prepare(ILinearSystem system)
    {
        var matrix = (LatticeOperator)system.Operator;

        // An unknown that only a sliver uses may be far off with no effect on the solution.
        bool[]? soft = matrix.Size > matrix.Lattice.Size ? new bool[matrix.Size] : null;
        soft?.AsSpan(matrix.Lattice.Size).Fill(true);
        iteration = new(matrix, new LatticeMultigrid(matrix, cycle, context), soft, Patience, context);
    }

    public Convergence Solve(double[] load, double[] solution, Goal goal)
    {
        Convergence result = iteration!.Solve(load, solution, goal);
        return result.Converged ? result : result with { Note = result.Shortfall(Name, goal) };
    }
}
