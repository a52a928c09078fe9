using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Results;

namespace DiFem.Solving;

/// <summary>
/// One solve, serial or distributed: assembles a problem, solves its load cases, and goes on to the next solver when
/// one stalls. It holds what the solve shares: threads, memory, the clock and the warnings.
/// </summary>
internal sealed class Pipeline : IDisposable
{
    private readonly Partition partition;
    private readonly SolveClock clock;
    private long unknowns;
    private int iterations;
    private double residual;

    /// <param name="options">Checked options.</param>
    /// <param name="partition">The part of the mesh that this process answers for.</param>
    /// <param name="started">The timestamp at which the solve began.</param>
    /// <param name="cancellation">Stops the solve.</param>
    public Pipeline(SolveOptions options, Partition partition, long started, CancellationToken cancellation)
    {
        Options = options;
        this.partition = partition;
        Context = new(options.Threads ?? Environment.ProcessorCount, options.Workspace, cancellation);
        clock = new(started, partition, options.Progress, cancellation);
        clock.Enter(SolvePhase.Geometry);
    }

    public SolveOptions Options { get; }

    public SolveContext Context { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The solution of each load case, from the first solver that reaches them all.</summary>
    /// <exception cref="SolverException">None does.</exception>
    public SplitVector[] Solve(IDiscreteProblem problem, IEnumerable<ISystemSolver> solvers)
    {
        ILinearSystem? system = null;
        string? failure = null;
        foreach (ISystemSolver solver in solvers)
        {
            if (failure is not null)
            {
                Warnings.Add($"{failure} The solve went on with {solver.Name}.");
            }

            if (system is null || system.Operator is StencilOperator != solver.NeedsStencil)
            {
                clock.Enter(SolvePhase.Assembly);
                system = problem.Assemble(solver.NeedsStencil);
                unknowns = partition.Rank(system.Unknowns).Total;
            }

            clock.Enter(SolvePhase.Solve);
            Prepare(problem, solver, system, failure);
            var solutions = new SplitVector[problem.LoadCases];
            Convergence result = SolveCases(new(problem, system, solver, partition, Context), solutions);
            iterations += result.Iterations;
            residual = result.Residual;
            if (result.Converged)
            {
                return solutions;
            }

            failure = result.Note;
        }

        throw new SolverException($"{problem.Name} was not solved. {failure}");
    }

    /// <summary>Stops the clock.</summary>
    public SolveRecord Finish()
    {
        clock.Enter(SolvePhase.Done);
        string[] warnings = [.. partition.GatherTexts(Warnings).Distinct()];
        return new(unknowns, iterations, residual, clock.Timings, warnings.AsReadOnly());
    }

    public void Dispose() => Context.Dispose();

    private void Prepare(IDiscreteProblem problem, ISystemSolver solver, ILinearSystem system, string? failure)
    {
        try
        {
            solver.Prepare(system);
        }
        catch (ArgumentOutOfRangeException tooLarge) when (failure is not null)
        {
            throw new SolverException(
                $"{problem.Name} was not solved. {Warnings[^1]} That needs more memory than there is.", tooLarge);
        }
    }

    /// <summary>Stops at a case that fails. The figures are those of the worst case.</summary>
    private Convergence SolveCases(CaseSolver cases, SplitVector[] solutions)
    {
        Convergence worst = new(true, 0, 0);
        for (int loadCase = 0; loadCase < solutions.Length; loadCase++)
        {
            Goal goal = new(Options.Tolerance, share => clock.Iterated((loadCase + share) / solutions.Length));
            (solutions[loadCase], Convergence result) = cases.Solve(loadCase, goal);
            worst = result with
            {
                Iterations = Math.Max(worst.Iterations, result.Iterations),
                Residual = Math.Max(worst.Residual, result.Residual),
            };
            if (!result.Converged)
            {
                break;
            }

            if (result.Note is not null)
            {
                Warnings.Add(result.Note);
            }
        }

        return worst;
    }
}
