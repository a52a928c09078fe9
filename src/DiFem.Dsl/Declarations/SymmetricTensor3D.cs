namespace DiFem;

/// <summary>A symmetric 3 × 3 tensor, such as an anisotropic conductivity.</summary>
/// <param name="XX">The first diagonal entry.</param>
/// <param name="XY">The entry that couples x and y.</param>
/// <param name="XZ">The entry that couples x and z.</param>
/// <param name="YY">The second diagonal entry.</param>
/// <param name="YZ">The entry that couples y and z.</param>
/// <param name="ZZ">The third diagonal entry.</param>
public readonly record struct SymmetricTensor3D(double XX, double XY, double XZ, double YY, double YZ, double ZZ)
{
    /// <summary>The mean of the eigenvalues.</summary>
    internal double Mean => (XX + YY + ZZ) / 3;

    internal Point3 Diagonal => new(XX, YY, ZZ);

    internal bool IsDiagonal => XY == 0 && XZ == 0 && YZ == 0;

    internal bool IsPositiveDefinite
    {
        get
        {
            SymmetricTensor withoutX = new(YY - XY * (XY / XX), YZ - XY * (XZ / XX), ZZ - XZ * (XZ / XX));
            return XX > 0 && double.IsFinite(XX) && withoutX.IsPositiveDefinite;
        }
    }

    internal SymmetricTensor3D Scaled(double factor) =>
        new(XX * factor, XY * factor, XZ * factor, YY * factor, YZ * factor, ZZ * factor);

    internal Point3 Times(Point3 v) =>
        new(XX * v.X + XY * v.Y + XZ * v.Z, XY * v.X + YY * v.Y + YZ * v.Z, XZ * v.X + YZ * v.Y + ZZ * v.Z);
}
