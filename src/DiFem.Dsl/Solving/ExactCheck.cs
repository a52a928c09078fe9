using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;

namespace DiFem.Solving;

/// <summary>Checks that the exact solution meets the declared interface conditions, at a spread of crossings.</summary>
internal static class ExactCheck
{
    private const int MaxSamples = 128;

    public static void Run(CutMesh chords, Formulas formulas)
    {
        if (!formulas.Problem.HasExact || formulas.Unforced)
        {
            return;
        }

        List<Sample> samples = [];
        ArraySegment<int> band = chords.Mesh.Partition.Own(chords.Band);
        for (int b = 0; b < band.Count; b += samples.Count == 0 ? 1 : band.Count / MaxSamples + 1)
        {
            double size = chords.Mesh.Shape(band[b]).Diameter;
            chords.VisitInterface(band[b], (origin, point) =>
            {
                if (Measure(formulas, chords.Mesh, origin + point.Offset, point.Normal.Unit, size) is { } sample)
                {
                    samples.Add(sample);
                }
            });
        }

        samples = [.. chords.Mesh.Partition.Gather(samples.ToArray())];

        // Data and opaque code only approximate the curve that the user had in mind.
        double tolerance = formulas.LevelSet.IsData ? 0.1 : formulas.LevelSet.IsOpaque ? 1e-2 : 1e-5;
        Require(formulas, samples.ConvertAll(sample => (sample.Place, sample.Value)), tolerance, "u", "[ValueJump]");
        Require(formulas, samples.ConvertAll(sample => (sample.Place, sample.Flux)), tolerance, "the flux β ∂u/∂n", "[FluxJump]");
    }

    private static void Require(Formulas formulas, List<(Point Place, Jump Jump)> samples, double tolerance, string what, string attribute)
    {
        double scale = samples.Count == 0 ? 0 : samples.Max(sample => sample.Jump.Scale);
        var broken = samples.FindAll(sample => Math.Abs(sample.Jump.Found - sample.Jump.Declared) > tolerance * scale + sample.Jump.Noise);

        // A few samples may sit on corners, where there is no normal.
        if (broken.Count > 1 + samples.Count / 50)
        {
            (Point place, Jump jump) = broken.MaxBy(sample => Math.Abs(sample.Jump.Found - sample.Jump.Declared));
            string members = string.Join("' and '", new[] { formulas.Problem.Minus.Exact!.Member, formulas.Problem.Plus.Exact!.Member }.Distinct());
            throw ProblemErrors.Problem(
                $"The exact solution '{members}' of {formulas.Problem.Name} breaks the interface conditions:",
                $"at {place} {what} jumps by {jump.Found:G6} where the problem says {jump.Declared:G6}. Correct it,",
                $"or put {attribute} on the class to derive the jump.");
        }
    }

    /// <summary>Moves a point of a chord onto the curve, and takes each side's limit there.</summary>
    private static Sample? Measure(Formulas formulas, Triangulation mesh, Point near, Point across, double size)
    {
        LevelSet levelSet = formulas.LevelSet;
        Point from = near - 0.25 * size * across, to = near + 0.25 * size * across;
        if (!(levelSet.At(from) < 0 && levelSet.At(to) >= 0) || mesh.Locate(from) < 0 || mesh.Locate(to) < 0)
        {
            return null;
        }

        Point place = from + RootFinder.Between(levelSet, from, to, Side.Minus, size) * (to - from), normal = levelSet.Normal(place, size);
        if (!(normal.Dot(across) > 0))
        {
            return null;
        }

        double step = Math.Max(1e-8 * size, 8 * mesh.Rounding);
        var minus = Limit(Side.Minus, -step);
        var plus = Limit(Side.Plus, step);
        Jumps declared = formulas.Interface(place, normal);
        double length = Math.Max(size, 0.1 * Math.Max(mesh.Bounds.Width, mesh.Bounds.Height));
        double flux = Math.Max(minus.Size, plus.Size), rise = length * Math.Max(minus.Slope, plus.Slope) + declared.Resistance * minus.Size;

        // What each side changes by over a cell tells how much the step off the curve, or a rounded constant, can matter.
        double bend = (Limit(Side.Minus, -0.2 * size).Size + Limit(Side.Plus, 0.2 * size).Size) * 100 * step / size;
        return new(place,
            new(plus.Value - minus.Value, declared.Value + declared.Resistance * minus.Flux, rise + Math.Abs(declared.Value),
                1e-12 * (Math.Abs(plus.Value) + Math.Abs(minus.Value)) + 8 * rise * step / length),
            new(plus.Flux - minus.Flux, declared.Flux, flux, bend));

        (double Value, double Slope, double Flux, double Size) Limit(Side side, double distance)
        {
            Point point = place + distance * (Math.Abs(distance) > step ? across : normal);
            (double value, Point gradient) = formulas.Exact(side, point);
            Point sigma = formulas.Coefficient(side, point).Times(gradient);
            return (value, gradient.Length, sigma.Dot(normal), double.Hypot(sigma.X, sigma.Y));
        }
    }

    private readonly record struct Jump(double Found, double Declared, double Scale, double Noise);

    private readonly record struct Sample(Point Place, Jump Value, Jump Flux);
}
