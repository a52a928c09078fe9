namespace DiFem.Generator.Checks.Sampling;

/// <summary>A side of the domain: a segment with one span from its origin, or a rectangle with two.</summary>
internal sealed record Wall(string Name, Vector Origin, IReadOnlyList<Vector> Spans, Vector Normal)
{
    public double Measure => Spans.Aggregate(1.0, (measure, span) => measure * span.Length);

    /// <summary>The point at a fraction of each span, with the outward normal.</summary>
    public Sample At(IEnumerable<double> fractions, double radius) =>
        new(fractions.Zip(Spans, (fraction, span) => fraction * span).Aggregate(Origin, Sum), radius, Normal);

    /// <summary>Boxes around equal parts of it, so many along each span.</summary>
    public List<Cell> Parts(int perSpan)
    {
        var reach = Spans.Select(span => span.Abs()).Aggregate(Sum) / (2 * perSpan);
        var centres = Lattice.Indices(Spans.Count, perSpan).Select(index => index.Select(k => (k + 0.5) / perSpan));
        return [.. centres.Select(fractions => new Cell(At(fractions, 0), reach))];
    }

    private static Vector Sum(Vector a, Vector b) => a + b;
}
