using DiFem.Evaluation;
using DiFem.Evaluation.Spatial;
using DiFem.Results.Spatial;
using DiFem.Runtime;

namespace DiFem;

/// <summary>
/// A solved problem in three dimensions. It is immutable and thread-safe, and does not change when the problem object
/// later does.
/// </summary>
public sealed partial class Solution3D
{
    // A point may be outside the box by this share of its size, as rounding may put it there.
    private const double Slack = 1e-9;

    private readonly SpatialFormulas formulas;
    private readonly Dictionary<string, int> indices;
    private readonly Lazy<FieldTotals> totals;
    private readonly Lazy<SolutionErrors> errors;

    /// <param name="formulas">The problem.</param>
    /// <param name="field">Its solution.</param>
    /// <param name="fluxes">The outward flux through each wall and then each hole.</param>
    /// <param name="report">What the solve did.</param>
    internal Solution3D(
        SpatialFormulas formulas, ISpatialField field, IReadOnlyDictionary<string, double> fluxes, SolveReport report)
    {
        this.formulas = formulas;
        Field = field;
        BoundaryFluxes = fluxes;
        Report = report;
        indices = Problem.Materials.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        totals = new(field.Totals);
        errors = new(MeasureErrors);
    }

    /// <summary>What the solve did, and its warnings.</summary>
    public SolveReport Report { get; }

    /// <summary>∫β∇u·∇u over all materials.</summary>
    public double Energy => Totals.Energy;

    /// <summary>The area of the discrete interfaces between materials.</summary>
    public double InterfaceArea => Totals.InterfaceArea;

    internal ISpatialField Field { get; }

    internal ProblemStatement Problem => formulas.Problem;

    internal SpatialFormulas Formulas => formulas;

    internal Box3D Domain => formulas.Domain;

    /// <summary>The outward flux through each wall, and then through each hole.</summary>
    internal IReadOnlyDictionary<string, double> BoundaryFluxes { get; }

    internal FieldTotals Totals => totals.Value;

    /// <summary>Whether <see cref="Errors"/> has an exact solution to compare with.</summary>
    internal bool HasErrors => Problem.HasExact && !formulas.Unforced;

    /// <summary>u at a point.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the domain, or in a hole.</exception>
    public double Value(double x, double y, double z) => Probe(new(x, y, z), null).Value;

    /// <summary>u at a point on the interface, as the limit from one side.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside, or over a cell from that side.</exception>
    /// <exception cref="InvalidOperationException">The class has no <c>[LevelSet]</c>, and so no sides.</exception>
    public double Value(double x, double y, double z, Side side) => Probe(new(x, y, z), formulas.IndexOf(side)).Value;

    /// <summary>u at a point on an interface, as the limit from one material.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside, or over a cell from it.</exception>
    /// <exception cref="ArgumentException">The problem has no material of that name.</exception>
    public double Value(double x, double y, double z, string material) =>
        Probe(new(x, y, z), IndexOfSolid(material)).Value;

    /// <summary>∇u at a point.</summary>
    /// <inheritdoc cref="Value(double, double, double)" path="/exception"/>
    public (double X, double Y, double Z) Gradient(double x, double y, double z) =>
        Triple(Probe(new(x, y, z), null).Gradient);

    /// <summary>∇u at a point on the interface, as the limit from one side.</summary>
    /// <inheritdoc cref="Value(double, double, double, Side)" path="/exception"/>
    public (double X, double Y, double Z) Gradient(double x, double y, double z, Side side) =>
        Triple(Probe(new(x, y, z), formulas.IndexOf(side)).Gradient);

    /// <summary>∇u at a point on an interface, as the limit from one material.</summary>
    /// <inheritdoc cref="Value(double, double, double, string)" path="/exception"/>
    public (double X, double Y, double Z) Gradient(double x, double y, double z, string material) =>
        Triple(Probe(new(x, y, z), IndexOfSolid(material)).Gradient);

    /// <summary>−β∇u at a point.</summary>
    /// <inheritdoc cref="Value(double, double, double)" path="/exception"/>
    public (double X, double Y, double Z) Flux(double x, double y, double z) => Triple(Probe(new(x, y, z), null).Flux);

    /// <summary>−β∇u at a point on the interface, as the limit from one side.</summary>
    /// <inheritdoc cref="Value(double, double, double, Side)" path="/exception"/>
    public (double X, double Y, double Z) Flux(double x, double y, double z, Side side) =>
        Triple(Probe(new(x, y, z), formulas.IndexOf(side)).Flux);

    /// <summary>−β∇u at a point on an interface, as the limit from one material.</summary>
    /// <inheritdoc cref="Value(double, double, double, string)" path="/exception"/>
    public (double X, double Y, double Z) Flux(double x, double y, double z, string material) =>
        Triple(Probe(new(x, y, z), IndexOfSolid(material)).Flux);

