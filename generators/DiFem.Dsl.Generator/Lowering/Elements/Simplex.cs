using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering.Elements;

/// <summary>The geometry of a triangle or a tetrahedron, and its quadrature rule of degree 2.</summary>
internal sealed class Simplex(params IEnumerable<ExprVector> corners)
{
    public IReadOnlyList<ExprVector> Corners { get; } = [.. corners];

    public int Dimension => Corners.Count - 1;

    /// <summary>The measure of the reference simplex: 1/2, or 1/6.</summary>
    public double ReferenceMeasure => 1.0 / Enumerable.Range(1, Dimension).Aggregate((product, k) => product * k);

    /// <summary>Each point of the rule has this barycentric coordinate for every corner but its own: 1/6.</summary>
    public double FarCoordinate => (1 - Excess) / Corners.Count;

    /// <summary>How much greater its coordinate for its own corner is: 1/2.</summary>
    public double Excess => 1 / Math.Sqrt(Dimension + 2);

    /// <summary>About the centroid, ∫d⊗d is this times the measure times Σ edge⊗edge: 1/36.</summary>
    public double SecondMomentFactor => 1.0 / (Corners.Count * Corners.Count * (Dimension + 2));

    public ExprVector Centroid => 1.0 / Corners.Count * ExprVector.Sum(Corners);

    public IEnumerable<ExprVector> Edges =>
        from j in Enumerable.Range(0, Corners.Count)
        from i in Enumerable.Range(0, j)
        select Corners[j] - Corners[i];

    public Expr Determinant => DeterminantOf(Spokes);

    /// <summary>The edges from the first corner.</summary>
    private List<ExprVector> Spokes => [.. Corners.Skip(1).Select(corner => corner - Corners[0])];

    /// <summary>The determinant times ∇λ of each corner: the opposite face's inward normal, unnormalised.</summary>
    public ExprVector[] ScaledGradients()
    {
        var spokes = Spokes;
        var axes = Enumerable.Range(0, Dimension);
        ExprVector[] others = [.. axes.Select(row => new ExprVector(axes.Select(axis => Cofactor(spokes, row, axis))))];
        return [-1 * ExprVector.Sum(others), .. others];
    }

    private static Expr DeterminantOf(List<ExprVector> rows) => rows.Count == 0
        ? Expr.One
        : Expr.Sum(rows[0].Components.Select((entry, axis) => entry * Cofactor(rows, 0, axis)));

    private static Expr Cofactor(List<ExprVector> rows, int row, int axis)
    {
        var minor = DeterminantOf([.. rows.Where((_, other) => other != row).Select(other => other.Without(axis))]);
        return (row + axis) % 2 == 0 ? minor : -minor;
    }
}
