namespace DiFem.Generator.Checks.Sampling;

/// <summary>Limits the work on one problem. It is a count, so that every machine reports the same.</summary>
internal sealed class EvaluationBudget(CancellationToken cancellation)
{
    /// <summary>Some tens of milliseconds.</summary>
    private const int MaxOperations = 4_000_000;

    private int spent;

    public void Spend(int operations)
    {
        cancellation.ThrowIfCancellationRequested();
        spent += operations;
        if (spent > MaxOperations)
        {
            throw new BudgetSpentException();
        }
    }
}

/// <summary>Ends the checks. Those that remain are made at run time.</summary>
internal sealed class BudgetSpentException : Exception;
