using System.Diagnostics;
using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;
using DiFem.Results;
using DiFem.Runtime;

namespace DiFem.Solving;

/// <summary>One solve: cut, check, assemble, iterate, and wrap up the result.</summary>
internal sealed class Pipeline : IDisposable
{
    private readonly Triangulation mesh;
    private readonly SolveOptions options;
    private readonly SolveContext context;
    private readonly Formulas formulas;
    private readonly List<string> warnings = [];
    private readonly long started;
    private readonly TimeSpan[] times = new TimeSpan[4];
    private (SolvePhase Phase, long Since) current;
    private double reported;
    private Convergence convergence;

    public Pipeline(BoundProblem problem, Triangulation mesh, SolveOptions options, long started, CancellationToken cancellation)
    {
        (this.mesh, this.options, this.started, current) = (mesh, options, started, (SolvePhase.Geometry, started));
        context = new(options.Threads ?? Environment.ProcessorCount, options.Workspace, cancellation);
        double cell = Math.Sqrt(2 * (mesh.Bounds.Width / mesh.TriangleCount)) * Math.Sqrt(mesh.Bounds.Height);
        formulas = new(problem.Kernels, problem.Description, mesh.Bounds, cell, unforced: mesh.IsPeriodic);
        warnings.AddRange(mesh.Warnings);
        warnings.AddRange(problem.Description.Field?.WarningsOn(mesh.Bounds) ?? []);
        if (!problem.Description.Optimized)
        {
            warnings.Add(Unoptimised(problem.Description));
        }
    }

    public static string Unoptimised(ProblemDescription problem) =>
        $"The kernels of {problem.Name} were compiled without optimisation, and run several times slower. Build with -c Release.";

    /// <summary>From a periodic cell's solutions under a unit mean gradient along each axis.</summary>
    public static SymmetricTensor EffectiveTensor(DiscreteSystem system, NodalValues[] values) =>
        new SymmetricTensor(system.Energy(values[0], values[0]), system.Energy(values[0], values[1]), system.Energy(values[1], values[1]))
            .Scaled(1 / system.Nodes.Mesh.Bounds.Width / system.Nodes.Mesh.Bounds.Height);

    /// <summary>With no source, what crosses a side of a periodic cell is the mean flux times the side's length.</summary>
    public static Dictionary<string, double> CellFluxes(Box box, Point mean) => new()
    {
        [Boundary.Left] = mean.X * box.Height,
        [Boundary.Right] = -mean.X * box.Height,
        [Boundary.Bottom] = mean.Y * box.Width,
        [Boundary.Top] = -mean.Y * box.Width,
    };

    public Solution Solve()
    {
        (DiscreteSystem system, Contrast contrast, NodalValues[] values) = Run([default]);
        double[] edges = BoundaryFluxes.Compute(system, formulas, contrast, values[0]);
        var fluxes = mesh.BoundaryNames.ToDictionary(name => name.Key, name => name.Value.Sum(edge => edges[edge]));
        DiscreteField field = Field(system, values[0]);
        return new(field, fluxes, Finish(system));
    }

    public Homogenization Homogenize()
    {
        (DiscreteSystem system, _, NodalValues[] values) = Run([new(1, 0), new(0, 1)]);
        Box box = mesh.Bounds;
        SymmetricTensor tensor = EffectiveTensor(system, values);
        DiscreteField x = Field(system, values[0]), y = Field(system, values[1]);
        SolveReport report = Finish(system);
        return new(tensor, new(x, CellFluxes(box, new(tensor.XX, tensor.XY)), report), new(y, CellFluxes(box, new(tensor.XY, tensor.YY)), report));
    }

    public void Dispose() => context.Dispose();

