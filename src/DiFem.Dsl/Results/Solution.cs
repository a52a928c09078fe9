using DiFem.Discretization;
using DiFem.Results;

namespace DiFem;

/// <summary>A solved problem. It is immutable and thread-safe, and does not change when the problem object later does.</summary>
public sealed partial class Solution
{
    private readonly IReadOnlyDictionary<string, double> fluxes;
    private readonly Lazy<double> energy, interfaceLength, minusArea, plusArea;
    private readonly Lazy<SolutionErrors> errors;

    internal Solution(DiscreteField field, IReadOnlyDictionary<string, double> fluxes, SolveReport report)
    {
        (Field, this.fluxes, Report) = (field, fluxes, report);
        (energy, interfaceLength) = (new(field.Energy), new(field.InterfaceLength));
        (minusArea, plusArea) = (new(() => field.Area(Side.Minus)), new(() => field.Area(Side.Plus)));
        errors = new(() => ErrorIntegrals.Measure(field));
    }

    /// <summary>What the solve did, and its warnings.</summary>
    public SolveReport Report { get; }

    /// <summary>∫β∇u·∇u over both sides.</summary>
    public double Energy => energy.Value;

    /// <summary>The length of the discrete interface: of its chords at order 1, of the curve itself above that.</summary>
    public double InterfaceLength => interfaceLength.Value;

    internal DiscreteField Field { get; }

    /// <summary>The outward flux through each named boundary, in the mesh's order.</summary>
    internal IReadOnlyDictionary<string, double> BoundaryFluxes => fluxes;

    /// <summary>u at a point.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the domain.</exception>
    public double Value(double x, double y) => Sample(new(x, y), null).Value;

    /// <summary>u at a point on the interface, as the limit from one side.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the domain, or over a cell from that side.</exception>
    public double Value(double x, double y, Side side) => Sample(new(x, y), side).Value;

    /// <summary>∇u at a point.</summary>
    /// <inheritdoc cref="Value(double, double)" path="/exception"/>
    public (double X, double Y) Gradient(double x, double y) => Pair(Sample(new(x, y), null).Gradient);

    /// <summary>∇u at a point on the interface, as the limit from one side.</summary>
    /// <inheritdoc cref="Value(double, double, Side)" path="/exception"/>
    public (double X, double Y) Gradient(double x, double y, Side side) => Pair(Sample(new(x, y), side).Gradient);

    /// <summary>−β∇u at a point.</summary>
    /// <inheritdoc cref="Value(double, double)" path="/exception"/>
    public (double X, double Y) Flux(double x, double y) => Pair(FluxAt(new(x, y), null));

    /// <summary>−β∇u at a point on the interface, as the limit from one side.</summary>
    /// <inheritdoc cref="Value(double, double, Side)" path="/exception"/>
    public (double X, double Y) Flux(double x, double y, Side side) => Pair(FluxAt(new(x, y), side));

    /// <summary>
    /// The integral of −β ∂u/∂n over a named boundary: what leaves the domain there. It is conservative: over the whole boundary
    /// it equals ∫f less the integral of the flux jump, to the solver's tolerance.
    /// </summary>
    /// <exception cref="ArgumentException">The mesh has no boundary of that name.</exception>
    public double BoundaryFlux(string name) => fluxes.TryGetValue(name ?? throw new ArgumentNullException(nameof(name)), out double flux) ? flux
        : throw new ArgumentException($"The mesh has no boundary \"{name}\". {BoundaryMap.KnownNames(fluxes.Keys)}", nameof(name));

    /// <summary>The area of one side, up to the discrete interface.</summary>
    public double Area(Side side) => (Checked(side) == Side.Minus ? minusArea : plusArea).Value;

    /// <summary>The error against the exact solution. If u is known only up to a constant, the two means are matched first.</summary>
    /// <exception cref="InvalidOperationException">The problem has no exact solution, or this is the field of a periodic cell.</exception>
    public SolutionErrors Errors()
    {
        Field.Formulas.Problem.RequireExact();
        return Field.Mesh.IsPeriodic ? throw new InvalidOperationException("The exact solution is not that of the periodic cell.") : errors.Value;
    }

    private static (double, double) Pair(Point vector) => (vector.X, vector.Y);

    private static Side Checked(Side side) =>
        side is Side.Minus or Side.Plus ? side : throw new ArgumentOutOfRangeException(nameof(side), side, "A side is Minus or Plus.");

    private (double Value, Point Gradient) Sample(Point point, Side? wanted)
    {
        (int triangle, Side side, Point origin) = PieceLocator.Find(Field, point, wanted is { } given ? Checked(given) : null);
        return Field.Piece(triangle, side).At(point - origin);
    }

    private Point FluxAt(Point point, Side? wanted)
    {
        (int triangle, Side side, Point origin) = PieceLocator.Find(Field, point, wanted is { } given ? Checked(given) : null);
        return -Field.Coefficient(triangle, side, origin, point - origin).Times(Field.Piece(triangle, side).At(point - origin).Gradient);
    }
}
