using System.Collections.Concurrent;
using DiFem.Discretization;
using DiFem.Estimation.Cones;
using DiFem.Estimation.Fitted;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Results;
using DiFem.Runtime;

namespace DiFem.Estimation;

/// <summary>Makes an <see cref="Estimator"/> when a solve's ranges are asked for.</summary>
/// <param name="problem">The problem as it was solved.</param>
/// <param name="threads">The most threads to use.</param>
/// <param name="sites">The cones that the solve had.</param>
internal sealed class ErrorBounds(CutProblem problem, int threads, ConeSite[] sites) : IErrorBounds
{
    private readonly double[] fingerprint =
        problem.Cut.Mesh.Partition == Partition.Whole ? Fingerprint.Of(problem) : [];
    private readonly Lock gate = new();

    // An estimator takes ten times the memory of a solution, so only an ErrorEstimate keeps one alive.
    private readonly WeakReference<Estimator?> last = new(null);

    private Formulas Formulas => problem.Formulas;

    /// <summary>Takes an estimator that has been made for this very mesh, to save making it again.</summary>
    public ErrorBounds With(Estimator estimator)
    {
        last.SetTarget(estimator);
        return this;
    }

    public ErrorEstimate Estimate(Solution solution, CancellationToken cancellation)
    {
        Estimator estimator = Obtain(cancellation);
        int axis = solution.Discrete.Values.MeanGradient.Y > 0 ? 1 : 0;
        Bounded own = Ask(() => estimator.Case(axis));
        double error = Ask(() => new GradientBound(own, solution.Discrete).Absolute(estimator.Context));
        double relative = solution.Energy > 0 ? error / Math.Sqrt(solution.Energy) : error;
        ConcurrentDictionary<string, (double, double)> fluxes = [];
        return new(relative, Pair(Ask(() => estimator.VolumeEnergy(axis))), name =>
        {
            // The solution refuses a name that it does not have.
            _ = solution.BoundaryFlux(name);
            return fluxes.GetOrAdd(name, _ => Pair(Ask(() => estimator.Flux(axis, name))));
        });

        T Ask<T>(Func<T> work) => Locked(estimator, work, cancellation);
    }

    public (SymmetricTensor Lower, SymmetricTensor Upper) Tensor(CancellationToken cancellation)
    {
        Estimator estimator = Obtain(cancellation);
        return Locked(estimator, estimator.Tensor, cancellation);
    }

    private static (double, double) Pair(Interval range) => (range.Lower, range.Upper);

    private Estimator Obtain(CancellationToken cancellation)
    {
        if (problem.Cut.Mesh.Partition != Partition.Whole)
        {
            throw new NotSupportedException("A distributed solve does not support Estimate(). Solve in one process.");
        }

        if (!Fingerprint.Of(problem).SequenceEqual(fingerprint))
        {
            throw Uncovered.Because(
                Formulas,
                $"A member that runs as written gives other values than it did in the solve.",
                $"Ask for the estimate before you change the problem.");
        }

        Estimator estimator = Locked(null, KeptOrNew, cancellation);
        estimator.RequireResolvedData();
        return estimator;

        Estimator KeptOrNew() => last.TryGetTarget(out Estimator? kept) ? kept : Make(cancellation);
    }

    private Estimator Make(CancellationToken cancellation)
    {
        SolveContext context = new(threads, null, cancellation);
        context.RequireMemory(Estimator.BytesPerTriangle * problem.Cut.Mesh.TriangleCount);
        FittedMesh fitted = new(ResolvedMesh.Cut(problem.Cut.Mesh, Formulas, context), Formulas, context);
        Estimator estimator = new(new(fitted, sites, context), context);
        last.SetTarget(estimator);
        return estimator;
    }

    private T Locked<T>(Estimator? estimator, Func<T> work, CancellationToken cancellation)
    {
        lock (gate)
        {
            try
            {
                estimator?.Context.Cancellation = cancellation;
                return work();
            }
            catch (Exception failure) when (MemoryLimit.IsShortage(failure))
            {
                throw Uncovered.Because(Formulas, $"The estimate needs more memory than there is. Use fewer cells.");
            }
        }
    }
}
