namespace DiFem.Generator.Symbolic;

/// <summary>
/// A symbolic symmetric tensor of any dimension. A number is a multiple of the identity, whose zeros then drop out of
/// every formula.
/// </summary>
internal sealed class Tensor
{
    private Tensor(int dimension, IEnumerable<Expr> entries)
    {
        Dimension = dimension;
        Entries = [.. entries];
    }

    public int Dimension { get; }

    /// <summary>The entries on and above the diagonal, row by row.</summary>
    public IReadOnlyList<Expr> Entries { get; }

    public Expr XX => this[0, 0];

    public Expr XY => this[0, 1];

    public Expr YY => this[1, 1];

    public bool IsIsotropic => Entries.SequenceEqual(Of(XX, Dimension).Entries);

    /// <summary>Positive exactly when the tensor is positive definite: the least pivot of its elimination.</summary>
    public Expr LeastPivot => IsIsotropic ? XX : Expr.Apply(Op.Min, XX, SchurComplement().LeastPivot);

    public Expr this[int row, int column] =>
        row > column ? this[column, row] : Entries[row * Dimension - row * (row + 1) / 2 + column];

    /// <summary>The row and column of each of the <see cref="Entries"/>.</summary>
    public static IEnumerable<(int Row, int Column)> Places(int dimension) =>
        from row in Enumerable.Range(0, dimension)
        from column in Enumerable.Range(row, dimension - row)
        select (row, column);

    public static Tensor Of(int dimension, Func<int, int, Expr> entry) =>
        new(dimension, Places(dimension).Select(place => entry(place.Row, place.Column)));

    /// <summary>From a number, or a tuple of the entries.</summary>
    public static Tensor Of(Expr value, int dimension) => value.Op == Op.Tuple
        ? new(dimension, value.Operands)
        : Of(dimension, (row, column) => row == column ? value : Expr.Zero);

    public static Tensor Outer(ExprVector v) => Of(v.Dimension, (row, column) => v[row] * v[column]);

    public static Tensor operator +(Tensor a, Tensor b) => new(a.Dimension, a.Entries.Zip(b.Entries, (p, q) => p + q));

    public static Tensor operator *(Expr factor, Tensor a) => new(a.Dimension, a.Entries.Select(part => factor * part));

    public static ExprVector operator *(Tensor a, ExprVector v) =>
        new(Enumerable.Range(0, a.Dimension).Select(row => a.Row(row).Dot(v)));

    /// <summary>The sum of the products of corresponding entries.</summary>
    public Expr Contract(Tensor other)
    {
        if (IsIsotropic)
        {
            return XX * Expr.Sum(Enumerable.Range(0, Dimension).Select(axis => other[axis, axis]));
        }

        var products = Of(Dimension, (row, column) => (row == column ? 1 : 2) * this[row, column] * other[row, column]);
        return Expr.Sum(products.Entries);
    }

    /// <summary>By elimination rather than the determinant, which can leave the range of a double.</summary>
    public Tensor Inverse()
    {
        if (Dimension == 1)
        {
            return new(1, [1 / XX]);
        }

        var ratios = new ExprVector(Row(0).Without(0).Components.Select(entry => entry / XX));
        var rest = SchurComplement().Inverse();
        var border = rest * ratios;
        return new(Dimension, [1 / XX + ratios.Dot(border), .. (-1 * border).Components, .. rest.Entries]);
    }

    private ExprVector Row(int row) => new(Enumerable.Range(0, Dimension).Select(column => this[row, column]));

    /// <summary>What is left once the first row and column are eliminated.</summary>
    private Tensor SchurComplement() => Of(
        Dimension - 1, (row, column) => this[row + 1, column + 1] - this[0, row + 1] * (this[0, column + 1] / XX));
}
