using System.Diagnostics;
using DiFem.Estimation;
using DiFem.Estimation.Cones;
using DiFem.Meshes;
using DiFem.Results;
using DiFem.Runtime;

namespace DiFem.Solving.Planar;

/// <summary>
/// A solve to a given <see cref="SolveOptions.Accuracy"/>: refines until the ranges are that narrow, solves on that
/// mesh, and holds the result to the ranges.
/// </summary>
internal sealed class AdaptiveSolve(
    BoundProblem bound, SolveOptions options, long started, CancellationToken cancellation)
{
    // How often the ranges are narrowed further for a result that is not yet within them.
    private const int MaxRetries = 3;

    // A result is within a range if it is this close to it. Slivers cost a solve of high order so many digits.
    private const double Rounding = 1e-8;

    // The share of the progress that refinement takes.
    private const double Refining = 0.85;

    private readonly double accuracy = options.Accuracy!.Value;
    private SolveProgress reported;

    public Solution Solve(Triangulation mesh) => Run(mesh).Cases[0];

    public Homogenization Homogenize(Triangulation mesh)
    {
        (Solution[] cases, SymmetricTensor tensor) = Run(mesh);
        return new(tensor, cases[0], cases[1]);
    }

    private static double Middle(Interval range) => (range.Lower + range.Upper) / 2;

    private Answer Run(Triangulation mesh)
    {
        options.Progress?.Report(reported);
        Refinement refinement = new(bound, mesh, options, cancellation);
        double goal = accuracy;
        for (int retry = 0; ; retry++, goal = refinement.Width / 2)
        {
            // The work grows as the inverse of the width.
            refinement.Reach(goal, width => Report(new(SolvePhase.Geometry, Refining * Math.Min(1, accuracy / width))));
            Answer answer = SolveOn(refinement);
            (double error, bool isInside) = Judge(answer, refinement);
            bool isGood = error <= 2 * accuracy && (isInside || options.Order == 1);
            if (isGood || retry == MaxRetries || refinement.Limit is not null)
            {
                Answer finished = Finish(answer, Shortfall(refinement, error));
                Report(new(SolvePhase.Done, 1));
                return finished;
            }
        }
    }

    private Answer SolveOn(Refinement refinement)
    {
        Estimator estimator = refinement.Estimator;
        bool isEstimators = refinement.Mesh == estimator.Mesh.Background;
        ConeSite[] sites = isEstimators ? Array.ConvertAll(estimator.Problem.Cones, cone => cone.Site) : [];
        SolveOptions last = options with { Progress = new Relay(Forward) };
        Answer plain = bound.Run(refinement.Mesh, last, started, SolveAny, cancellation);
        ErrorBounds bounds = new(plain.Cases[0].Discrete.Problem, estimator.Context.Threads, sites);
        bounds = isEstimators ? bounds.With(estimator) : bounds;
        if (sites.Length == 0)
        {
            return plain with { Cases = [.. plain.Cases.Select(own => own.With(own.Report, bounds))] };
        }

        (SymmetricTensor lower, SymmetricTensor upper) = estimator.IsPeriodic ? estimator.Tensor() : default;
        return new([.. plain.Cases.Select(FromBounds)], lower.Plus(1, upper).Scaled(0.5));

        Solution FromBounds(Solution own, int axis) => new(
            ConformingField.Replacing(own.Discrete, estimator.Case(axis).Trial),
            own.BoundaryFluxes.Keys.ToDictionary(name => name, name => Middle(estimator.Flux(axis, name))),
            own.Report,
            bounds,
            Middle(estimator.VolumeEnergy(axis)));

        void Forward(SolveProgress step) => Report(new(
            step.Phase == SolvePhase.Done ? SolvePhase.Solve : step.Phase, double.Lerp(Refining, 0.99, step.Fraction)));
    }

    private static Answer SolveAny(PlanarProblem problem, IEnumerable<ISystemSolver> solvers)
    {
        if (!problem.Cut.Mesh.IsPeriodic)
        {
            return new([problem.Solve(solvers)], default);
        }

        Homogenization cell = problem.Homogenize(solvers);
        return new([cell.X, cell.Y], cell.Tensor);
    }

    /// <summary>
    /// How far a result may be from the truth, as a share of the whole energy, and whether it is in range.
    /// </summary>
    private static (double Error, bool IsInside) Judge(Answer answer, Refinement refinement)
    {
        Estimator estimator = refinement.Estimator;
        Box box = refinement.Mesh.Bounds;
        (double Error, bool IsInside) worst = (0, true);
        var energies = estimator.Energies.Index().Where(energy => !estimator.IsNothing(energy.Index));
        foreach ((int axis, Interval whole) in energies)
        {
            Interval range = estimator.IsPeriodic ? whole : estimator.VolumeEnergy(axis);
            double entry = axis == 0 ? answer.Tensor.XX : answer.Tensor.YY;
            double value = estimator.IsPeriodic ? entry * box.Width * box.Height : answer.Cases[0].Energy;
            double below = (value - range.Lower) / Middle(whole);
            double above = (range.Upper - value) / Middle(whole);
            worst.Error = Math.Max(worst.Error, Math.Max(below, above));
            worst.IsInside &= Math.Min(below, above) >= -Rounding;
        }

        return worst;
    }

    private string? Shortfall(Refinement refinement, double error)
    {
        if (refinement.Width <= accuracy && error <= 2 * accuracy && refinement.IsTrusted)
        {
            return null;
        }

        string cause = refinement.Limit is { } limit ? $"Refinement stopped at {limit}" : "Refinement stopped";
        double reached = Math.Max(refinement.Width, error / 2);
        string doubt = refinement.IsTrusted ? "" : " The mesh does not yet resolve the data, so even that is in doubt.";
        return InvariantText.Of(
            $"{cause}, with an accuracy of ±{100 * reached:G3}%",
            $"rather than the ±{100 * accuracy:G3}% asked for.{doubt}");
    }

    private Answer Finish(Answer answer, string? warning)
    {
        SolveReport old = answer.Cases[0].Report;
        TimeSpan total = Stopwatch.GetElapsedTime(started);
        Timings spent = old.Timings;
        SolveReport report = old.With(old.Record with
        {
            Timings = new(total - spent.Assembly - spent.Solve, spent.Assembly, spent.Solve, total),
            Warnings = warning is null ? old.Warnings : [.. old.Warnings, warning],
        });
        return answer with { Cases = Array.ConvertAll(answer.Cases, own => own.With(report, own.Bounds)) };
    }

    /// <summary>A solve may be repeated, but what the user sees never goes back.</summary>
    private void Report(SolveProgress step)
    {
        cancellation.ThrowIfCancellationRequested();
        SolvePhase phase = step.Phase > reported.Phase ? step.Phase : reported.Phase;
        reported = new(phase, Math.Max(step.Fraction, reported.Fraction));
        options.Progress?.Report(reported);
    }

    /// <summary>The solution of each load case, and for a periodic cell its tensor.</summary>
    private sealed record Answer(Solution[] Cases, SymmetricTensor Tensor);

    private sealed class Relay(Action<SolveProgress> report) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => report(value);
    }
}