    private (DiscreteSystem, Contrast, NodalValues[]) Run(Point[] gradients)
    {
        Enter(SolvePhase.Geometry, 0);
        var boundary = new BoundaryMap(mesh, formulas);
        var cutter = new Cutter(mesh, formulas, context);
        CutMesh chords = cutter.Chords();
        new ResolutionCheck(cutter, chords, formulas, context).Run(options.AllowUnresolved, warnings);
        CutMesh cut = options.Order == 1 ? chords : cutter.Curves(options.Order);
        var contrast = Contrast.Measure(chords.Cuts.Length > 0 ? chords : cut, formulas, options.MixedSide, warnings);
        ExactCheck.Run(chords, formulas);

        DiscreteSystem? system = null;
        for (Method method = Strategy.Reconsider(Strategy.First(mesh, formulas.Problem, options), cut, formulas, options); ; method++)
        {
            if (system is null || system.UsesStencil)
            {
                Enter(SolvePhase.Assembly, 0.1);
                system = new(cut, formulas, contrast, boundary, method == Method.Stencil, context);
            }

            double[] load = system.Load(gradients[0]);
            BalanceCheck.Run(system, cutter, formulas, boundary, warnings, context);

            Enter(SolvePhase.Solve, 0.35);
            if (Iterate(system, method, load, gradients) is { } values)
            {
                return (system, contrast, values);
            }

            string failure = InvariantText.Of(
                $"CG with {Strategy.Name(method)} stopped at a relative residual of {convergence.Residual:G3}, short of {options.Tolerance:G3},",
                $"after {convergence.Iterations} iterations.");
            bool last = method == Method.Cholesky || !SizeLimit.Fits(mesh.TriangleCount, options.Order, stencil: false);
            warnings.Add(last ? throw new SolverException($"{formulas.Problem.Name} was not solved. {failure}")
                : $"{failure} The solve went on with {Strategy.Name(method + 1)}.");
        }
    }

    private NodalValues[]? Iterate(DiscreteSystem system, Method method, double[] firstLoad, Point[] gradients)
    {
        var solver = new ConjugateGradients(system.Operator, Precondition(system, method), system.SoftUnknowns(), context);
        var values = new NodalValues[gradients.Length];
        int spent = convergence.Iterations;
        convergence = new(true, spent, 0);
        for (int k = 0; k < gradients.Length && convergence.Converged; k++)
        {
            double[] solution = HugePages.Allocate<double>(system.Operator.Size);
            double[] load = k == 0 ? firstLoad : system.Load(gradients[k]);
            Convergence result = solver.Solve(load, solution, system.Tightened(options.Tolerance), Strategy.Patience(method),
                done => Enter(SolvePhase.Solve, 0.45 + 0.54 * (k + done) / gradients.Length));
            convergence = new(result.Converged, Math.Max(convergence.Iterations, spent + result.Iterations), Math.Max(convergence.Residual, result.Residual));
            values[k] = system.Values(solution, gradients[k]);
        }

        return convergence.Converged ? values : null;
    }

    private IPreconditioner Precondition(DiscreteSystem system, Method method)
    {
        try
        {
            return method == Method.Cholesky ? system.Cholesky() : system.Multigrid();
        }
        catch (ArgumentOutOfRangeException tooLarge) when (convergence.Iterations > 0)
        {
            throw new SolverException($"{formulas.Problem.Name} was not solved. {warnings[^1]} That needs more memory than there is.", tooLarge);
        }
    }

    private DiscreteField Field(DiscreteSystem system, NodalValues values) =>
        new(system.Elements, values, formulas, system.IsFloating, context);

    private SolveReport Finish(DiscreteSystem system)
    {
        Enter(SolvePhase.Done, 1);
        return new(system.Unknowns, convergence.Iterations, convergence.Residual, system.Nodes.Mixed,
            new(times[0], times[1], times[2], Stopwatch.GetElapsedTime(started)), warnings.AsReadOnly());
    }

    private void Enter(SolvePhase phase, double fraction)
    {
        long now = Stopwatch.GetTimestamp();
        times[(int)current.Phase] += Stopwatch.GetElapsedTime(current.Since, now);
        current = (phase, now);
        context.Cancellation.ThrowIfCancellationRequested();
        reported = fraction > reported ? fraction : reported;
        options.Progress?.Report(new(phase, reported));
    }
}
