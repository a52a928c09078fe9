using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Model;

/// <summary>The coordinates that a domain gives its formulas, and the calculus that goes with them.</summary>
/// <param name="Dimension">The number of coordinates.</param>
/// <param name="IsAxisymmetric">Whether the first is a radius.</param>
internal sealed record Space(int Dimension, bool IsAxisymmetric = false)
{
    public static readonly Space Plane = new(2);

    private static readonly string[] AxisNames = ["x", "y", "z"];

    /// <summary>The library's type for a level set that is data rather than a formula.</summary>
    public string FieldType => Dimension == 2 ? "LevelSetField" : "Solid";

    public IReadOnlyList<string> Axes => [.. AxisNames.Take(Dimension)];

    /// <summary>What tells the components of a vector apart in a name: X, Y and so on.</summary>
    public IReadOnlyList<string> VectorSuffixes => [.. Axes.Select(axis => axis.ToUpperInvariant())];

    /// <summary>The same for the entries of a symmetric tensor: XX, XY and so on.</summary>
    public IReadOnlyList<string> TensorSuffixes =>
        [.. Tensor.Places(Dimension).Select(place => VectorSuffixes[place.Row] + VectorSuffixes[place.Column])];

    public ExprVector Position => new(Axes.Select(Expr.Variable));

    public ExprVector Normal => new(Axes.Select(axis => Expr.Variable("n" + axis)));

    /// <summary>What the arguments of a formula mean, in order. It may leave out the normal.</summary>
    public IReadOnlyList<Expr> Arguments => [.. Position.Components, .. Normal.Components];

    /// <summary>The name that a type of the library has in this dimension, such as Box or Box3D.</summary>
    public string Named(string type) => Dimension == 2 ? type : type + "3D";

    /// <summary>The factor in every integral at a point: the length of its ring about the axis, or else 1.</summary>
    public Expr WeightAt(ExprVector point) => IsAxisymmetric ? 2 * Math.PI * point.X : Expr.One;

    public ExprVector Gradient(Expr formula) => new(Position.Components.Select(axis => formula.By(axis)));

    public Expr Divergence(ExprVector field)
    {
        var divergence = Expr.Sum(field.Components.Zip(Position.Components, (part, axis) => part.By(axis)));
        return IsAxisymmetric ? divergence + field.X / Position.X : divergence;
    }

    /// <summary>The formula at another point.</summary>
    public Expr At(Expr formula, ExprVector point) => Replace(formula, Position, point);

    /// <summary>The formula with the normal turned round.</summary>
    public Expr Reversed(Expr formula) => Replace(formula, Normal, -1 * Normal);

    private static Expr Replace(Expr formula, ExprVector variables, ExprVector values)
    {
        var replacements = Enumerable.Range(0, values.Dimension).ToDictionary(k => variables[k], k => values[k]);
        return Graph.Rewrite(formula, (node, image) => replacements.TryGetValue(node, out var value) ? value : image);
    }
}
