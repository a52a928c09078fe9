namespace DiFem;

/// <summary>A symmetric 2 × 2 tensor, such as an anisotropic conductivity.</summary>
/// <param name="XX">The first diagonal entry.</param>
/// <param name="XY">The off-diagonal entry.</param>
/// <param name="YY">The second diagonal entry.</param>
public readonly record struct SymmetricTensor(double XX, double XY, double YY)
{
    /// <summary>The mean of the eigenvalues.</summary>
    internal double Mean => (XX + YY) / 2;

    /// <summary>The largest size of an eigenvalue.</summary>
    internal double Norm => Math.Abs(Mean) + double.Hypot((XX - YY) / 2, XY);

    internal bool IsPositiveDefinite => XX > 0 && YY - XY * (XY / XX) > 0 && double.IsFinite(XX + YY);

    /// <summary>The inverse, by elimination: the determinant can leave the range of a double.</summary>
    internal SymmetricTensor Inverse()
    {
        double ratio = XY / XX, last = 1 / (YY - XY * ratio);
        return new(1 / XX + ratio * ratio * last, -ratio * last, last);
    }

    internal SymmetricTensor Scaled(double factor) => new(XX * factor, XY * factor, YY * factor);

    /// <summary>This, plus a multiple of another.</summary>
    internal SymmetricTensor Plus(double factor, SymmetricTensor other) =>
        new(XX + factor * other.XX, XY + factor * other.XY, YY + factor * other.YY);

    internal Point Times(Point v) => new(XX * v.X + XY * v.Y, XY * v.X + YY * v.Y);
}
