using DiFem.Evaluation;
using DiFem.Evaluation.Data;
using DiFem.Evaluation.Spatial;
using DiFem.Runtime;

namespace DiFem.Discretization.Spatial;

/// <summary>
/// Refuses an exact solution that breaks the conditions between two materials, with the parameters it now has.
/// </summary>
internal static class SpatialExactCheck
{
    private const int Samples = 64;

    // A mismatch counts from this share of the largest value or flux. A normal by differences is good to far less.
    private const double Tolerance = 1e-4;

    /// <param name="formulas">The problem.</param>
    /// <param name="surfaces">Triangles between materials, whose corners are on the true surfaces.</param>
    /// <exception cref="InvalidProblemException">The solution breaks them at most of the points.</exception>
    public static void Run(SpatialFormulas formulas, IEnumerable<(Patch Patch, int Material, int Beyond)> surfaces)
    {
        var between = surfaces.Where(own => own.Material < own.Beyond
            && formulas[own.Material].Exact is not null && formulas[own.Beyond].Exact is not null);
        foreach (var pair in between.GroupBy(own => (own.Material, own.Beyond), own => own.Patch))
        {
            (int own, int other) = pair.Key;
            Patch[] patches = [.. pair];
            IEnumerable<Patch> samples = DataSite.Spread(patches.Length, Samples).Select(k => patches[k]);
            Mismatch[] found = [.. samples.Select(patch => At(formulas, own, other, patch))];
            Require(found.Select(at => (at.Value, at.ValueSize, at.Place)), "jump in u", "[ValueJump]");
            Require(found.Select(at => (at.Flux, at.FluxSize, at.Place)), "jump in the flux", "[FluxJump]");

            // Near an edge of a solid the normal is not to be had, so one point alone proves nothing.
            void Require(IEnumerable<(double Miss, double Size, Point3 Place)> misses, string what, string remedy)
            {
                double least = Tolerance * misses.Max(miss => miss.Size);
                if (2 * misses.Count(miss => Math.Abs(miss.Miss) > least) > found.Length)
                {
                    (double miss, _, Point3 place) = misses.MaxBy(at => Math.Abs(at.Miss));
                    throw ProblemErrors.Problem(
                        $"The exact solution of {formulas.Problem.Name} has a {what} between",
                        $"\"{formulas[own].Name}\" and \"{formulas[other].Name}\"",
                        $"that is {miss:G3} off the conditions at {place}. Correct it, or put",
                        $"{remedy} on the class to derive the jump from it.");
                }
            }
        }
    }

    private static Mismatch At(SpatialFormulas formulas, int own, int other, Patch patch)
    {
        Point3 place = patch.Corners[0];
        double size = formulas.Domain.Size.Largest;
        Point3 normal = formulas.Regions.NormalAt(place, patch.Normal);
        (double inner, Point3 innerSlope) = formulas.Exact(own, place);
        (double outer, Point3 outerSlope) = formulas.Exact(other, place);
        Point3 innerFlux = formulas.Coefficient(own, place).Times(innerSlope);
        Point3 outerFlux = formulas.Coefficient(other, place).Times(outerSlope);
        Contact? contact = formulas.Between(own, other);
        Jumps jumps = contact is null ? default : formulas.Interface(contact.Value, own, place, normal);
        return new(
            outer - inner + jumps.TraceOffset - jumps.Resistance * innerFlux.Dot(normal),
            Math.Abs(inner) + Math.Abs(outer) + size * (innerSlope.Length + outerSlope.Length),
            (outerFlux - innerFlux).Dot(normal) - jumps.Flux,
            innerFlux.Length + outerFlux.Length,
            place);
    }

    private readonly record struct Mismatch(double Value, double ValueSize, double Flux, double FluxSize, Point3 Place);
}
