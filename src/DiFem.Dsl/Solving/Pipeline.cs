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
        Context.HasExtremeContrast = problem.Conductances.IsExtreme;
        SolveContext.Mark beforeAssembly = Context.MarkMemory();
        ILinearSystem? system = null;
        string? failure = null;
        foreach (ISystemSolver solver in solvers)
        {
            if (failure is not null)
            {
                Warnings.Add($"{failure} The solve went on with {solver.Name}.");
            }

            try
            {
                if (system is null || system.Operator is StencilOperator != solver.NeedsStencil)
                {
                    Context.Abandon(beforeAssembly);
                    system = Assemble(problem, solver);
                }

                CaseSolution[] cases = SolveCases(problem, system, solver);
                if (cases[^1].Result.Converged)
                {
                    return Array.ConvertAll(cases, solved => solved.Values);
                }

                failure = cases[^1].Result.Note;
            }
            catch (Exception tooLarge) when (failure is not null && MemoryLimit.IsShortage(tooLarge))
            {
                throw new SolverException(
                    $"{problem.Name} was not solved. {Warnings[^1]} That needs more memory than there is.", tooLarge);
            }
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

    private ILinearSystem Assemble(IDiscreteProblem problem, ISystemSolver solver)
    {
        clock.Enter(SolvePhase.Assembly);
        ILinearSystem system = problem.Assemble(solver.NeedsStencil);
        unknowns = partition.Rank(system.Unknowns).Total;
        return system;
    }

    /// <summary>Stops after a case that fails. The figures that it records are those of the worst case.</summary>
    private CaseSolution[] SolveCases(IDiscreteProblem problem, ILinearSystem system, ISystemSolver solver)
    {
        clock.Enter(SolvePhase.Solve);
        SolveContext.Mark beforeSolver = Context.MarkMemory();
        solver.Prepare(system);

        CaseSolver caseSolver = new(problem, system, solver, partition, Context);
        List<CaseSolution> cases = [];
        for (int loadCase = 0; loadCase < problem.LoadCases; loadCase++)
        {
            Goal goal = new(Options.Tolerance, share => clock.Iterated((loadCase + share) / problem.LoadCases));
            CaseSolution solved = caseSolver.Solve(loadCase, goal);
            cases.Add(solved);
            ContrastCheck.Run(problem, solved, partition, Warnings);
            if (!solved.Result.Converged)
            {
                Context.Abandon(beforeSolver);
                break;
            }

            if (solved.Result.Note is { } warning)
            {
                Warnings.Add(warning);
            }
        }

        iterations += cases.Max(solved => solved.Result.Iterations);
        residual = cases.Max(solved => solved.Result.Residual);
        return [.. cases];
    }
}
