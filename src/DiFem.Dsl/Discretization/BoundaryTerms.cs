using DiFem.Cutting;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Discretization;

/// <summary>One side's part of a boundary edge, with the nodes that give u there. Both forms treat it alike.</summary>
internal readonly ref struct BoundaryPart
{
    private readonly double[] points;
    private readonly Segment span;
    private readonly EdgeSplit split;

    /// <summary>The part on a side that the edge has. The buffer holds order + 2 nodes.</summary>
    public BoundaryPart(Nodes nodes, int index, Side side, Span<int> buffer)
    {
        Edge = nodes.Mesh.BoundaryEdges[index];
        (Side, Shape, split) = (side, nodes.Mesh.Shape(Edge.Triangle), nodes.Cut.Split(Edge));
        bool mixed = side == nodes.Mixed;
        Nodes = mixed ? nodes.OfTrace(Edge, HalfEdge.None, buffer) : nodes.OfEdge(Edge, buffer);
        points = mixed ? Lagrange.TracePoints(nodes.Order) : Lagrange.EdgePoints(nodes.Order);
        span = mixed ? nodes.Cut.Shared(Edge, HalfEdge.None, side)!.Value : new(0, 1, side);
        Rule = Gauss.Of(nodes.Order + 1);
    }

    public HalfEdge Edge { get; }

    public Side Side { get; }

    public Triangle Shape { get; }

    public ReadOnlySpan<int> Nodes { get; }

    public Point Normal => Shape.Edge(Edge.Index).Normal.Unit;

    /// <summary>The number of quadrature points.</summary>
    public int Count => Rule.Count * ((split.Roots + (split.First == Side ? 2 : 1)) / 2);

    private Gauss Rule { get; }

    /// <summary>The offset and weight of a quadrature point, and the basis there.</summary>
    public (Point Offset, double Weight) At(int q, scoped Span<double> basis)
    {
        (int part, int k) = Math.DivRem(q, Rule.Count);
        Segment segment = split[2 * part + (split.First == Side ? 0 : 1)];
        Lagrange.OnLine(points, (segment.From - span.From + Rule.Points[k] * segment.Length) / span.Length, basis);
        return (Shape.OnEdge(Edge.Index, segment.At(Rule.Points[k])), Rule.Weights[k] * segment.Length * Shape.Edge(Edge.Index).Length);
    }
}

/// <summary>Neumann and Robin conditions. Parts are numbered as in <see cref="Block.Tag"/>.</summary>
internal sealed class BoundaryTerms(Nodes nodes, BoundaryMap boundary)
{
    /// <summary>The parts that exist: each edge's index, doubled, plus a side that it has.</summary>
    public IEnumerable<int> Parts() => Enumerable.Range(0, 2 * nodes.Mesh.BoundaryEdges.Count)
        .Where(part => nodes.Cut.Split(nodes.Mesh.BoundaryEdges[part / 2]).Has((Side)(part % 2)));

    /// <summary>Adds the blocks, and returns how firmly each part is held: ∫h, or infinity for a Dirichlet condition.</summary>
    public double[] Assemble(BlockList blocks)
    {
        double[] holds = new double[2 * nodes.Mesh.BoundaryEdges.Count];
        Span<int> buffer = stackalloc int[nodes.Order + 2];
        Span<double> basis = stackalloc double[nodes.Order + 1];
        (double Hold, double Ambient) firmest = default;
        foreach (int tag in Parts())
        {
            (int index, var side) = (tag / 2, (Side)(tag % 2));
            ConditionKind kind = boundary.Kind(index, side);
            if (kind == ConditionKind.Dirichlet)
            {
                holds[tag] = double.PositiveInfinity;
                firmest.Hold = double.PositiveInfinity;
                continue;
            }

            var part = new BoundaryPart(nodes, index, side, buffer);
            int count = part.Nodes.Length;

            // The last node holds the ambient value. Leaving it in the load would add its rounding to the flux.
            Point first = part.Shape.Origin + part.At(0, basis).Offset;
            double ambient = kind == ConditionKind.Robin ? boundary.At(index, side, first, part.Normal).Data : 0;
            buffer[count] = kind == ConditionKind.Robin ? nodes.Fix(ambient) : Nodes.Ground;
            Block block = blocks.Add(buffer[..(count + 1)], [], tag);
            for (int q = 0; q < part.Count; q++)
            {
                (Point offset, double weight) = part.At(q, basis);
                (double data, double transfer) = boundary.At(index, side, part.Shape.Origin + offset, part.Normal);
                holds[tag] += weight * transfer;
                for (int i = 0; i < count; i++)
                {
                    block.Load[i] += weight * basis[i] * (kind == ConditionKind.Robin ? transfer * (data - ambient) : data);
                    block[i, count] -= weight * transfer * basis[i];
                    for (int j = 0; j < i; j++)
                    {
                        block[i, j] += weight * transfer * basis[i] * basis[j];
                    }
                }
            }

            if (holds[tag] > firmest.Hold)
            {
                firmest = (holds[tag], ambient);
            }
        }

        // With no Dirichlet value to measure u from, the firmest Robin wall gives one.
        firmest = nodes.Mesh.Partition.Gather(firmest).MaxBy(wall => wall.Hold);
        if (double.IsFinite(firmest.Hold))
        {
            nodes.MoveLevel(firmest.Ambient);
        }

        return holds;
    }

    /// <summary>
    /// With no part held, quadrature leaves balanced data a little out of balance. This takes the excess out through the boundary,
    /// in proportion to β, so that it does not cross a poor conductor.
    /// </summary>
    public void Drain(double excess, Contrast contrast, Span<double> load)
    {
        Span<int> buffer = stackalloc int[nodes.Order + 2];
        Span<double> basis = stackalloc double[nodes.Order + 1];
        double total = 0;
        foreach (bool measuring in (ReadOnlySpan<bool>)[true, false])
        {
            total = nodes.Mesh.Partition.Sum(total);
            foreach (int tag in Parts())
            {
                var part = new BoundaryPart(nodes, tag / 2, (Side)(tag % 2), buffer);
                for (int q = 0; q < part.Count; q++)
                {
                    double weight = part.At(q, basis).Weight * contrast[part.Side];
                    total += measuring && nodes.Mesh.Partition.Owns(part.Edge.Triangle) ? weight : 0;
                    for (int i = 0; i < part.Nodes.Length && !measuring; i++)
                    {
                        load[part.Nodes[i]] -= excess * (weight / total) * basis[i];
                    }
                }
            }
        }
    }
}
