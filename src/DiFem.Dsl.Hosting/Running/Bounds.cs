namespace DiFem.Hosting.Running;

/// <summary>What can be said of a cell's effective coefficient without solving for it.</summary>
/// <param name="Lower">Wiener's lower bound: the harmonic mean, with any contact resistance in series.</param>
/// <param name="Upper">Wiener's upper bound: the arithmetic mean.</param>
/// <param name="Phases">The two sides, if they are uniform, isotropic and in perfect contact.</param>
internal sealed record Bounds(SymmetricTensor Lower, SymmetricTensor Upper, TwoPhases? Phases)
{
    public static Bounds Of(Solution solution)
    {
        (SymmetricTensor harmonic, SymmetricTensor arithmetic, var sides) = solution.Field.MeanCoefficients();
        return new(harmonic, arithmetic, sides is var (minus, plus) ? new(minus, plus) : null);
    }
}

/// <summary>The bounds for two isotropic materials, as functions of the Minus side's share of the area.</summary>
internal readonly record struct TwoPhases(double Minus, double Plus)
{
    public (double Lower, double Upper) Wiener(double share) => (Coated(share, 0), share * Minus + (1 - share) * Plus);

    /// <summary>They hold for the mean of the two principal values, whether or not the mixture is isotropic.</summary>
    public (double Lower, double Upper) HashinShtrikman(double share) =>
        (Coated(share, Math.Min(Minus, Plus)), Coated(share, Math.Max(Minus, Plus)));

    /// <summary>The mean of β weighted by 1 / (β + β₀), a form that loses no digits at high contrast.</summary>
    private double Coated(double share, double reference)
    {
        double minus = share / (Minus + reference), plus = (1 - share) / (Plus + reference);
        return (minus * Minus + plus * Plus) / (minus + plus);
    }
}
