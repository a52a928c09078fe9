namespace DiFem.Generator.Symbolic;

/// <summary>A symbolic symmetric tensor. A number is a multiple of the identity, whose zeros then drop out of every formula.</summary>
internal sealed record Tensor(Expr XX, Expr XY, Expr YY)
{
    public bool IsIsotropic => XY.Is(0) && XX.Equals(YY);

    /// <summary>Positive exactly when the tensor is positive definite: the lesser pivot of its elimination.</summary>
    public Expr LeastPivot => IsIsotropic ? XX : Expr.Apply(Op.Min, XX, YY - XY * (XY / XX));

    /// <summary>From a number, or a tuple of the three entries.</summary>
    public static Tensor Of(Expr value) => value.Op == Op.Tuple ? new(value[0], value[1], value[2]) : new(value, Expr.Zero, value);

    public static Tensor Outer(Planar v) => new(v.X * v.X, v.X * v.Y, v.Y * v.Y);

    public static Tensor operator +(Tensor a, Tensor b) => new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    public static Tensor operator *(Expr s, Tensor a) => new(s * a.XX, s * a.XY, s * a.YY);

    public static Planar operator *(Tensor a, Planar v) => new(a.XX * v.X + a.XY * v.Y, a.XY * v.X + a.YY * v.Y);

    /// <summary>The sum of the products of corresponding entries.</summary>
    public Expr Contract(Tensor b) => IsIsotropic ? XX * (b.XX + b.YY) : XX * b.XX + 2 * XY * b.XY + YY * b.YY;

    /// <summary>By elimination rather than the determinant, which can leave the range of a double.</summary>
    public Tensor Inverse()
    {
        Expr ratio = XY / XX, last = 1 / (YY - XY * ratio);
        return new(1 / XX + ratio * ratio * last, -(ratio * last), last);
    }
}
