namespace DiFem.Hosting.Solutions;

/// <summary>What can be said of a cell's effective coefficient without solving for it.</summary>
/// <param name="Wiener">
/// Along each axis, if known: the harmonic mean with any contact resistance in series, and the arithmetic mean.
/// </param>
/// <param name="Phases">The materials, if there are two that are uniform, isotropic and in perfect contact.</param>
internal sealed record Bounds((double Lower, double Upper)[] Wiener, TwoPhases? Phases);

/// <summary>The bounds for two isotropic materials, as functions of the first one's share of the cell.</summary>
/// <param name="Name">The first material.</param>
/// <param name="Share">Its share of this cell.</param>
/// <param name="First">Its β.</param>
/// <param name="Second">The other's β.</param>
/// <param name="Dimension">2 or 3.</param>
internal sealed record TwoPhases(string Name, double Share, double First, double Second, int Dimension)
{
    public (double Lower, double Upper) Wiener(double share) =>
        (Coated(share, 0), share * First + (1 - share) * Second);

    /// <summary>They hold for the mean of the principal values, whether or not the mixture is isotropic.</summary>
    public (double Lower, double Upper) HashinShtrikman(double share) =>
        (Coated(share, Math.Min(First, Second)), Coated(share, Math.Max(First, Second)));

    /// <summary>The mean of β weighted by 1 / (β + (d − 1) β₀), a form that loses no digits at high contrast.</summary>
    private double Coated(double share, double coat)
    {
        double reference = (Dimension - 1) * coat;
        double first = share / (First + reference);
        double second = (1 - share) / (Second + reference);
        return (first * First + second * Second) / (first + second);
    }
}
