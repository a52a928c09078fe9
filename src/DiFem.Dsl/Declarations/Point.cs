namespace DiFem;

/// <summary>A point or a vector in the plane.</summary>
internal readonly record struct Point(double X, double Y)
{
    public double Length => Math.Sqrt(X * X + Y * Y);

    /// <summary>The vector turned a quarter clockwise: outward, for an edge of a counter-clockwise polygon.</summary>
    public Point Normal => new(Y, -X);

    public Point Unit => this / double.Hypot(X, Y);

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator -(Point a) => new(-a.X, -a.Y);

    public static Point operator *(double s, Point a) => new(s * a.X, s * a.Y);

    public static Point operator /(Point a, double s) => new(a.X / s, a.Y / s);

    public double Dot(Point b) => X * b.X + Y * b.Y;

    public double Cross(Point b) => X * b.Y - Y * b.X;

    public override string ToString() => FormattableString.Invariant($"({X:G9}, {Y:G9})");
}
