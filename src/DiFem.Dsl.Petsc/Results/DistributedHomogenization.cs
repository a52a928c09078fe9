using DiFem.Petsc.Ranks;

namespace DiFem.Petsc;

/// <summary>A <see cref="Homogenization"/> whose fields are spread over the ranks.</summary>
public sealed class DistributedHomogenization
{
    private readonly Homogenization local;

    internal DistributedHomogenization(Homogenization local, World world)
    {
        this.local = local;
        X = new(local.X, world);
        Y = new(local.Y, world);
    }

    /// <inheritdoc cref="Homogenization.Tensor"/>
    public SymmetricTensor Tensor => local.Tensor;

    /// <inheritdoc cref="Homogenization.MinusFraction"/>
    public double MinusFraction => local.MinusFraction;

    /// <inheritdoc cref="Homogenization.X"/>
    public DistributedSolution X { get; }

    /// <inheritdoc cref="Homogenization.Y"/>
    public DistributedSolution Y { get; }

    /// <inheritdoc cref="Homogenization.Fraction"/>
    public double Fraction(string name) => local.Fraction(name);
}
