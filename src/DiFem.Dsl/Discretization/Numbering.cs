using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization;

/// <summary>Where an unknown lies: a fraction of the way between two vertices.</summary>
/// <param name="From">The first vertex.</param>
/// <param name="To">The second.</param>
/// <param name="Fraction">How far along.</param>
/// <param name="InBand">Whether a triangle that the interface touches uses it.</param>
internal record struct NodePlace(int From, int To, double Fraction, bool InBand = false);

/// <summary>Numbers the nodes of a set of triangles, those with Dirichlet values first.</summary>
internal sealed class Numbering
{
    private readonly CutMesh cut;
    private readonly Triangulation mesh;
    private readonly int order;

    // Each fixed value is a weighted mean, as two edges may give a corner different ones.
    private readonly RentedList<(double Value, double Weight)> given;

    public Numbering(CutMesh cut, Contrast contrast, BoundaryMap boundary, SolveContext context)
    {
        (this.cut, mesh, order) = (cut, cut.Mesh, cut.Order);
        Nodes = new(cut, contrast.Mixed);
        (Places, given) = (new(context, 1024), new(context));
        given.Add(default);
        for (int e = 0; e < mesh.BoundaryEdges.Count; e++)
        {
            FixEdge(e, boundary, contrast);
        }

        // The stiff side weighs most, since its flux comes from the smallest differences.
        Nodes.Level = Mean(mesh.Partition.Gather(Mean(given.Span))).Value;
        Nodes.Fix(Nodes.Level);
        foreach ((double value, _) in given.Span[1..])
        {
            Nodes.Fix(value);
        }
    }

    public Nodes Nodes { get; }

    public RentedList<NodePlace> Places { get; }

    public int Add(NodePlace place)
    {
        Places.Add(place);
        return Nodes.Count++;
    }

    /// <summary>Numbers whichever of a triangle's nodes have no number yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Number(int triangle)
    {
        Triple vertices = mesh.Vertices(triangle);
        bool band = !cut.IsPlain(triangle);
        for (int k = 0; k < 3; k++)
        {
            HalfEdge edge = new(triangle, k);
            int from = vertices[k], to = vertices[Triple.Next(k)];
            if (cut.Has(triangle, Nodes.Primal))
            {
                NumberPrimal(edge, from, to, band);
            }

            if (cut.Has(triangle, Nodes.Mixed))
            {
                NumberTrace(edge, from, to, band);
            }
        }

        for (int n = 3 * order; cut.IsCut(triangle) && n < Lagrange.OnTriangle(order); n++)
        {
            int node = Add(new(vertices.A, vertices.B, 0.5, true));
            Nodes.InTriangle[triangle] = node - (n - 3 * order);
        }
    }

