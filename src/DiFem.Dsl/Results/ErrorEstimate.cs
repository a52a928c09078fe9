namespace DiFem;

/// <summary>
/// How wrong a solution can be. Each range holds the value of the exact problem, so a coarse solution's own value may
/// lie outside it. Immutable and thread-safe.
/// </summary>
public sealed class ErrorEstimate
{
    private readonly Func<string, (double, double)> boundaryFlux;

    internal ErrorEstimate(
        double relativeGradient, (double, double) energy, Func<string, (double, double)> boundaryFlux)
    {
        RelativeGradient = relativeGradient;
        Energy = energy;
        this.boundaryFlux = boundaryFlux;
    }

    /// <summary>
    /// A bound on the solution's error in the energy norm, over the solution's own norm; undivided if that is zero.
    /// </summary>
    public double RelativeGradient { get; }

    /// <summary>The range of <see cref="Solution.Energy"/>.</summary>
    public (double Lower, double Upper) Energy { get; }

    /// <summary>The range of <see cref="Solution.BoundaryFlux"/>. Each name costs two more solves, once.</summary>
    /// <exception cref="ArgumentException">There is no boundary or hole of that name.</exception>
    public (double Lower, double Upper) BoundaryFlux(string name) => boundaryFlux(name);

    /// <summary>The energy's range and the gradient's bound.</summary>
    public override string ToString() => InvariantText.Of(
        $"energy {Energy.Lower:G9} to {Energy.Upper:G9}, relative gradient error at most {RelativeGradient:G3}");
}
