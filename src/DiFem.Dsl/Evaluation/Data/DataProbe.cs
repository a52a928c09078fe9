namespace DiFem.Evaluation.Data;

/// <summary>What the mesh's rule gets wrong of a datum, in one process.</summary>
/// <param name="Net">The sum of the patches' errors.</param>
/// <param name="Gross">The sum of their sizes.</param>
/// <param name="Total">What they are to be compared with.</param>
/// <param name="Place">Where the largest is.</param>
internal readonly record struct DataError(double Net, double Gross, double Total, Point3 Place);

/// <summary>
/// Integrates a datum far more finely than the mesh does, and compares. Interval bounds clear whole zones where it is
/// smooth, and then say which part of the remaining patches to halve next.
/// </summary>
internal sealed class DataProbe
{
    // Data that change by less than this share of their size across a cell are resolved.
    private const double Gentle = 0.25;

    // The halving stops when no more than this share of the total is in doubt, or after so many steps.
    private const double Settled = 1e-3;
    private const int MaxHalvings = 20_000;

    // What is left after halving each axis this often is a singular point, or the rounding of a mesh's edge.
    private const int HalvingsPerAxis = 22;

    // Opaque data are sampled in at least this many zones.
    private const int OpaqueZones = 4096;

    private readonly Datum datum;
    private readonly DataKind kind;
    private readonly DataSite site;
    private readonly double level;
    private readonly double typical;
    private readonly PriorityQueue<Leaf, double> leaves = new();
    private double found;

    public DataProbe(Datum datum, DataKind kind, DataSite site)
    {
        this.datum = datum;
        this.kind = kind;
        this.site = site;
        Variation[] samples = [.. site.Samples.OfType<Patch>().Select(Over).Where(v => double.IsFinite(v.Change))];
        if (samples.Length > 0)
        {
            level = kind == DataKind.Level ? samples.Select(v => v.Lower).Order().ElementAt(samples.Length / 2) : 0;
            typical = samples.Sum(sample => sample.Clearance(level)) / site.Samples.Length;
        }
    }

    private double Total => kind == DataKind.Coefficient ? site.Measure : Math.Max(typical * site.Measure, found);

    private bool IsSettled => leaves.Count == 0 || leaves.Count * leaves.Peek().Doubt <= Settled * Total;

    /// <param name="order">The elements' order, with which their rules grow finer.</param>
    public DataError Measure(int order)
    {
        Suspect[] suspects = [.. Rough().Select(patch => Admit(patch, order))];
        for (int step = 0; step < MaxHalvings && !IsSettled; step++)
        {
            Halve(leaves.Dequeue());
        }

        double doubt = leaves.UnorderedItems.Sum(item => item.Element.Doubt);
        if (doubt > 10 * Settled * Total && FindUnseen() is { } unseen)
        {
            return new(Total, Total, Total, unseen);
        }

        double[] errors = Array.ConvertAll(suspects, Error);
        Point3 place = suspects.Zip(errors).OrderByDescending(pair => Math.Abs(pair.Second))
            .Select(pair => pair.First.Patch.Centre).FirstOrDefault();
        return new(errors.Sum(), errors.Sum(Math.Abs), Total, place);
    }

    private IEnumerable<Patch> Rough() => site
        .Search(zone => datum.IsOpaque ? SeemsGentle(zone) : IsGentle(datum.Over(zone)))
        .Where(patch => !IsGentle(Over(patch)) && !Vanishes(patch));

    /// <summary>Without bounds, samples clear a zone once it is small enough for them to mean something.</summary>
    private bool SeemsGentle(Zone zone)
    {
        Point3 size = zone.High - zone.Low;
        double measure = size.X * size.Y * (size.Z > 0 ? size.Z : 1);
        return measure * OpaqueZones < site.Measure && IsGentle(Over(new([zone.Low, zone.High]) { IsCut = true }));
    }

    private bool IsGentle(Variation variation)
    {
        double size = kind == DataKind.Coefficient ? variation.Lower : Math.Max(typical, variation.Clearance(level));
        return variation.Change <= (variation.MayStep ? Settled : Gentle) * size || variation.Change == 0;
    }

    /// <summary>Whether β falls smoothly to zero on the patch, as on an axis. The elements allow for that.</summary>
    private bool Vanishes(Patch patch) => kind == DataKind.Coefficient && !Over(patch).MayStep
        && patch.Corners.Any(corner => datum.At(corner, default) <= 1e-9 * datum.At(patch.Centre, default));

    private Variation Over(Patch patch)
    {
        if (!datum.IsOpaque)
        {
            return datum.Over(patch.Bounds);
        }

        Point3 centre = patch.Centre;
        double[] values = Values(patch, [centre, .. patch.Corners.Select(corner => centre.Towards(corner, 0.99))]);
        return values.Length == 0 ? default : new(values.Min(), values.Max(), values.Max() - values.Min(), false);
    }

    private double[] Values(Patch patch, Point3[] points) =>
    [
        .. points
            .Where(point => !patch.IsCut || site.Holds(point))
            .Select(point => datum.At(point, patch.Normal))
            .Where(value => double.IsFinite(value) && (kind != DataKind.Coefficient || value > 0)),
    ];