    /// <summary>The name of the material at a point.</summary>
    /// <inheritdoc cref="Value(double, double, double)" path="/exception"/>
    public string MaterialAt(double x, double y, double z) => formulas[SolidAt(InBox(new(x, y, z)))].Name;

    /// <summary>
    /// The integral of −β ∂u/∂n over a wall or a hole's surface: what leaves the materials there. It is conservative:
    /// over all of them it equals ∫f less the integral of the flux jump, to the solver's tolerance.
    /// </summary>
    /// <exception cref="ArgumentException">There is no wall or hole of that name.</exception>
    public double BoundaryFlux(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return BoundaryFluxes.TryGetValue(name, out double flux)
            ? flux
            : throw NoSuch("boundary", name, BoundaryFluxes.Keys);
    }

    /// <summary>The size of a material, a wall or a hole's surface, and the mean and extremes of u on it.</summary>
    /// <exception cref="ArgumentException">There is no material, hole or wall of that name.</exception>
    public FieldSummary Over(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        bool isKnown = indices.TryGetValue(name, out int index);
        if (!isKnown && !Surface.WallNames.Contains(name))
        {
            throw NoSuch("material or boundary", name, [.. indices.Keys, .. Surface.WallNames]);
        }

        bool isSolid = isKnown && !formulas.IsHole(index);
        Tally tally = isSolid ? Totals.Materials[index] : Totals.Boundaries.GetValueOrDefault(name, Tally.Empty);
        return tally.Measure > 0
            ? new(tally.Measure, tally.Integral / tally.Measure, tally.Min, tally.Max)
            : new(0, double.NaN, double.NaN, double.NaN);
    }

    /// <summary>The volume of one side, up to the discrete interface.</summary>
    /// <exception cref="InvalidOperationException">The class has no <c>[LevelSet]</c>, and so no sides.</exception>
    public double Volume(Side side) => Totals.Materials[formulas.IndexOf(side)].Measure;

    /// <summary>
    /// The error against the exact solution. If u is known only up to a constant, the means are matched first.
    /// </summary>
    /// <exception cref="InvalidOperationException">There is no exact solution, or the cell is periodic.</exception>
    public SolutionErrors Errors()
    {
        if (!Problem.HasExact)
        {
            throw ProblemErrors.NoExact(Problem.Name);
        }

        return HasErrors
            ? errors.Value
            : throw new InvalidOperationException("The exact solution is not that of the periodic cell.");
    }

    /// <summary>The index of a material or a hole.</summary>
    internal int IndexOf(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return indices.TryGetValue(name, out int index) ? index : throw NoSuch("material", name, indices.Keys);
    }

    private static (double, double, double) Triple(Point3 vector) => (vector.X, vector.Y, vector.Z);

    private static ErrorNorms Norms(SquaredErrors squares) => new(
        Math.Sqrt(squares.L2),
        Math.Sqrt(squares.Gradient),
        Math.Sqrt(squares.ExactL2),
        Math.Sqrt(squares.ExactGradient));

    private ArgumentException NoSuch(string kind, string name, IEnumerable<string> known) =>
        new($"{Problem.Name} has no {kind} \"{name}\". It has {ProblemErrors.Quoted(known)}.", nameof(name));

    private int IndexOfSolid(string material)
    {
        int index = IndexOf(material);
        return formulas.IsHole(index)
            ? throw new ArgumentException($"\"{material}\" is a hole, where there is no solution.", nameof(material))
            : index;
    }

    private Point3 InBox(Point3 point)
    {
        Point3 nearest = Domain.Clamp(point);
        return (nearest - point).Length <= Slack * Domain.Size.Largest
            ? nearest
            : throw new ArgumentOutOfRangeException(
                nameof(point), $"The point {point} is outside the domain {Domain.Text}.");
    }

    private int SolidAt(Point3 point)
    {
        int material = Field.MaterialAt(point);
        return formulas.IsHole(material)
            ? throw new ArgumentOutOfRangeException(
                nameof(point), $"The point {point} is outside the domain, in the hole \"{formulas[material].Name}\".")
            : material;
    }

    private PointSample Probe(Point3 point, int? wanted)
    {
        point = InBox(point);
        int material = wanted ?? SolidAt(point);
        if (Field.Sample(point, material) is { } sample)
        {
            return sample;
        }

        string name = Problem.HasSides ? $"the {(Side)material} side" : $"\"{formulas[material].Name}\"";
        throw new ArgumentOutOfRangeException(nameof(point), $"The point {point} is not on or next to {name}.");
    }

    private SolutionErrors MeasureErrors()
    {
        SquaredErrors[] squares = Field.Errors();
        var byName = indices
            .Where(entry => !formulas.IsHole(entry.Value))
            .ToDictionary(entry => entry.Key, entry => Norms(squares[entry.Value]));

        // No piece in 3D has a value that needs post-processing.
        return new(byName, Norms(squares.Aggregate((a, b) => a + b)), mixedRawL2: 0, Problem.HasSides);
    }
}
