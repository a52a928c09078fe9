namespace DiFem.Generator.Checks.Sampling;

/// <summary>A point where formulas are tried, how far off it may be, and its normal if it has one.</summary>
internal readonly record struct Sample(Vector Position, double Radius, Vector Normal = default)
{
    /// <summary>Enough to bring the ends of a segment within rounding of each other.</summary>
    private const int Halvings = 52;

    /// <summary>Two points either side of where a test changes, between one that passes and one that fails.</summary>
    public static (Sample Passing, Sample Failing) Bisect(Sample passing, Sample failing, Func<Sample, bool> passes)
    {
        for (int halving = 0; halving < Halvings; halving++)
        {
            var middle = passing.Moved((failing.Position - passing.Position) / 2);
            if (passes(middle))
            {
                passing = middle;
            }
            else
            {
                failing = middle;
            }
        }

        return (passing, failing);
    }

    public Sample Moved(Vector by) => this with { Position = Position + by };

    public Sample AlongNormal(double distance) => Moved(distance * Normal);

    public Sample Reversed() => this with { Normal = -1 * Normal };

    public Cell Surroundings() => Around(Radius);

    public Cell Around(double reach) => new(this, new(reach, reach, reach));
}

/// <summary>A box over which formulas are enclosed, by its centre and how far it reaches along each axis.</summary>
internal readonly record struct Cell(Sample Centre, Vector Reach)
{
    public Cell Grown(double margin) => new(Centre, Reach + new Vector(margin, margin, margin));

    /// <summary>Equal parts, so many along each axis.</summary>
    public IEnumerable<Cell> Parts(int dimension, int perAxis)
    {
        var centre = Centre;
        var reach = Reach / perAxis;
        return Lattice.Indices(dimension, perAxis).Select(index => new Cell(centre.Moved(Offset(index)), reach));

        Vector Offset(int[] index) => Vector.Of(dimension, axis => (2 * index[axis] + 1 - perAxis) * reach[axis]);
    }
}

/// <summary>Points where a formula is used, or, unless they are certain, where it may be.</summary>
internal sealed record SampleSet(IReadOnlyList<Sample> Points, bool IsCertain = true)
{
    public static readonly SampleSet Empty = new([]);

    /// <summary>For a formula that does not vary: it is wrong wherever it is used, even with no domain.</summary>
    public static readonly SampleSet Anywhere = new([default]);

    /// <summary>The first point with a fault. Among uncertain points, a fault counts only if all have it.</summary>
    public Sample? Witness(Func<Sample, bool> isFaulty) =>
        IsCertain || Points.All(isFaulty) ? Points.Where(isFaulty).Cast<Sample?>().FirstOrDefault() : null;
}
