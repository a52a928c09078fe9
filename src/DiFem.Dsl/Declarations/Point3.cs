namespace DiFem;

/// <summary>A point or a vector in space.</summary>
internal readonly record struct Point3(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public double Largest => Math.Max(X, Math.Max(Y, Z));

    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);

    public double this[int axis] => axis switch
    {
        0 => X,
        1 => Y,
        _ => Z,
    };

    public static Point3 operator +(Point3 a, Point3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point3 operator -(Point3 a, Point3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Point3 operator -(Point3 a) => new(-a.X, -a.Y, -a.Z);

    public static Point3 operator *(double s, Point3 a) => new(s * a.X, s * a.Y, s * a.Z);

    public static Point3 operator /(Point3 a, double s) => new(a.X / s, a.Y / s, a.Z / s);

    /// <summary>A vector of a given length along an axis.</summary>
    public static Point3 Along(int axis, double length = 1) =>
        new(axis == 0 ? length : 0, axis == 1 ? length : 0, axis == 2 ? length : 0);

    public static Point3 Min(Point3 a, Point3 b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    public static Point3 Max(Point3 a, Point3 b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    public double Dot(Point3 b) => X * b.X + Y * b.Y + Z * b.Z;

    /// <summary>The product of each coordinate with the other's.</summary>
    public Point3 Times(Point3 b) => new(X * b.X, Y * b.Y, Z * b.Z);

    public Point3 Cross(Point3 b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    /// <summary>The point at a share of the way to another.</summary>
    public Point3 Towards(Point3 end, double share) => this + share * (end - this);

    public override string ToString() => FormattableString.Invariant($"({X:G9}, {Y:G9}, {Z:G9})");
}
