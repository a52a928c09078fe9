using System.Collections.Concurrent;
using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Results;

namespace DiFem;

/// <summary>
/// A solved problem. It is immutable and thread-safe, and does not change when the problem object later does. In an
/// axisymmetric problem its measures, fluxes and energy are for the whole revolution.
/// </summary>
public sealed partial class Solution
{
    private readonly FieldView view;
    private readonly PointMaterial materials;
    private readonly PieceLocator pieces;
    private readonly Lazy<double> energy;
    private readonly Lazy<double> interfaceLength;
    private readonly Lazy<SolutionErrors> errors;
    private readonly Lazy<Dictionary<string, int>> indices;
    private readonly ConcurrentDictionary<string, Tally> tallies = [];

    /// <param name="field">The solution on each piece.</param>
    /// <param name="fluxes">The outward flux through each named boundary and hole.</param>
    /// <param name="report">What the solve did.</param>
    /// <param name="bounds">Gives the ranges of the results.</param>
    /// <param name="knownEnergy">The energy, if it is known better than the pieces give it.</param>
    internal Solution(
        DiscreteField field,
        IReadOnlyDictionary<string, double> fluxes,
        SolveReport report,
        IErrorBounds bounds,
        double? knownEnergy = null)
    {
        Bounds = bounds;
        Discrete = field;
        BoundaryFluxes = fluxes;
        Report = report;
        view = new(field);
        materials = new(field);
        pieces = new(field, materials);
        energy = new(() => knownEnergy ?? field.Energy());
        interfaceLength = new(field.InterfaceMeasure);
        errors = new(() => ErrorIntegrals.Measure(field));
        indices = new(() => Formulas.Problem.Materials.Index().ToDictionary(m => m.Item.Name, m => m.Index));
    }

    /// <summary>What the solve did, and its warnings.</summary>
    public SolveReport Report { get; }

    /// <summary>∫β∇u·∇u over all materials.</summary>
    public double Energy => energy.Value;

    /// <summary>The length of the interfaces between materials: of the chords at order 1, else the curves.</summary>
    public double InterfaceLength => interfaceLength.Value;

    /// <summary>The solution for files and pictures.</summary>
    internal IField Field => view;

    internal DiscreteField Discrete { get; }

    internal IErrorBounds Bounds { get; }

    /// <summary>The outward flux through each named boundary, in the mesh's order, then through each hole.</summary>
    internal IReadOnlyDictionary<string, double> BoundaryFluxes { get; }

    /// <summary>Whether the class has one level set, and so two sides.</summary>
    internal bool HasSides => Formulas.Problem.HasSides;

    /// <summary>The materials and holes that take up any of the mesh, in the problem's order.</summary>
    internal IEnumerable<(string Name, bool IsHole, double Measure)> Regions => Formulas.Problem.Materials
        .Select((material, index) => (material.Name, material.IsHole, Measure: Discrete.Measure(index)))
        .Where(region => region.Measure > 0);

    /// <summary>Whether <see cref="Errors"/> has an exact solution to compare with.</summary>
    internal bool HasErrors => Discrete.HasErrors;

    private Formulas Formulas => Discrete.Formulas;

    /// <summary>u at a point. On an interface across which it is continuous, it is the more accurate side's.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the domain, or in a hole.</exception>
    public double Value(double x, double y) => Probe(new(x, y), forValue: true).Value;

    /// <summary>u at a point on the interface, as the limit from one side.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The point is outside the domain, or over a cell from that side.
    /// </exception>
    /// <exception cref="InvalidOperationException">The class has no <c>[LevelSet]</c>, and so no sides.</exception>
    public double Value(double x, double y, Side side) => Probe(new(x, y), Formulas.IndexOf(side)).Value;

    /// <summary>u at a point on an interface, as the limit from one material.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The point is outside the domain, or over a cell from that material.
    /// </exception>
    /// <exception cref="ArgumentException">The problem has no material of that name.</exception>
    public double Value(double x, double y, string material) => Probe(new(x, y), IndexOfSolid(material)).Value;

