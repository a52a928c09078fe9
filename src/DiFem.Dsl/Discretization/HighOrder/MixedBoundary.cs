using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Discretization.HighOrder;

/// <summary>Quadrature round a mixed piece, with the nodes that give the trace at each point.</summary>
internal sealed class MixedBoundary
{
    private readonly List<double> basis = [];

    public List<int> Nodes { get; } = [];

    public List<Point> Places { get; } = [];

    public List<Sample> Samples { get; } = [];

    /// <summary>The runs of trace nodes, each with the length of the stretch of edge that it spans.</summary>
    public List<(int First, double Length)> Traces { get; } = [];

    public ReadOnlySpan<double> Basis(in Sample sample) =>
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(basis).Slice(sample.BasisStart, sample.Count);

    /// <summary>The boundary of a triangle with a whole trace on each edge, and no node numbers.</summary>
    public void Whole(int order, in Triangle shape)
    {
        Clear();
        Span<int> none = stackalloc int[order];
        for (int k = 0; k < 3; k++)
        {
            Segment whole = new(0, 1, default);
            AddFace(shape, k, whole, whole, Lagrange.TracePoints(order), AddNodes(none, shape, k, whole, Lagrange.TracePoints(order)), order, null, default);
        }
    }

    /// <summary>The boundary of a triangle's mixed piece. If it is cut, its own primal nodes come first.</summary>
    public void Gather(Nodes nodes, Formulas formulas, int triangle, in Triangle shape)
    {
        Clear();
        (CutMesh cut, int order) = (nodes.Cut, nodes.Order);
        Span<int> buffer = stackalloc int[Lagrange.MaxOnTriangle];
        if (cut.IsCut(triangle))
        {
            AddCurve(nodes.OfTriangle(triangle, buffer), order, shape, cut.Curve(triangle), formulas, nodes.Mixed);
        }

        Span<Face> faces = stackalloc Face[CutMesh.MaxFaces];
        for (int k = 0; k < 3; k++)
        {
            HalfEdge edge = new(triangle, k), twin = cut.Mesh.Twin(edge);
            Segment hull = cut.Shared(edge, twin, nodes.Mixed) ?? default, backwards = new(1, 0, default);
            int trace = -1, neighbour = -1;
            foreach (Face face in cut.Faces(edge, twin, faces))
            {
                if (face.Segment.Side == nodes.Mixed && face.IsInterface)
                {
                    neighbour = neighbour < 0 ? AddNodes(nodes.OfEdge(twin, buffer), shape, k, backwards, Lagrange.EdgePoints(order)) : neighbour;
                    AddFace(shape, k, face.Segment, backwards, Lagrange.EdgePoints(order), neighbour, order, formulas, nodes.Mixed);
                }
                else if (face.Segment.Side == nodes.Mixed && hull.Length > 0)
                {
                    if (trace < 0)
                    {
                        trace = AddNodes(nodes.OfTrace(edge, twin, buffer), shape, k, hull, Lagrange.TracePoints(order));
                        Traces.Add((trace, hull.Length * shape.Edge(k).Length));
                    }

                    AddFace(shape, k, face.Segment, hull, Lagrange.TracePoints(order), trace, order, null, nodes.Mixed);
                }
            }
        }
    }

    private void Clear()
    {
        Nodes.Clear();
        Places.Clear();
        Samples.Clear();
        Traces.Clear();
        basis.Clear();
    }

    private void AddCurve(ReadOnlySpan<int> nodes, int order, in Triangle shape, CurvedElement curve, Formulas formulas, Side mixed)
    {
        Span<double> values = stackalloc double[nodes.Length];
        for (int n = 0; n < nodes.Length; n++)
        {
            Nodes.Add(nodes[n]);
            Places.Add(Lagrange.Node(order, n).X * shape.A + Lagrange.Node(order, n).Y * shape.B);
        }

        foreach ((Point offset, Point normal) in curve.Interface)
        {
            Lagrange.OnTriangle(order, shape.Reference(offset), values, []);
            AddSample(offset, -mixed.Sign() * normal, 0, values, formulas.Interface(shape.Origin + offset, normal.Unit));
        }
    }

    private int AddNodes(ReadOnlySpan<int> nodes, in Triangle shape, int edge, Segment span, double[] points)
    {
        for (int m = 0; m < nodes.Length; m++)
        {
            Nodes.Add(nodes[m]);
            Places.Add(shape.OnEdge(edge, span.At(points[m])));
        }

        return Nodes.Count - nodes.Length;
    }

    /// <summary>Adds a stretch of an edge, whose trace has nodes at the given points of a span. On the interface it needs the formulas.</summary>
    private void AddFace(in Triangle shape, int edge, Segment face, Segment span, double[] points, int first, int order, Formulas? formulas, Side mixed)
    {
        Gauss gauss = Gauss.Of(order + 1);
        Span<double> values = stackalloc double[points.Length];
        Point normal = shape.Edge(edge).Normal;
        for (int q = 0; q < gauss.Count; q++)
        {
            Point offset = shape.OnEdge(edge, face.At(gauss.Points[q]));
            Lagrange.OnLine(points, (face.From - span.From + gauss.Points[q] * face.Length) / span.Length, values);
            Jumps jumps = formulas?.Interface(shape.Origin + offset, -mixed.Sign() * normal.Unit) ?? default;
            AddSample(offset, gauss.Weights[q] * face.Length * normal, first, values, jumps);
        }
    }

    private void AddSample(Point offset, Point normal, int first, ReadOnlySpan<double> values, Jumps jumps)
    {
        Samples.Add(new(offset, normal, first, values.Length, basis.Count, jumps));
        basis.AddRange(values);
    }

    /// <summary>A quadrature point, its outward normal times its weight, and the run of nodes whose basis does not vanish there.</summary>
    public readonly record struct Sample(Point Offset, Point Normal, int First, int Count, int BasisStart, Jumps Jumps);
}
