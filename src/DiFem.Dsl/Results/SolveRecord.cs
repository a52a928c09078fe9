namespace DiFem.Results;

/// <summary>What a solve did, over all processes and in any dimension. The reports show it to users.</summary>
internal sealed record SolveRecord(
    long Unknowns, int Iterations, double Residual, Timings Timings, IReadOnlyList<string> Warnings)
{
    /// <summary>A line of figures, and one for each warning.</summary>
    /// <param name="setting">What follows the count of unknowns.</param>
    /// <param name="time">The time taken, with its unit.</param>
    public string Describe(FormattableString setting, FormattableString time)
    {
        string figures = FormattableString.Invariant(
            $"{Unknowns} unknowns{InvariantText.Of(setting)}, {Iterations} iterations to {Residual:0.0e+00}");
        IEnumerable<string> warnings = Warnings.Select(warning => "Warning: " + warning);
        return string.Join(Environment.NewLine, warnings.Prepend($"{figures}, {InvariantText.Of(time)}"));
    }
}