    /// <summary>∇u at a point.</summary>
    /// <inheritdoc cref="Value(double, double)" path="/exception"/>
    public (double X, double Y) Gradient(double x, double y) => Pair(Probe(new(x, y), forValue: false).Gradient);

    /// <summary>∇u at a point on the interface, as the limit from one side.</summary>
    /// <inheritdoc cref="Value(double, double, Side)" path="/exception"/>
    public (double X, double Y) Gradient(double x, double y, Side side) =>
        Pair(Probe(new(x, y), Formulas.IndexOf(side)).Gradient);

    /// <summary>∇u at a point on an interface, as the limit from one material.</summary>
    /// <inheritdoc cref="Value(double, double, string)" path="/exception"/>
    public (double X, double Y) Gradient(double x, double y, string material) =>
        Pair(Probe(new(x, y), IndexOfSolid(material)).Gradient);

    /// <summary>−β∇u at a point.</summary>
    /// <inheritdoc cref="Value(double, double)" path="/exception"/>
    public (double X, double Y) Flux(double x, double y) => FluxOf(Probe(new(x, y), forValue: false));

    /// <summary>−β∇u at a point on the interface, as the limit from one side.</summary>
    /// <inheritdoc cref="Value(double, double, Side)" path="/exception"/>
    public (double X, double Y) Flux(double x, double y, Side side) => FluxOf(Probe(new(x, y), Formulas.IndexOf(side)));

    /// <summary>−β∇u at a point on an interface, as the limit from one material.</summary>
    /// <inheritdoc cref="Value(double, double, string)" path="/exception"/>
    public (double X, double Y) Flux(double x, double y, string material) =>
        FluxOf(Probe(new(x, y), IndexOfSolid(material)));

    /// <summary>The name of the material at a point.</summary>
    /// <inheritdoc cref="Value(double, double)" path="/exception"/>
    public string MaterialAt(double x, double y) => Formulas[materials.Find(new(x, y), forValue: false)].Name;

    /// <summary>
    /// The integral of −β ∂u/∂n over a named boundary or a hole's outline: what leaves the materials there. It is
    /// conservative: over all of them it equals ∫f less the integral of the flux jump, to the solver's tolerance.
    /// </summary>
    /// <exception cref="ArgumentException">There is no boundary or hole of that name.</exception>
    public double BoundaryFlux(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (!BoundaryFluxes.TryGetValue(name, out double flux))
        {
            string known = ProblemErrors.KnownBoundaries(BoundaryFluxes.Keys);
            throw new ArgumentException($"The mesh has no boundary \"{name}\". {known}", nameof(name));
        }

        return flux;
    }

    /// <summary>The size of a material, a boundary or a hole's outline, and the mean and extremes of u on it.</summary>
    /// <exception cref="ArgumentException">There is no material, hole or boundary of that name.</exception>
    public FieldSummary Over(string name) => TallyOver(name).Summary;

    /// <summary>The area of one side, up to the discrete interface.</summary>
    /// <exception cref="InvalidOperationException">The class has no <c>[LevelSet]</c>, and so no sides.</exception>
    public double Area(Side side) => Discrete.Measure(Formulas.IndexOf(side));

    /// <summary>The error against the exact solution. If u is known up to a constant, the means are matched.</summary>
    /// <exception cref="InvalidOperationException">There is no exact solution, or this is a periodic cell.</exception>
    public SolutionErrors Errors()
    {
        if (!Discrete.Census.HasExact)
        {
            throw ProblemErrors.NoExact(Formulas.Problem.Name);
        }

        if (!HasErrors)
        {
            throw new InvalidOperationException("The exact solution is not that of the periodic cell.");
        }

        return errors.Value;
    }

    /// <summary>
    /// Ranges that hold the exact problem's energy and fluxes, and a bound on this solution's error. It takes two more
    /// solves, one too stiff and one too soft, and needs no exact solution.
    /// </summary>
    /// <exception cref="DiFemException">No range can be trusted; the message says why.</exception>
    /// <exception cref="NotSupportedException">The solution is a cluster's.</exception>
    public ErrorEstimate Estimate() => Bounds.Estimate(this, CancellationToken.None);

