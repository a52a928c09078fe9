namespace DiFem.Generator.Checks.Sampling;

/// <summary>A point where formulas are tried, with its normal if it is on a curve, and how far off it may be.</summary>
internal readonly record struct Sample(double X, double Y, double Radius, double Nx = 0, double Ny = 0)
{
    /// <summary>Enough to bring the ends of a segment within rounding of each other.</summary>
    private const int Halvings = 52;

    /// <summary>Two points either side of where a test changes, between one that passes and one that fails.</summary>
    public static (Sample Passing, Sample Failing) Bisect(Sample passing, Sample failing, Func<Sample, bool> passes)
    {
        for (int halving = 0; halving < Halvings; halving++)
        {
            var middle = passing.Moved((failing.X - passing.X) / 2, (failing.Y - passing.Y) / 2);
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

    public Sample Moved(double dx, double dy) => this with { X = X + dx, Y = Y + dy };

    public Sample AlongNormal(double distance) => Moved(distance * Nx, distance * Ny);

    public Sample Reversed() => this with { Nx = -Nx, Ny = -Ny };

    public Cell Surroundings() => new(this, Radius, Radius);
}

/// <summary>A rectangle over which formulas are enclosed.</summary>
internal readonly record struct Cell(Sample Centre, double HalfWidth, double HalfHeight)
{
    public Cell Grown(double margin) => new(Centre, HalfWidth + margin, HalfHeight + margin);

    public IEnumerable<Cell> Quarters()
    {
        double dx = HalfWidth / 2;
        double dy = HalfHeight / 2;
        Sample[] centres = [Centre.Moved(-dx, -dy), Centre.Moved(dx, -dy), Centre.Moved(-dx, dy), Centre.Moved(dx, dy)];
        return centres.Select(centre => new Cell(centre, dx, dy));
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
