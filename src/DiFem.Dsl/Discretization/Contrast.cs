using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>Which side is mixed, and a typical β of each side.</summary>
internal readonly record struct Contrast(Side Mixed, double Minus, double Plus)
{
    // The mixed side's gradient error grows in proportion to how much stiffer it is; up to this ratio it goes unnoticed.
    private const double SafeRatio = 30;
    private const int MaxSamples = 2048;

    public Side Primal => Mixed.Other();

    public Side Stiff => Minus > Plus ? Side.Minus : Side.Plus;

    public double this[Side side] => side == Side.Minus ? Minus : Plus;

    /// <summary>Compares β along the interface. The side whose worst ratio to the other is smaller becomes the mixed one.</summary>
    public static Contrast Measure(CutMesh chords, Formulas formulas, Side? chosen, List<string> warnings)
    {
        Partition partition = chords.Mesh.Partition;
        Ratios ratios = Ratios.None;
        foreach (int triangle in Samples(chords, formulas.IsUniform(Side.Minus) && formulas.IsUniform(Side.Plus)))
        {
            chords.VisitInterface(triangle, (origin, point) => ratios += Ratios.At(origin + point.Offset, formulas));
        }

        (var most, var least, double logMinus, double logPlus, int count) = partition.Gather(ratios).Aggregate((a, b) => a + b);
        if (count == 0)
        {
            // With one material the conforming form is the cheaper one.
            var present = (Side)chords.Kinds[partition.Start];
            (present, double beta) = partition.Gather((present, formulas.Coefficient(present, chords.Mesh.Shape(partition.Start).Centroid).Mean))[0];
            return new(chosen ?? present.Other(), beta, beta);
        }

        if (most.Ratio > SafeRatio && least.Ratio < 1 / SafeRatio)
        {
            warnings.Add(InvariantText.Of(
                $"The ratio of the Minus coefficient to the Plus one runs from {least.Ratio:G3} at {least.Place} to {most.Ratio:G3} at {most.Place},",
                $"so neither choice of mixed side is safe: gradients on the mixed side may be inaccurate where it is the stiffer. Check them by refining."));
        }

        return new(chosen ?? (most.Ratio * least.Ratio <= 1 ? Side.Minus : Side.Plus), Math.Exp(logMinus / count), Math.Exp(logPlus / count));
    }

    /// <summary>This process's part of an even spread of the whole band, from its first triangle with any interface.</summary>
    private static IEnumerable<int> Samples(CutMesh chords, bool onlyFirst)
    {
        ArraySegment<int> band = chords.Mesh.Partition.Own(chords.Band);
        (long before, long total) = chords.Mesh.Partition.Rank(band.Count);
        long first = total, step = onlyFirst ? total : total / MaxSamples + 1;
        for (int b = 0; b < band.Count && first == total; b++)
        {
            chords.VisitInterface(band[b], (_, _) => first = before + b);
        }

        for (long b = chords.Mesh.Partition.Gather(first).Min(); b < before + band.Count; b += step)
        {
            if (b >= before)
            {
                yield return band[(int)(b - before)];
            }
        }
    }

    /// <summary>The extremes of β⁻/β⁺ over some points, and the sums for the geometric means.</summary>
    private readonly record struct Ratios((double Ratio, Point Place) Most, (double Ratio, Point Place) Least, double LogMinus, double LogPlus, int Count)
    {
        public static Ratios None => new((0, default), (double.PositiveInfinity, default), 0, 0, 0);

        public static Ratios At(Point place, Formulas formulas)
        {
            double minus = formulas.Coefficient(Side.Minus, place).Mean, plus = formulas.Coefficient(Side.Plus, place).Mean;
            return new((minus / plus, place), (minus / plus, place), Math.Log(minus), Math.Log(plus), 1);
        }

        public static Ratios operator +(Ratios a, Ratios b) => new(
            b.Most.Ratio > a.Most.Ratio ? b.Most : a.Most, b.Least.Ratio < a.Least.Ratio ? b.Least : a.Least,
            a.LogMinus + b.LogMinus, a.LogPlus + b.LogPlus, a.Count + b.Count);
    }
}
