using System.Diagnostics;
using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Fields;
using DiFem.Meshes;
using DiFem.Petsc.LinearAlgebra;
using DiFem.Petsc.Native;
using DiFem.Petsc.Strips;
using DiFem.Petsc.Ranks;
using DiFem.Results;
using DiFem.Runtime;
using DiFem.Solving;

namespace DiFem.Petsc.Solving;

/// <summary>One rank's part in a solve: the serial stages on its window, with PETSc in place of the serial solvers.</summary>
internal sealed class StripPipeline : IDisposable
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly TimeSpan[] entered = new TimeSpan[4];
    private readonly List<string> warnings = [];
    private readonly SolveOptions options;
    private readonly Grid window;
    private readonly StripPartition partition;
    private readonly Formulas formulas;
    private readonly SolveContext context;

    public StripPipeline(BoundProblem problem, int cells, SolveOptions? options, bool periodic, World world)
    {
        this.options = SolveOptions.Checked(options);
        window = Admission.Admit(problem, cells, this.options, periodic, world).Window(world);
        partition = (StripPartition)window.Partition;
        if (partition.Gather((partition.Strip.Box, Side: (int?)this.options.MixedSide ?? -1, this.options.Tolerance)).Distinct().Count() > 1)
        {
            throw new InvalidProblemException($"The ranks were given different domains or options for {problem.Description.Name}.");
        }

        ProblemDescription description = problem.Description;
        description = description.Field is DeferredField field ? description.With(WindowField.Read(field, window, partition)) : description;
        formulas = new(problem.Kernels, description, window.Bounds, partition.Strip.Cell, unforced: periodic);
        context = new(this.options.Threads ?? 1, this.options.Workspace);
        if (!description.Optimized)
        {
            warnings.Add(Pipeline.Unoptimised(description));
        }
    }

    public DistributedSolution Solve()
    {
        (DiscreteSystem system, Contrast contrast, NodalValues[] values, DistributedReport report) = Run([default]);
        double[] edges = BoundaryFluxes.Compute(system, formulas, contrast, values[0]);
        return Wrap(system, values[0], report, window.BoundaryNames.ToDictionary(
            name => name.Key, name => partition.Sum(name.Value.Where(edge => partition.Owns(window.BoundaryEdges[edge].Triangle)).Sum(edge => edges[edge]))));
    }

    public DistributedHomogenization Homogenize()
    {
        (DiscreteSystem system, _, NodalValues[] values, DistributedReport report) = Run([new(1, 0), new(0, 1)]);
        SymmetricTensor tensor = Pipeline.EffectiveTensor(system, values);
        return new(
            tensor,
            Wrap(system, values[0], report, Pipeline.CellFluxes(window.Bounds, new(tensor.XX, tensor.XY))),
            Wrap(system, values[1], report, Pipeline.CellFluxes(window.Bounds, new(tensor.XY, tensor.YY))));
    }

    public void Dispose() => context.Dispose();

    private (DiscreteSystem, Contrast, NodalValues[], DistributedReport) Run(Point[] gradients)
    {
        options.Progress?.Report(new(SolvePhase.Geometry, 0));
        var boundary = new BoundaryMap(window, formulas);
        var cutter = new Cutter(window, formulas, context);
        CutMesh cut = cutter.Chords();
        new ResolutionCheck(cutter, cut, formulas, context).Run(options.AllowUnresolved, warnings);
        var contrast = Contrast.Measure(cut, formulas, options.MixedSide, warnings);
        ExactCheck.Run(cut, formulas);

        Enter(SolvePhase.Assembly, 0.1);
        DiscreteSystem system = new(cut, formulas, contrast, boundary, useStencil: false, context);
        double[] load = system.Load(gradients[0]);
        BalanceCheck.Run(system, cutter, formulas, boundary, warnings, context);

        StripSolver solver = new(system, partition, context);
        Enter(SolvePhase.Solve, 0.25);
        var results = solver.Solve(load, gradients, system.Tightened(options.Tolerance));
        results.ForEach(result => Judge(result.Outcome));
        Enter(SolvePhase.Done, 1);
        DistributedReport report = new(
            solver.Unknowns, partition.Strip.Ranks, results.Max(result => result.Outcome.Iterations), results.Max(result => result.Outcome.Residual),
            contrast.Mixed, new(entered[1], entered[2] - entered[1], entered[3] - entered[2], entered[3]), [.. warnings.Distinct()]);
        return (system, contrast, [.. results.Select(result => result.Values)], report);
    }

    private void Judge(Outcome outcome)
    {
        if (outcome.Reason <= 0)
        {
            throw new SolverException(InvariantText.Of(
                $"{formulas.Problem.Name} was not solved. PETSc stopped with {outcome.ReasonName} after {outcome.Iterations} iterations,",
                $"at a relative residual of {outcome.Residual:G3}."));
        }

        if (outcome.Reason == PetscCalls.ConvergedIts)
        {
            warnings.Add("PETSc's options turned off the convergence test, so the solution may be far from that of the linear system.");
        }
    }

    private DistributedSolution Wrap(DiscreteSystem system, NodalValues values, DistributedReport report, Dictionary<string, double> fluxes)
    {
        DiscreteField field = new(system.Elements, values, formulas, system.IsFloating, context);
        SolveReport local = new(system.Unknowns, report.Iterations, report.RelativeResidual, report.MixedSide, report.Timings, report.Warnings);
        return new(new(field, fluxes, local), report, partition.World);
    }

    /// <summary>A phase begins once the slowest rank has finished the one before.</summary>
    private void Enter(SolvePhase phase, double fraction)
    {
        entered[(int)phase] = partition.Gather(Stopwatch.GetElapsedTime(started)).Max();
        options.Progress?.Report(new(phase, fraction));
    }
}
