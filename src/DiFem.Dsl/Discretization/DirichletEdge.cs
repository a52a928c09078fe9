using DiFem.Cutting;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>
/// The Dirichlet values of one side on one boundary edge. Beyond a crossing the user's formula belongs to the other material,
/// so nodes there are extrapolated from the side's own part of the edge.
/// </summary>
internal readonly struct DirichletEdge
{
    private readonly CutMesh cut;
    private readonly BoundaryMap boundary;
    private readonly int index;
    private readonly Side side;
    private readonly Point start, end;
    private readonly Segment own;
    private readonly bool startsInside, endsInside;

    public DirichletEdge(CutMesh cut, BoundaryMap boundary, int index, Side side)
    {
        (this.cut, this.boundary, this.index, this.side) = (cut, boundary, index, side);
        HalfEdge edge = cut.Mesh.BoundaryEdges[index];
        (int from, int to) = cut.Mesh.Ends(edge);
        (start, end) = (cut.Mesh.Vertex(from), cut.Mesh.Vertex(to));
        EdgeSplit split = cut.Split(edge);
        for (int k = 0; k <= split.Roots; k++)
        {
            own = split[k].Side == side && split[k].Length > own.Length ? split[k] : own;
        }

        (startsInside, endsInside) = (own.From == 0 && cut.Signs[from] != 0, own.To == 1 && cut.Signs[to] != 0);
    }

    private Point Normal => (end - start).Normal.Unit;

    public void AtTraceNodes(Segment hull, Span<double> values)
    {
        double[] points = Lagrange.TracePoints(cut.Order);
        for (int m = 0; m < points.Length; m++)
        {
            values[m] = hull == own ? Value(hull.At(points[m])) : Extrapolated(hull.At(points[m]), SafeDegree());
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
            bool inside = m == 0 ? startsInside : m == cut.Order ? endsInside : own.Length == 1;
            values[m] = inside ? Value(points[m]) : own.Length == 1 ? Limit(points[m]) : Extrapolated(points[m], SafeDegree());
        }
    }

    private Point At(double t) => t == 1 ? end : start + t * (end - start);

    private double Value(double t) => boundary.At(index, side, At(t), Normal).Data;

    /// <summary>The value at an end that lies on the interface, as the limit from inside the edge.</summary>
    private double Limit(double t)
    {
        double step = (t == 0 ? 1 : -1) * Math.Max(1e-6, 64 * cut.Mesh.Rounding / (end - start).Length);
        return 2 * Value(t + step) - Value(t + 2 * step);
    }

    /// <summary>Extrapolation from a length t magnifies rounding by about (4/t)^degree.</summary>
    private int SafeDegree() => Math.Clamp((int)(Math.Log(1e7) / Math.Log(4 / own.Length)), 1, cut.Order);

    private double Extrapolated(double t, int degree)
    {
        Span<double> nodes = stackalloc double[degree + 1], basis = stackalloc double[degree + 1];
        for (int m = 0; m <= degree; m++)
        {
            nodes[m] = own.At((m + (startsInside ? 0 : 0.25)) / (degree + (startsInside ? 0 : 0.25) + (endsInside ? 0 : 0.25)));
        }

        Lagrange.OnLine(nodes, t, basis);
        double first = Value(nodes[0]), sum = first;
        for (int m = 1; m <= degree; m++)
        {
            sum += basis[m] * (Value(nodes[m]) - first);
        }

        return sum;
    }

    /// <summary>Takes the formula's values on the whole edge, and says whether they match the own part to rounding.</summary>
    private bool ContinuesSmoothly(double[] points, Span<double> values)
    {
        double size = 0;
        for (int m = 0; m < points.Length; m++)
        {
            values[m] = boundary.Unchecked(index, side, At(points[m]), Normal);
            size = Math.Max(size, Math.Abs(values[m]));
        }

        // An exact solution is this side's own formula; it is trusted where it agrees with the extrapolation that it improves on.
        bool trusted = boundary.IsDerived(index, side) && SafeDegree() < cut.Order;
        Span<double> basis = stackalloc double[points.Length];
        foreach (double fraction in (ReadOnlySpan<double>)[0.23, 0.71])
        {
            Lagrange.OnLine(points, own.At(fraction), basis);
            double misfit = -Value(own.At(fraction));
            for (int m = 0; m < points.Length; m++)
            {
                misfit += basis[m] * values[m];
            }

            double allowed = 2e-15 * size + (trusted ? 1e-3 * own.Length * Math.Abs(values[^1] - values[0]) : 0);
            if (!(Math.Abs(misfit) <= allowed && double.IsFinite(size)))
            {
                return false;
            }
        }

        return true;
    }
}
