namespace DiFem.Generator.Symbolic;

/// <summary>A symbolic point or vector, with any number of components.</summary>
internal sealed class ExprVector(params IEnumerable<Expr> components)
{
    public IReadOnlyList<Expr> Components { get; } = [.. components];

    public int Dimension => Components.Count;

    public Expr X => this[0];

    public Expr Y => this[1];

    public Expr this[int axis] => Components[axis];

    public static ExprVector Zero(int dimension) => new(Enumerable.Repeat(Expr.Zero, dimension));

    public static ExprVector Sum(IEnumerable<ExprVector> terms) => terms.Aggregate((sum, term) => sum + term);

    public static ExprVector operator +(ExprVector a, ExprVector b) =>
        new(a.Components.Zip(b.Components, (p, q) => p + q));

    public static ExprVector operator -(ExprVector a, ExprVector b) =>
        new(a.Components.Zip(b.Components, (p, q) => p - q));

    public static ExprVector operator *(Expr factor, ExprVector a) => new(a.Components.Select(part => factor * part));

    public Expr Dot(ExprVector other) => Expr.Sum(Components.Zip(other.Components, (p, q) => p * q));

    public ExprVector Without(int axis) => new(Components.Where((_, other) => other != axis));
}
