using DiFem.Cutting;
using DiFem.Meshes;

namespace DiFem.Discretization.Boundaries;

/// <summary>
/// The Dirichlet values of one piece on one edge of a wall. Beyond the piece's own stretch the user's formula belongs
/// to another material, so nodes there are extrapolated.
/// </summary>
internal readonly struct DirichletEdge
{
    // How much extrapolation may magnify rounding.
    private const double MaxMagnification = 1e7;

    private readonly CutMesh cut;
    private readonly BoundaryMap boundary;
    private readonly BoundaryPart part;
    private readonly Point start;
    private readonly Point end;
    private readonly Stretch own;

    // Whether the formula can be asked at an end of the edge: the piece reaches it, and no interface does.
    private readonly bool startsInside;
    private readonly bool endsInside;

    public DirichletEdge(CutMesh cut, BoundaryMap boundary, in BoundaryPart part)
    {
        this.cut = cut;
        this.boundary = boundary;
        this.part = part;
        (int from, int to) = cut.Mesh.Ends(new(part.Piece.Triangle, part.Facet.Edge));
        start = cut.Mesh.Vertex(from);
        end = cut.Mesh.Vertex(to);
        own = part.Facet.Stretch;
        startsInside = own.From == 0 && !cut.Touched.Contains(from);
        endsInside = own.To == 1 && !cut.Touched.Contains(to);
    }

    private Point Normal => (end - start).Normal.Unit;

    /// <summary>Extrapolation from a length t magnifies rounding by about (4/t)^degree.</summary>
    private int SafeDegree => Math.Clamp((int)(Math.Log(MaxMagnification) / Math.Log(4 / own.Length)), 1, cut.Order);

    /// <summary>The values at the nodes of a trace that spans a stretch of the edge.</summary>
    public void AtTraceNodes(Stretch trace, Span<double> values)
    {
        double[] points = Lagrange.TracePoints(cut.Order);
        for (int m = 0; m < points.Length; m++)
        {
            double t = trace.At(points[m]);
            values[m] = trace == own ? Value(t) : Extrapolated(t);
        }
    }

    public void AtPrimalNodes(Span<double> values)
    {
        double[] points = Lagrange.EdgePoints(cut.Order);
        if (own.Length < 1 && ContinuesSmoothly(points, values))
        {
            return;
        }

        for (int m = 0; m < points.Length; m++)
        {
            values[m] = AtPrimalNode(points[m]);
        }
    }

    private double AtPrimalNode(double t)
    {
        bool inside = t switch { 0 => startsInside, 1 => endsInside, _ => own.Length == 1 };
        if (inside)
        {
            return Value(t);
        }

        return own.Length == 1 ? Limit(t) : Extrapolated(t);
    }

    private Point At(double t) => t == 1 ? end : start + t * (end - start);

    private double Value(double t) => boundary.At(part.Site, part.Material, At(t), Normal).Data;

    /// <summary>The value at an end that lies on an interface, as the limit from inside the edge.</summary>
    private double Limit(double t)
    {
        // A step well beyond snapping and rounding, whose square is still negligible.
        double step = (t == 0 ? 1 : -1) * Math.Max(1e-6, 64 * cut.Mesh.Rounding / (end - start).Length);
        return 2 * Value(t + step) - Value(t + 2 * step);
    }

    private double Extrapolated(double t)
    {
        // Samples keep a quarter of their spacing clear of an end where the material changes.
        int degree = SafeDegree;
        double before = startsInside ? 0 : 0.25;
        double after = endsInside ? 0 : 0.25;
        Span<double> samples = stackalloc double[degree + 1];
        for (int m = 0; m <= degree; m++)
        {
            samples[m] = own.At((m + before) / (degree + before + after));
        }

        Span<double> basis = stackalloc double[degree + 1];
        Lagrange.OnLine(samples, t, basis);
        double first = Value(samples[0]);
        double sum = first;
        for (int m = 1; m <= degree; m++)
        {
            sum += basis[m] * (Value(samples[m]) - first);
        }

        return sum;
    }

    /// <summary>Takes the formula's values on the whole edge, and says whether they match the own stretch.</summary>
    private bool ContinuesSmoothly(double[] points, Span<double> values)
    {
        double size = 0;
        for (int m = 0; m < points.Length; m++)
        {
            values[m] = boundary.Unchecked(part.Site, part.Material, At(points[m]), Normal);
            size = Math.Max(size, Math.Abs(values[m]));
        }

        // An exact solution is this material's own, so it is trusted where it agrees with the extrapolation.
        bool trusted = boundary.IsDerived(part.Site, part.Material) && SafeDegree < cut.Order;
        double allowed = 2e-15 * size + (trusted ? 1e-3 * own.Length * Math.Abs(values[^1] - values[0]) : 0);
        Span<double> basis = stackalloc double[points.Length];

        // Two points with no symmetry between them, or with the nodes.
        foreach (double fraction in (ReadOnlySpan<double>)[0.23, 0.71])
        {
            Lagrange.OnLine(points, own.At(fraction), basis);
            double misfit = LinearAlgebra.Dense.Dot(basis, values) - Value(own.At(fraction));
            if (!(Math.Abs(misfit) <= allowed && double.IsFinite(size)))
            {
                return false;
            }
        }

        return true;
    }
}