    internal Solution With(SolveReport report, IErrorBounds bounds) =>
        new(Discrete, BoundaryFluxes, report, bounds, energy.IsValueCreated || !Discrete.IsNodal ? Energy : null);

    /// <summary>As <see cref="Over"/>, with the places of the extremes.</summary>
    internal Tally TallyOver(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return tallies.GetOrAdd(name, Summarise);
    }

    /// <summary>The index of a material or a hole.</summary>
    internal int IndexOf(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        Dictionary<string, int> known = indices.Value;
        return known.TryGetValue(name, out int index) ? index : throw NoSuch("material", name, known.Keys);
    }

    /// <summary>
    /// Works out every total but the errors. Each is summed across the processes when first asked for, and kept. Asking
    /// now, in step, means that a process which asks alone later does not wait for ever.
    /// </summary>
    internal void EvaluateTotals()
    {
        Discrete.EvaluateTotals();
        view.EvaluateTotals();
        _ = Energy;
        _ = InterfaceLength;
    }

    private static (double, double) Pair(Point vector) => (vector.X, vector.Y);

    private ArgumentException NoSuch(string kind, string name, IEnumerable<string> known) =>
        new($"{Formulas.Problem.Name} has no {kind} \"{name}\". It has {ProblemErrors.Quoted(known)}.", nameof(name));

    private int IndexOfSolid(string material)
    {
        int index = IndexOf(material);
        return Formulas.IsHole(index)
            ? throw new ArgumentException($"\"{material}\" is a hole, where there is no solution.", nameof(material))
            : index;
    }

    private Tally Summarise(string name)
    {
        Summaries summaries = new(Discrete);
        if (indices.Value.TryGetValue(name, out int index))
        {
            return Formulas.IsHole(index)
                ? summaries.OverBoundary(site => site == Site.Hole(index))
                : summaries.OverMaterial(index);
        }

        if (!Discrete.Mesh.BoundaryNames.TryGetValue(name, out int[]? edges))
        {
            throw NoSuch("material or boundary", name, [.. indices.Value.Keys, .. Discrete.Mesh.BoundaryNames.Keys]);
        }

        return summaries.OverBoundary(edges.Select(Site.Wall).ToHashSet().Contains);
    }

    /// <summary>Where the mesh has lost the true material, the piece that it has there answers.</summary>
    private Reading Probe(Point point, bool forValue)
    {
        int material = materials.Find(point, forValue);
        return pieces.Find(point, material) is var (piece, place)
            ? Read(piece, place)
            : Probe(point, materials.OnMesh(point));
    }

    private Reading Probe(Point point, int material)
    {
        if (pieces.Find(point, material) is var (piece, place) && !piece.IsVoid)
        {
            return Read(piece, place);
        }

        string name = HasSides ? $"the {(Side)material} side" : $"\"{Formulas[material].Name}\"";
        string fault = Formulas.IsHole(material)
            ? $"is outside the domain, in the hole {name}"
            : $"is not on or next to {name}";
        throw new ArgumentOutOfRangeException(nameof(point), $"The point {point} {fault}.");
    }

    private Reading Read(in Piece piece, Point place)
    {
        Triangle shape = Discrete.Mesh.Shape(piece.Triangle);
        (double value, Point gradient) = Discrete.Solution(piece).At(place - shape.Origin);
        return new(piece, place, piece.Shape == PieceShape.Fragment ? pieces.MeanValue(piece, place) : value, gradient);
    }

    private (double, double) FluxOf(Reading reading)
    {
        Triangle shape = Discrete.Mesh.Shape(reading.Piece.Triangle);
        return Pair(-Discrete.Coefficient(reading.Piece, shape, reading.Place - shape.Origin).Times(reading.Gradient));
    }

    private readonly record struct Reading(Piece Piece, Point Place, double Value, Point Gradient);
}