    private Suspect Admit(Patch patch, int order)
    {
        Suspect suspect = new(patch, Over(patch).MayStep);
        Patch[] parts = [patch];
        for (int k = 0; k < (order - 1) * (patch.Corners.Length - 1); k++)
        {
            parts = [.. parts.SelectMany(part => part.Halves())];
        }

        foreach (Patch part in parts)
        {
            Add(suspect, part, depth: 0);
        }

        suspect.Coarse = suspect.Fine;
        return suspect;
    }

    private void Add(Suspect owner, Patch patch, int depth)
    {
        double measure = patch.Measure;
        double[] values = Values(patch, patch.RulePoints());
        Integrals integrals = default;
        foreach (double value in values)
        {
            double weight = measure / values.Length;
            integrals += new Integrals(weight, weight * (value - level), weight / value);
            (owner.Least, owner.Most) = (Math.Min(owner.Least, value), Math.Max(owner.Most, value));
        }

        owner.Fine += integrals;
        found += Math.Abs(integrals.OfValue);
        double doubt = depth < HalvingsPerAxis * (patch.Corners.Length - 1) ? Doubt(patch) : 0;
        if (doubt > 0)
        {
            leaves.Enqueue(new(owner, patch, depth, integrals, doubt), -doubt);
        }
    }

    /// <summary>The most by which the rule could miss the integral over a patch.</summary>
    private double Doubt(Patch patch)
    {
        Variation variation = Over(patch);
        double size = variation.Clearance(level);
        if (!variation.MayStep && variation.Change <= Gentle * size)
        {
            return 0;
        }

        return patch.Measure * (kind == DataKind.Coefficient ? variation.Change / size : variation.Change);
    }

    private void Halve(Leaf leaf)
    {
        found -= Math.Abs(leaf.Integrals.OfValue);
        leaf.Owner.Fine += -leaf.Integrals;
        foreach (Patch half in leaf.Patch.Halves())
        {
            Add(leaf.Owner, half, leaf.Depth + 1);
        }
    }

    /// <summary>Follows the bounds down from the most doubtful leaves, to a value that no sample has met.</summary>
    private Point3? FindUnseen()
    {
        const int Tries = 16;
        for (int k = 0; k < Tries && leaves.TryDequeue(out Leaf? leaf, out _); k++)
        {
            Patch patch = leaf.Patch;
            Suspect owner = leaf.Owner;
            for (int depth = leaf.Depth; depth < HalvingsPerAxis * (patch.Corners.Length - 1); depth++)
            {
                Patch[] halves = patch.Halves();
                if (halves.Any(half => Values(half, half.RulePoints()).Any(value => IsNew(owner, value))))
                {
                    return patch.Centre;
                }

                patch = halves.MaxBy(Doubt);
            }
        }

        return null;
    }

    private bool IsNew(Suspect owner, double value)
    {
        if (kind == DataKind.Coefficient)
        {
            return value < owner.Least / 2 || value > 2 * owner.Most;
        }

        double margin = Math.Max(owner.Most - owner.Least, Total / site.Measure);
        return value < owner.Least - margin || value > owner.Most + margin;
    }

    private double Error(Suspect suspect)
    {
        (Integrals coarse, Integrals fine) = (suspect.Coarse, suspect.Fine);
        if (!(coarse.Measure > 0 && fine.Measure > 0))
        {
            return 0;
        }

        if (kind != DataKind.Coefficient)
        {
            return fine.Measure * (coarse.Mean - fine.Mean);
        }

        // Across a step the harmonic mean holds, and along it the arithmetic one, but an element has only one of them.
        double relative = suspect.MayStep
            ? fine.Mean * fine.MeanReciprocal - 1
            : Math.Max(Ratio(coarse.Mean, fine.Mean), Ratio(coarse.MeanReciprocal, fine.MeanReciprocal)) - 1;
        return fine.Measure * relative;

        static double Ratio(double a, double b) => Math.Max(a / b, b / a);
    }

    private readonly record struct Integrals(double Measure, double OfValue, double OfReciprocal)
    {
        public double Mean => OfValue / Measure;

        public double MeanReciprocal => OfReciprocal / Measure;

        public static Integrals operator +(Integrals a, Integrals b) =>
            new(a.Measure + b.Measure, a.OfValue + b.OfValue, a.OfReciprocal + b.OfReciprocal);

        public static Integrals operator -(Integrals a) => new(-a.Measure, -a.OfValue, -a.OfReciprocal);
    }

    /// <summary>A patch of the mesh, with its integrals by the mesh's rule and by the leaves so far.</summary>
    private sealed record Suspect(Patch Patch, bool MayStep)
    {
        public Integrals Coarse { get; set; }

        public Integrals Fine { get; set; }

        public double Least { get; set; } = double.PositiveInfinity;

        public double Most { get; set; } = double.NegativeInfinity;
    }

    private sealed record Leaf(Suspect Owner, Patch Patch, int Depth, Integrals Integrals, double Doubt);
}
