using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Execution;

namespace DiFem.Discretization;

/// <summary>A typical β of each material that the mesh holds and, of two sides, which is the mixed one.</summary>
internal sealed class Contrast
{
    // A mixed piece's gradient error grows in proportion to how much stiffer it is; up to this ratio it goes unnoticed.
    private const double SafeRatio = 30;

    // A stiff mixed piece adds its entries to the nodes of the soft side, and past this ratio it swamps their own.
    private const double LossyRatio = 1e10;

    // The triangles of the band in which a β that varies is sampled, at most.
    private const int MaxSamples = 2048;

    private readonly double[] typical;

    private Contrast(double[] typical)
    {
        this.typical = typical;
        Stiffest = typical.Max();
    }

    /// <summary>The side that takes the mixed form, if the class has sides.</summary>
    public Side? MixedSide { get; private init; }

    /// <summary>The greatest typical β.</summary>
    public double Stiffest { get; }

    /// <summary>The least and greatest β seen. The domain's length over a contact resistance counts as a β.</summary>
    public (double Least, double Most) Range { get; private init; }

    /// <summary>The geometric mean of β along a material's interfaces; 0 for holes and absent materials.</summary>
    public double this[int material] => typical[material];

    /// <summary>Samples β along the interfaces. The side whose worst ratio to the other is smaller is mixed.</summary>
    public static Contrast Measure(
        CutMesh cut, Formulas formulas, MaterialCensus census, Side? chosen, List<string> warnings)
    {
        Partition partition = cut.Mesh.Partition;
        double[] typical = new double[formulas.MaterialCount];
        foreach ((int material, Point place) in census.Materials)
        {
            typical[material] = formulas.Coefficient(material, place).Mean;
        }

        bool varies = formulas.Problem.InterfaceRoles.Count > 0
            || census.Materials.Any(found => !formulas.IsUniform(found.Material));
        Dictionary<(int, int), Samples> own = Sample(cut, formulas, onlyFirst: !varies);
        Samples[] pairs = [.. partition.Gather(own.Values.ToArray())
            .GroupBy(samples => (samples.First, samples.Second), (_, all) => all.Aggregate((a, b) => a + b))];
        double[] seen = [.. census.Materials.Select(found => typical[found.Material]),
            .. pairs.SelectMany(pair => (double[])[pair.LeastValue, pair.MostValue])];
        foreach ((int material, _) in census.Materials.Where(found => !formulas.IsUniform(found.Material)))
        {
            int count = pairs.Sum(pair => pair.First == material || pair.Second == material ? pair.Count : 0);
            double logs = pairs.Sum(pair => pair.LogsOf(material));
            typical[material] = count > 0 ? Math.Exp(logs / count) : typical[material];
        }

        foreach (Samples pair in pairs.Where(pair => pair.Most.Ratio > SafeRatio && pair.Least.Ratio < 1 / SafeRatio))
        {
            warnings.Add(InvariantText.Of(
                $"The ratio of the {formulas[pair.First].Name} coefficient to the {formulas[pair.Second].Name} one",
                $"runs from {pair.Least.Ratio:G3} at {pair.Least.Place} to {pair.Most.Ratio:G3} at {pair.Most.Place},",
                $"so neither choice of mixed side is safe: gradients on the mixed side may be inaccurate where it is",
                $"the stiffer. Check them by refining."));
        }

        Side? mixed = formulas.Problem.HasSides ? chosen ?? SofterSide(pairs, census) : null;
        if (mixed is { } side && typical[(int)side] > LossyRatio * typical[(int)side.Other()] && pairs.Length > 0)
        {
            warnings.Add(InvariantText.Of(
                $"The mixed side, {side}, is over {LossyRatio:0e0} times as stiff as the other, whose equations are",
                $"then lost in its rounding. Leave MixedSide null."));
        }

        return new(typical) { MixedSide = mixed, Range = (seen.Min(), seen.Max()) };
    }

    /// <summary>Whether a material keeps the primal form where it meets another. Its u is the more accurate.</summary>
    public bool Outranks(int material, int other)
    {
        if (MixedSide is { } mixed)
        {
            return material != (int)mixed && other == (int)mixed;
        }

        return typical[material] > typical[other] || (typical[material] == typical[other] && material > other);
    }

    /// <summary>With one material, it is the other side, since the conforming form is the cheaper.</summary>
    private static Side SofterSide(Samples[] pairs, MaterialCensus census)
    {
        if (pairs is [Samples pair])
        {
            return pair.Most.Ratio * pair.Least.Ratio <= 1 ? Side.Minus : Side.Plus;
        }

        return ((Side)census.Materials[0].Material).Other();
    }

    private static Dictionary<(int, int), Samples> Sample(CutMesh cut, Formulas formulas, bool onlyFirst)
    {
        Dictionary<(int, int), Samples> found = [];
        double length = Math.Max(cut.Mesh.Bounds.Width, cut.Mesh.Bounds.Height);
        foreach (int triangle in Spread(cut, onlyFirst))
        {
            cut.VisitInterfaces(triangle, (first, second, place, normal) =>
            {
                double a = formulas.Coefficient(first, place).Mean;
                double b = formulas.Coefficient(second, place).Mean;
                double least = Math.Min(a, b);
                if (formulas.Between(first, second) is { Resistance: not null } contact)
                {
                    least = Math.Min(least, length / formulas.Interface(contact, first, place, normal.Unit).Resistance);
                }

                (double, Point) ratio = (a / b, place);
                Samples one = new(first, second, ratio, ratio, least, Math.Max(a, b), Math.Log(a), Math.Log(b), 1);
                found[(first, second)] = found.TryGetValue((first, second), out Samples before) ? before + one : one;
            });
        }

        return found;
    }

    /// <summary>This process's part of an even spread of the band, from its first triangle with an interface.</summary>
    private static IEnumerable<int> Spread(CutMesh cut, bool onlyFirst)
    {
        Partition partition = cut.Mesh.Partition;
        ArraySegment<int> band = partition.Own(cut.Band);
        (long before, long total) = partition.Rank(band.Count);
        long step = onlyFirst ? total : total / MaxSamples + 1;
        long first = total;
        for (int b = 0; b < band.Count && first == total; b++)
        {
            cut.VisitInterfaces(band[b], (_, _, _, _) => first = before + b);
        }

        for (long b = partition.Gather(first).Min(); b < before + band.Count; b += step)
        {
            if (b >= before)
            {
                yield return band[(int)(b - before)];
            }
        }
    }

    /// <summary>What β does at some points between two materials. Ratios are the first's over the second's.</summary>
    private readonly record struct Samples(
        int First,
        int Second,
        (double Ratio, Point Place) Most,
        (double Ratio, Point Place) Least,
        double LeastValue,
        double MostValue,
        double FirstLogs,
        double SecondLogs,
        int Count)
    {
        public static Samples operator +(Samples a, Samples b) => a with
        {
            Most = b.Most.Ratio > a.Most.Ratio ? b.Most : a.Most,
            Least = b.Least.Ratio < a.Least.Ratio ? b.Least : a.Least,
            LeastValue = Math.Min(a.LeastValue, b.LeastValue),
            MostValue = Math.Max(a.MostValue, b.MostValue),
            FirstLogs = a.FirstLogs + b.FirstLogs,
            SecondLogs = a.SecondLogs + b.SecondLogs,
            Count = a.Count + b.Count,
        };

        public double LogsOf(int material) =>
            (material == First ? FirstLogs : 0) + (material == Second ? SecondLogs : 0);
    }
}
