namespace DiFem.Evaluation;

/// <summary>The data at one point of an interface.</summary>
/// <param name="Value">g₁ in [u] = g₁ + R β⁻ ∂u⁻/∂n.</param>
/// <param name="Flux">g₂ = [β ∂u/∂n].</param>
/// <param name="Resistance">R.</param>
/// <param name="Side">The side that they were asked from.</param>
internal readonly record struct Jumps(double Value, double Flux, double Resistance, Side Side)
{
    /// <summary>u on the own side less u on the other, without the part −R σ·n that the mass matrix takes.</summary>
    public double TraceOffset => Side == Side.Minus ? -Value : Value - Resistance * Flux;

    /// <summary>The data per length of a section, for a surface that is so many times as large.</summary>
    public Jumps Weighted(double weight) => this with { Flux = Flux * weight, Resistance = Resistance / weight };
}
