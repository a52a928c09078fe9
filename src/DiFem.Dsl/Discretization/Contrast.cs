using DiFem.Cutting;
using DiFem.Evaluation;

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
        (double Ratio, Point Place) most = (0, default), least = (double.PositiveInfinity, default);
        double logMinus = 0, logPlus = 0;
        int count = 0, step = chords.Band.Length / MaxSamples + 1;
        bool uniform = formulas.IsUniform(Side.Minus) && formulas.IsUniform(Side.Plus);
        Action<Point, InterfacePoint> compare = (origin, point) =>
        {
            Point place = origin + point.Offset;
            double minus = formulas.Coefficient(Side.Minus, place).Mean, plus = formulas.Coefficient(Side.Plus, place).Mean;
            most = minus / plus > most.Ratio ? (minus / plus, place) : most;
            least = minus / plus < least.Ratio ? (minus / plus, place) : least;
            (logMinus, logPlus, count) = (logMinus + Math.Log(minus), logPlus + Math.Log(plus), count + 1);
        };
        for (int b = 0; b < chords.Band.Length && !(uniform && count > 0); b += count == 0 ? 1 : step)
        {
            chords.VisitInterface(chords.Band[b], compare);
        }

        if (count == 0)
        {
            // With one material the conforming form is the cheaper one.
            var present = (Side)chords.Kinds[0];
            double beta = formulas.Coefficient(present, chords.Mesh.Shape(0).Centroid).Mean;
            return new(chosen ?? present.Other(), beta, beta);
        }

        if (most.Ratio > SafeRatio && least.Ratio < 1 / SafeRatio)
        {
            warnings.Add(FormattableString.Invariant(
                $"The ratio of the Minus coefficient to the Plus one runs from {least.Ratio:G3} at {least.Place} to {most.Ratio:G3} at {most.Place}, so neither choice of mixed side is safe: gradients on the mixed side may be inaccurate where it is the stiffer. Check them by refining."));
        }

        return new(chosen ?? (most.Ratio * least.Ratio <= 1 ? Side.Minus : Side.Plus), Math.Exp(logMinus / count), Math.Exp(logPlus / count));
    }
}
