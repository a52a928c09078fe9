using DiFem.Execution;
using DiFem.Runtime;

namespace DiFem.Estimation;

/// <summary>A trial with the measures of its own error, from which follow the ranges of all that it gives.</summary>
internal sealed class Bounded
{
    /// <summary>Sums of so many rounded terms are good to this share of their size.</summary>
    public const double Rounding = 1e-11;

    // The lunes' terms are right to first order. This share of their sizes stands for the higher orders.
    private const double LuneDoubt = 0.5;

    private readonly SolveContext context;
    private readonly double dataError;
    private readonly Terms own;

    /// <param name="trial">The trial.</param>
    /// <param name="dataError">The share of any datum that the mesh's rule misses.</param>
    /// <param name="context">The threads.</param>
    public Bounded(Trial trial, double dataError, SolveContext context)
    {
        this.context = context;
        this.dataError = dataError;
        Trial = trial;
        own = new Pairing(trial, trial).Sum(context);
        Norm = Math.Sqrt(Math.Abs(own.Energy));
        Gap = Math.Sqrt(Math.Abs(own.Gap));
        Slack = Math.Sqrt(own.Slack) + trial.AlgebraicError;
    }

    public Trial Trial { get; }

    /// <summary>The conforming u in the energy norm.</summary>
    public double Norm { get; }

    /// <summary>The distance between the conforming u and the balanced σ.</summary>
    public double Gap { get; }

    /// <summary>How far the two are from meeting their data exactly.</summary>
    public double Slack { get; }

    /// <summary>The energy in the triangles where curves touch.</summary>
    public double AtContacts => own.AtContacts;

    /// <summary>How far the true solution may be from the mean of the two.</summary>
    public double Radius =>
        Gap / 2 + Slack + (Norm > 0 ? (own.Lunes + own.Doubt) / Norm : 0) + (dataError + Rounding) * Norm;

    /// <summary>The range of the reciprocal work of the two true solutions.</summary>
    public Interval With(Bounded other)
    {
        Terms terms = other == this ? own : new Pairing(Trial, other.Trial).Sum(context);
        double centre = terms.Energy + terms.Rest - terms.Gap / 2;
        double proved = Gap * other.Gap / 2 + Slack * other.Gap + other.Slack * Gap + Slack * other.Slack;
        double estimated = LuneDoubt * terms.Lunes + terms.Doubt + (2 * dataError + Rounding) * Norm * other.Norm;
        return new(centre - proved - estimated, centre + proved + estimated);
    }

    /// <summary>
    /// A range of the energy, cut to what the sphere allows. That is much less if the trial is exact.
    /// </summary>
    public Interval Narrowed(Interval energy)
    {
        double least = Math.Max(Norm - 2 * Radius, 0);
        double most = Norm + 2 * Radius;
        return new(Math.Max(energy.Lower, least * least), Math.Min(energy.Upper, most * most));
    }

    /// <summary>
    /// Adds each background triangle's share in the half-width of the range with itself, times a weight.
    /// </summary>
    public void AddShares(double weight, double[] shares)
    {
        double slackWeight = Slack > 0 ? 1 + 2 * Gap / Slack : 0;
        new Pairing(Trial, Trial).Sum(context, (parent, terms) => shares[parent] += weight
            * (Math.Abs(terms.Gap) / 2 + slackWeight * terms.Slack + LuneDoubt * Math.Abs(terms.Lunes) + terms.Doubt));
    }
}
