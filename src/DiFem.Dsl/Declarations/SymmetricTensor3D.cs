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

    /// <summary>
    /// The range of each entry of the tensors whose energies lie between those of two, for any gradient.
    /// </summary>
    internal static (SymmetricTensor3D, SymmetricTensor3D) EntriesBetween(
        SymmetricTensor3D soft, SymmetricTensor3D stiff)
    {
        // The two are equal for layers, and then only rounding and the solver's tolerance part them.
        const double Rounding = 1e-11;
        Point3 lower = (1 - Rounding) * Point3.Min(soft.Diagonal, stiff.Diagonal);
        Point3 upper = (1 + Rounding) * Point3.Max(soft.Diagonal, stiff.Diagonal);
        Point3 gap = upper - lower;
        Point3 middle = new Point3(soft.YZ + stiff.YZ, soft.XZ + stiff.XZ, soft.XY + stiff.XY) / 2;
        Point3 reach = new Point3(Math.Sqrt(gap.Y * gap.Z), Math.Sqrt(gap.X * gap.Z), Math.Sqrt(gap.X * gap.Y)) / 2;
        return (Of(lower, middle - reach), Of(upper, middle + reach));

        static SymmetricTensor3D Of(Point3 diagonal, Point3 others) =>
            new(diagonal.X, others.Z, others.Y, diagonal.Y, others.X, diagonal.Z);
    }

    internal SymmetricTensor3D Scaled(double factor) =>
        new(XX * factor, XY * factor, XZ * factor, YY * factor, YZ * factor, ZZ * factor);

    internal Point3 Times(Point3 v) =>
        new(XX * v.X + XY * v.Y + XZ * v.Z, XY * v.X + YY * v.Y + YZ * v.Z, XZ * v.X + YZ * v.Y + ZZ * v.Z);
}
