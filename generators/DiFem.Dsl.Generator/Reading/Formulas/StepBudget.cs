using System.Runtime.CompilerServices;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Ends a translation that would keep the editor waiting.</summary>
internal sealed class StepBudget(CancellationToken cancellation)
{
    private const int MaxSteps = 60_000;

    private int stepsLeft = MaxSteps;

    public void Step()
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        stepsLeft--;
        if (stepsLeft < 0)
        {
            throw UntranslatableException.TooLarge();
        }
    }

    /// <summary>Does some work with at most so many of the steps that are left.</summary>
    public T Within<T>(int steps, Func<T> work)
    {
        int reserve = Math.Max(0, stepsLeft - steps);
        stepsLeft -= reserve;
        try
        {
            return work();
        }
        finally
        {
            stepsLeft += reserve;
        }
    }
}
