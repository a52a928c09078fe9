using DiFem.Estimation;
using DiFem.Estimation.Cones;
using DiFem.Estimation.Fitted;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Solving.Planar;

/// <summary>
/// Refines a mesh where the gap between the bounds is, until the ranges are narrow or a limit is met.
/// </summary>
internal sealed class Refinement
{
    // A step aims a little past the goal, so that another is seldom needed, but trusts the shares only so far.
    private const double Overshoot = 0.95, BoldestStep = 0.4, MildestStep = 0.92;

    // Against a limit, the step is made milder this many times.
    private const int Retries = 3;

    // Far more steps than doubles allow at a singular point.
    private const int MaxSteps = 200;

    private readonly BoundProblem bound;
    private readonly Formulas formulas;
    private readonly SolveOptions options;
    private readonly CancellationToken cancellation;
    private Marking marking;
    private int steps;

    public Refinement(BoundProblem bound, Triangulation mesh, SolveOptions options, CancellationToken cancellation)
    {
        this.bound = bound;
        this.options = options with { AllowUnresolved = true, Progress = null, Workspace = null };
        this.cancellation = cancellation;

        // This also finds any fault in the problem, before the work on it begins.
        using (Pipeline pipeline = Probe())
        {
            formulas = new PlanarProblem(bound, mesh, pipeline).Formulas;
        }

        SolveContext context = NewContext();
        context.RequireMemory(Estimator.BytesPerTriangle * mesh.TriangleCount);
        Estimator = new(ConePlan.Fit(mesh, formulas, [], seeksMore: true, context), context);
        marking = new(Estimator);
        Limit = Estimator.Mesh.Background == mesh ? null : Obstacle(Estimator.Mesh.Background);
        Mesh = Limit is null ? Estimator.Mesh.Background : mesh;
    }

    /// <summary>The mesh to solve on. It is the estimator's, unless even the first of those is past a limit.</summary>
    public Triangulation Mesh { get; private set; }

    public Estimator Estimator { get; private set; }

    /// <summary>What stopped the refinement, if anything has.</summary>
    public string? Limit { get; private set; }

    public double Width => marking.Width;

    public bool IsTrusted => marking.IsTrusted;

    /// <param name="accuracy">The half-width to reach.</param>
    /// <param name="report">Told each half-width on the way.</param>
    public void Reach(double accuracy, Action<double> report)
    {
        for (report(Width); Limit is null && !(Width <= accuracy && IsTrusted); report(Width))
        {
            Limit = marking.Stuck > accuracy || ++steps > MaxSteps ? Smallest : Step(accuracy);
        }
    }

    private static string Smallest => "the smallest cells that double precision allows, at a singular point";

    private static string Memory => "the limit of memory";

    /// <summary>Gives the limit that prevents it, if one does.</summary>
    private string? Step(double accuracy)
    {
        double factor = Math.Clamp(Overshoot * accuracy / Width, BoldestStep, MildestStep);
        string? limit = null;
        for (int attempt = 0; attempt <= Retries; attempt++, factor = (1 + factor) / 2)
        {
            try
            {
                limit = Attempt(factor, accuracy);
            }
            catch (Exception failure) when (MemoryLimit.IsShortage(failure))
            {
                return Memory;
            }

            if (limit is null)
            {
                return null;
            }
        }

        return limit;
    }

    private string? Attempt(double factor, double accuracy)
    {
        (int[] halvings, ConeSite[] kept) = marking.Plan(factor, accuracy);
        if (Bisection.Refine(Mesh, halvings, cancellation) is not { } finer)
        {
            return Smallest;
        }

        if (!MemoryLimit.Fits(Estimator.BytesPerTriangle * finer.TriangleCount))
        {
            return Memory;
        }

        SolveContext context = NewContext();
        bool seeksMore = kept.Length < Estimator.Problem.Cones.Length;
        FittedProblem problem = ConePlan.Fit(finer, formulas, kept, seeksMore, context);
        if (Obstacle(problem.Mesh.Background) is { } limit)
        {
            return limit;
        }

        Estimator next = new(problem, context);
        marking = new(next);
        Estimator = next;
        Mesh = problem.Mesh.Background;
        return null;
    }

    /// <summary>The limit that the last solve would pass on a mesh, if any.</summary>
    private string? Obstacle(Triangulation mesh)
    {
        long bytes = SizeLimit.Bytes(options.Order, stencil: false) + (long)Estimator.BytesPerTriangle;
        if (!SizeLimit.Fits(mesh.TriangleCount, options.Order, stencil: false)
            || (double)bytes * mesh.TriangleCount > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            return Memory;
        }

        if (options.MaxUnknowns is not { } most)
        {
            return null;
        }

        using Pipeline pipeline = Probe();
        int unknowns = new PlanarProblem(bound, mesh, pipeline).Assemble(asStencil: false).Unknowns;
        return unknowns <= most ? null : InvariantText.Of($"MaxUnknowns = {most}");
    }

    private Pipeline Probe() => new(options, Partition.Whole, 0, cancellation);

    private SolveContext NewContext() => new(options.Threads ?? Environment.ProcessorCount, null, cancellation);
}
