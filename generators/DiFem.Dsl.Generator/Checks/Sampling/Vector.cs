using DiFem.Runtime;

namespace DiFem.Generator.Checks.Sampling;

/// <summary>A point or a direction. In the plane, Z is 0.</summary>
internal readonly record struct Vector(double X, double Y, double Z = 0)
{
    public double Length => double.Hypot(double.Hypot(X, Y), Z);

    public double Largest => Math.Max(Math.Max(X, Y), Z);

    public double this[int axis] => axis switch
    {
        0 => X,
        1 => Y,
        _ => Z,
    };

    public static Vector Of(int dimension, Func<int, double> component) =>
        new(component(0), component(1), dimension > 2 ? component(2) : 0);

    public static Vector operator +(Vector a, Vector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector operator -(Vector a, Vector b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vector operator *(double factor, Vector a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public static Vector operator /(Vector a, double divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    public Vector Abs() => new(Math.Abs(X), Math.Abs(Y), Math.Abs(Z));
}
