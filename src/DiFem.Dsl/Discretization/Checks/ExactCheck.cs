using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Checks;

/// <summary>Checks that the exact solution meets the declared interface conditions, at a spread of points.</summary>
internal sealed class ExactCheck(CutMesh chords, Formulas formulas)
{
    private const int MaxTriangles = 128;

    // The share of its scale by which a jump may be off. Data and opaque code only approximate the curve meant.
    private const double OnFormula = 1e-5, OnOpaque = 1e-2, OnData = 0.1;

    private readonly Triangulation mesh = chords.Mesh;

    public void Run()
    {
        List<Sample> own = [];
        ArraySegment<int> band = mesh.Partition.Own(chords.Band);
        for (int b = 0; b < band.Count; b += own.Count == 0 ? 1 : band.Count / MaxTriangles + 1)
        {
            double size = mesh.Shape(band[b]).Diameter;
            chords.VisitInterfaces(band[b], (first, second, place, normal) =>
            {
                Contact contact = formulas.Between(first, second) ?? new(first, second, null, null, null);
                Point across = contact.Minus == first ? normal.Unit : -normal.Unit;
                if (Measure(contact, place, across, size) is { } sample)
                {
                    own.Add(sample);
                }
            });
        }

        foreach (var pair in mesh.Partition.Gather(own.ToArray()).GroupBy(sample => (sample.Minus, sample.Plus)))
        {
            Require([.. pair], sample => sample.Value, "u", "[ValueJump]");
            Require([.. pair], sample => sample.Flux, "the flux β ∂u/∂n", "[FluxJump]");
        }
    }

    private void Require(Sample[] samples, Func<Sample, Jump> jumpOf, string what, string attribute)
    {
        double scale = samples.Max(sample => jumpOf(sample).Scale);
        Sample[] broken = Array.FindAll(
            samples, sample => jumpOf(sample).Miss > sample.Tolerance * scale + jumpOf(sample).Noise);

        // A few samples may sit on corners, where there is no normal.
        if (broken.Length <= 1 + samples.Length / 50)
        {
            return;
        }

        Sample worst = broken.MaxBy(sample => jumpOf(sample).Miss);
        string[] members = [formulas[worst.Minus].Exact!.Member, formulas[worst.Plus].Exact!.Member];
        throw ProblemErrors.Problem(
            $"The exact solution '{string.Join("' and '", members.Distinct())}' of {formulas.Problem.Name} breaks the",
            $"interface conditions: at {worst.Place} {what} jumps by {jumpOf(worst).Found:G6} where the problem says",
            $"{jumpOf(worst).Declared:G6}. Correct it, or put {attribute} on the class to derive the jump.");
    }

    /// <summary>Moves a point of a chord onto the true interface, if the two materials meet simply there.</summary>
    private (Point Place, Point Normal, double Tolerance)? OnInterface(
        in Contact contact, Point near, Point across, double size)
    {
        RegionMap regions = formulas.Regions;
        Point from = near - 0.25 * size * across;
        Point to = near + 0.25 * size * across;
        bool inMesh = mesh.Locate(from) >= 0 && mesh.Locate(to) >= 0;
        if (!inMesh || regions.MaterialAt(from) != contact.Minus || regions.MaterialAt(to) != contact.Plus)
        {
            return null;
        }

        int layer = Math.Max(regions.LayerAt(from), regions.LayerAt(to));
        if (regions.Layers[layer] is LabelLayer)
        {
            return (near, across, OnData);
        }

        LevelSet levelSet = regions.LevelSet(layer);
        Side first = levelSet.SideAt(from);
        Point place = from + RootFinder.Between(levelSet, from, to, first, size) * (to - from);
        Point normal = -first.Sign() * levelSet.Normal(place, size);
        Point step = Step(size) * normal;
        bool simple = normal.Dot(across) > 0
            && regions.MaterialAt(place - step) == contact.Minus && regions.MaterialAt(place + step) == contact.Plus;
        double tolerance = levelSet.Field switch
        {
            FormulaField { IsOpaque: true } => OnOpaque,
            FormulaField or Shape => OnFormula,
            _ => OnData,
        };
        return simple ? (place, normal, tolerance) : null;
    }

    /// <summary>How far off the interface each side's limit is taken.</summary>
    private double Step(double size) => Math.Max(1e-8 * size, 8 * mesh.Rounding);

    private Sample? Measure(in Contact contact, Point near, Point across, double size)
    {
        if (OnInterface(contact, near, across, size) is not var (place, normal, tolerance))
        {
            return null;
        }

        double step = Step(size);
        State minus = StateAt(contact.Minus, place - step * normal, normal);
        State plus = StateAt(contact.Plus, place + step * normal, normal);
        bool declares = formulas.Between(contact.Minus, contact.Plus) is not null;
        Jumps declared = declares ? formulas.Interface(contact, contact.Minus, place, normal) : default;

        // A jump in u is measured against what u rises by over a tenth of the domain.
        double length = Math.Max(size, 0.1 * Math.Max(mesh.Bounds.Width, mesh.Bounds.Height));
        double rise = length * Math.Max(minus.Slope, plus.Slope) + declared.Resistance * minus.FluxSize;
        double valueNoise = 1e-12 * (Math.Abs(plus.Value) + Math.Abs(minus.Value)) + 8 * rise * step / length;
        double valueJump = declared.Value + declared.Resistance * minus.NormalFlux;
        Jump value = new(plus.Value - minus.Value, valueJump, rise + Math.Abs(declared.Value), valueNoise);

        // The flux a little way off tells how much the step off the curve, or a rounded constant, can matter.
        Point reach = 0.2 * size * across;
        double nearby = StateAt(contact.Minus, place - reach, normal).FluxSize
            + StateAt(contact.Plus, place + reach, normal).FluxSize;
        double fluxScale = Math.Max(minus.FluxSize, plus.FluxSize);
        Jump flux = new(plus.NormalFlux - minus.NormalFlux, declared.Flux, fluxScale, 100 * nearby * step / size);
        return new(contact.Minus, contact.Plus, place, tolerance, value, flux);
    }

    private State StateAt(int material, Point point, Point normal)
    {
        (double value, Point gradient) = formulas.Exact(material, point);
        Point sigma = formulas.Coefficient(material, point).Times(gradient);
        return new(value, gradient.Length, sigma.Dot(normal), double.Hypot(sigma.X, sigma.Y));
    }

    private readonly record struct State(double Value, double Slope, double NormalFlux, double FluxSize);

    private readonly record struct Jump(double Found, double Declared, double Scale, double Noise)
    {
        public double Miss => Math.Abs(Found - Declared);
    }

    private readonly record struct Sample(int Minus, int Plus, Point Place, double Tolerance, Jump Value, Jump Flux);
}
