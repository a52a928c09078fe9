namespace DiFem.Petsc;

/// <summary>A <see cref="Homogenization"/> whose fields are spread over the ranks.</summary>
public sealed class DistributedHomogenization
{
    internal DistributedHomogenization(SymmetricTensor tensor, DistributedSolution x, DistributedSolution y) => (Tensor, X, Y) = (tensor, x, y);

    /// <inheritdoc cref="Homogenization.Tensor"/>
    public SymmetricTensor Tensor { get; }

    /// <inheritdoc cref="Homogenization.MinusFraction"/>
    public double MinusFraction => X.Area(Side.Minus) / (X.Area(Side.Minus) + X.Area(Side.Plus));

    /// <inheritdoc cref="Homogenization.X"/>
    public DistributedSolution X { get; }

    /// <inheritdoc cref="Homogenization.Y"/>
    public DistributedSolution Y { get; }
}
