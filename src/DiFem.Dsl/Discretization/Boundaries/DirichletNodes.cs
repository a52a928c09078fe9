using DiFem.Cutting;
using DiFem.LinearAlgebra;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Boundaries;

/// <summary>Gives the nodes on Dirichlet boundaries their values, and chooses the level u is measured from.</summary>
internal sealed class DirichletNodes(Nodes nodes, BoundaryMap boundary, Contrast contrast)
{
    // Each value is a weighted mean, as two edges may give a corner different ones. The first is the ground's.
    private readonly List<(double Value, double Weight)> given = [default];
    private readonly CutMesh cut = nodes.Cut;

    public void Fix(BoundaryPart[] parts)
    {
        foreach (BoundaryPart part in parts)
        {
            if (boundary.Kind(part.Site, part.Material) == ConditionKind.Dirichlet && IsLongestOfItsTrace(part))
            {
                Fix(part);
            }
        }

        nodes.Level = Mean(cut.Mesh.Partition.Gather(Mean(given))).Value;
        nodes.Fixed.Add(0);
        nodes.Fixed.AddRange(given.Skip(1).Select(entry => entry.Value - nodes.Level));
    }

    private static (double Value, double Weight) Mean(IEnumerable<(double Value, double Weight)> terms) =>
        terms.Aggregate(default((double Value, double Weight)), Merge);

    private static (double Value, double Weight) Merge(
        (double Value, double Weight) sum, (double Value, double Weight) term)
    {
        double total = sum.Weight + term.Weight;
        return term.Weight > 0 ? (sum.Value + (term.Value - sum.Value) * (term.Weight / total), total) : sum;
    }

    /// <summary>Where a curve dips across an edge, the longer stretch beside it gives the values for both.</summary>
    private bool IsLongestOfItsTrace(in BoundaryPart part)
    {
        if (part.Piece.Shape != PieceShape.Curved || !part.Facet.IsOnEdge)
        {
            return true;
        }

        int slot = part.Facet.Slot;
        Facet[] sharing = Array.FindAll(cut.Facets(part.Piece, []).ToArray(), facet => facet.Slot == slot);
        return sharing.MaxBy(facet => facet.Stretch.Length).From == part.Facet.From;
    }

    private void Fix(in BoundaryPart part)
    {
        Triangle shape = cut.Mesh.Shape(part.Piece.Triangle);
        FacetRule rule = part.Rule(cut, shape);
        int order = nodes.Order;
        Span<double> values = stackalloc double[order + 1];

        // The stiffest material weighs most, since its flux comes from the smallest differences.
        double weight = rule.Trace.Length * (contrast[part.Material] / contrast.Stiffest);
        if (part.Piece.IsMixed)
        {
            if (part.Site.IsHole)
            {
                Project(part, shape, rule, values[..order]);
            }
            else
            {
                new DirichletEdge(cut, boundary, part).AtTraceNodes(rule.Trace, values);
            }

            nodes.OnTrace[part.Facet.Slot] = Add(values[..order], weight);
            return;
        }

        new DirichletEdge(cut, boundary, part).AtPrimalNodes(values);
        HalfEdge edge = new(part.Piece.Triangle, part.Facet.Edge);
        FixCorner(part.Piece, edge, values[0], weight);
        FixCorner(part.Piece, edge with { Index = Triple.Next(edge.Index) }, values[order], weight);
        if (order > 1)
        {
            nodes.InEdge[edge.Id] = Add(values[1..order], weight);
        }
    }

    /// <summary>The trace nearest to the data round a hole. Fitting their change keeps a constant exact.</summary>
    private void Project(in BoundaryPart part, in Triangle shape, in FacetRule rule, Span<double> values)
    {
        values.Clear();
        if (rule.Count == 0)
        {
            return;
        }

        Dense basis = new();
        basis.Reset(values.Length, rule.Count);
        double[] data = new double[rule.Count];
        double first = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            FacetPoint point = rule[q];
            double value = boundary.At(part.Site, part.Material, shape.Origin + point.Offset, point.Normal.Unit).Data;
            double root = Math.Sqrt(point.Normal.Length);
            first = q == 0 ? value : first;
            data[q] = root * (value - first);
            Lagrange.OnLine(Lagrange.TracePoints(nodes.Order), point.OnTrace, values);
            for (int m = 0; m < values.Length; m++)
            {
                basis[m, q] = root * values[m];
            }
        }

        Dense lower = new();
        basis.Orthonormalize(lower);
        for (int m = 0; m < values.Length; m++)
        {
            values[m] = Dense.Dot(basis[m], data);
        }

        lower.SolveUpper(values);
        foreach (ref double value in values)
        {
            value += first;
        }
    }

    private void FixCorner(in Piece piece, HalfEdge corner, double value, double weight)
    {
        int node = nodes.FindCorner(piece, corner);
        if (node == Execution.IndexMap.Missing)
        {
            nodes.SetCorner(piece, corner, Add([value], weight));
        }
        else
        {
            given[~node] = Merge(given[~node], (value, weight));
        }
    }

    private int Add(ReadOnlySpan<double> values, double weight)
    {
        int first = ~given.Count;
        foreach (double value in values)
        {
            given.Add((value, weight));
        }

        return first;
    }
}
