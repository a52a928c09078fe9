using DiFem.Evaluation;

namespace DiFem;

/// <summary>
/// The domain as one cell of a periodic material. Sources, jumps and boundary conditions play no part; contact
/// resistance does, and a floating hole stays a perfect conductor.
/// </summary>
public sealed partial class Homogenization
{
    internal Homogenization(SymmetricTensor tensor, Solution x, Solution y)
    {
        Tensor = tensor;
        X = x;
        Y = y;
    }

    /// <summary>The effective β: the mean of β∇u is this times the mean gradient.</summary>
    public SymmetricTensor Tensor { get; }

    /// <summary>The share of the cell's area on the Minus side.</summary>
    /// <exception cref="InvalidOperationException">The class has no <c>[LevelSet]</c>, and so no sides.</exception>
    public double MinusFraction =>
        X.HasSides ? Fraction(nameof(Side.Minus)) : throw ProblemErrors.NoSides(X.Discrete.Formulas.Problem.Name);

    /// <summary>The field under a unit mean gradient along x: x plus a periodic function of mean zero.</summary>
    public Solution X { get; }

    /// <summary>The field under a unit mean gradient along y.</summary>
    public Solution Y { get; }

    /// <summary>The share of the cell's area that a material or a hole takes up.</summary>
    /// <exception cref="ArgumentException">The problem has no material or hole of that name.</exception>
    public double Fraction(string name) =>
        X.Discrete.Measure(X.IndexOf(name)) / X.Regions.Sum(region => region.Measure);

    /// <summary>The range of each entry of the exact problem's <see cref="Tensor"/>.</summary>
    /// <inheritdoc cref="Solution.Estimate" path="/exception"/>
    public (SymmetricTensor Lower, SymmetricTensor Upper) Estimate() => X.Bounds.Tensor(CancellationToken.None);
}
