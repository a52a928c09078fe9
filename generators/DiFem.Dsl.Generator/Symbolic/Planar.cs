namespace DiFem.Generator.Symbolic;

/// <summary>A symbolic point or vector in the plane.</summary>
internal sealed record Planar(Expr X, Expr Y)
{
    public static readonly Planar Zero = new(Expr.Zero, Expr.Zero), Position = new(Expr.X, Expr.Y), Normal = new(Expr.Nx, Expr.Ny);

    public static Planar operator +(Planar a, Planar b) => new(a.X + b.X, a.Y + b.Y);

    public static Planar operator -(Planar a, Planar b) => new(a.X - b.X, a.Y - b.Y);

    public static Planar operator *(Expr s, Planar a) => new(s * a.X, s * a.Y);

    public Expr Dot(Planar b) => X * b.X + Y * b.Y;

    public Expr Cross(Planar b) => X * b.Y - Y * b.X;

    public Expr Divergence() => X.By(Expr.X) + Y.By(Expr.Y);
}
