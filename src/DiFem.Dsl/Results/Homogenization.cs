namespace DiFem;

/// <summary>The domain as one cell of a periodic material. Sources, jumps and boundary conditions play no part; contact resistance does.</summary>
public sealed class Homogenization
{
    internal Homogenization(SymmetricTensor tensor, Solution x, Solution y) => (Tensor, X, Y) = (tensor, x, y);

    /// <summary>The effective β: the mean of β∇u is this times the mean gradient.</summary>
    public SymmetricTensor Tensor { get; }

    /// <summary>The share of the cell's area on the Minus side.</summary>
    public double MinusFraction => X.Area(Side.Minus) / (X.Area(Side.Minus) + X.Area(Side.Plus));

    /// <summary>The field under a unit mean gradient along x: x plus a periodic function of mean zero.</summary>
    public Solution X { get; }

    /// <summary>The field under a unit mean gradient along y.</summary>
    public Solution Y { get; }
}