    private static (double Value, double Weight) Mean(ReadOnlySpan<(double Value, double Weight)> terms)
    {
        double mean = 0, total = 0;
        foreach ((double value, double weight) in terms)
        {
            total += weight;
            mean += weight > 0 ? (value - mean) * (weight / total) : 0;
        }

        return (mean, total);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberPrimal(HalfEdge edge, int from, int to, bool band)
    {
        int corner = Nodes.Corner(edge, from);
        if (corner == IndexMap.Missing)
        {
            SetCorner(edge, from, corner = Add(new(from, from, 0)));
        }

        Mark(corner, 1, band);
        if (order == 1)
        {
            return;
        }

        HalfEdge twin = mesh.Twin(edge);
        int first = Nodes.InEdge[edge.Id];
        first = first == IndexMap.Missing && Joins(edge, twin) ? Nodes.InEdge[twin.Id] : first;
        if (first == IndexMap.Missing)
        {
            Nodes.InEdge[edge.Id] = first = Nodes.Count;
            for (int m = 1; m < order; m++)
            {
                Add(new(from, to, (double)m / order));
            }
        }

        Mark(first, order - 1, band);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberTrace(HalfEdge edge, int from, int to, bool band)
    {
        if (cut.IsCut(edge.Triangle) && !cut.Splits(edge.Triangle)[edge.Index].Has(Nodes.Mixed))
        {
            return;
        }

        HalfEdge twin = mesh.Twin(edge), owner = Nodes.Owner(edge, twin);
        int first = Nodes.OnTrace[owner.Id];
        if (first == IndexMap.Missing && cut.Shared(edge, twin, Nodes.Mixed) is { } hull)
        {
            Nodes.OnTrace[owner.Id] = first = Nodes.Count;
            foreach (double s in Lagrange.TracePoints(order))
            {
                Add(new(from, to, hull.At(owner == edge ? s : 1 - s)));
            }
        }

        Mark(first, order, band);
    }

    private void Mark(int first, int count, bool band)
    {
        for (int m = 0; band && first >= 0 && m < count; m++)
        {
            Places[first + m].InBand = true;
        }
    }

    /// <summary>Whether the primal pieces on the two sides of an edge meet along it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Joins(HalfEdge edge, HalfEdge twin) => twin.Exists && cut.Split(edge) is var split && split.Has(Nodes.Primal)
        && (split.Roots > 0 && !mesh.IsPeriodic || cut.Shared(edge, twin, Nodes.Primal) is not null);

    /// <summary>Gives a node to a corner and to the rest of its fan, walking both ways round the vertex while the pieces join.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetCorner(HalfEdge start, int vertex, int node)
    {
        if (Nodes.IsInsidePrimal(vertex))
        {
            Nodes.AtVertex[vertex] = node;
            return;
        }

        Nodes.AtFan[start.Id] = node;
        foreach (bool clockwise in (ReadOnlySpan<bool>)[true, false])
        {
            for (HalfEdge corner = start; ;)
            {
                HalfEdge edge = clockwise ? corner : corner with { Index = Triple.Previous(corner.Index) }, twin = mesh.Twin(edge);
                corner = clockwise ? twin with { Index = Triple.Next(twin.Index) } : twin;
                if (!Joins(edge, twin) || Nodes.AtFan.Contains(corner.Id))
                {
                    break;
                }

                Nodes.AtFan[corner.Id] = node;
            }
        }
    }

    private void FixEdge(int index, BoundaryMap boundary, Contrast contrast)
    {
        HalfEdge edge = mesh.BoundaryEdges[index];
        Span<double> values = stackalloc double[order + 1];
        foreach (Side side in (ReadOnlySpan<Side>)[Side.Minus, Side.Plus])
        {
            if (boundary.Kind(index, side) != ConditionKind.Dirichlet || cut.Shared(edge, HalfEdge.None, side) is not { } hull)
            {
                continue;
            }

            var data = new DirichletEdge(cut, boundary, index, side);
            double weight = hull.Length * (contrast[side] / contrast[contrast.Stiff]);
            if (side == Nodes.Mixed)
            {
                data.AtTraceNodes(hull, values);
                Nodes.OnTrace[edge.Id] = Fix(values[..order], weight);
                continue;
            }

            data.AtPrimalNodes(values);
            (int from, int to) = mesh.Ends(edge);
            FixCorner(edge, from, values[0], weight);
            FixCorner(edge with { Index = Triple.Next(edge.Index) }, to, values[order], weight);
            if (order > 1)
            {
                Nodes.InEdge[edge.Id] = Fix(values[1..order], weight);
            }
        }
    }

    private void FixCorner(HalfEdge corner, int vertex, double value, double weight)
    {
        int node = Nodes.Corner(corner, vertex);
        if (node == IndexMap.Missing)
        {
            SetCorner(corner, vertex, Fix([value], weight));
            return;
        }

        (double mean, double total) = given[~node];
        given[~node] = (mean + (value - mean) * (weight / (total + weight)), total + weight);
    }

    private int Fix(ReadOnlySpan<double> values, double weight)
    {
        int first = ~given.Count;
        foreach (double value in values)
        {
            given.Add((value, weight));
        }

        return first;
    }
}
