using System.Runtime.CompilerServices;
using DiFem.Discretization.Linear;
using DiFem.Meshes;

namespace DiFem.Discretization.Stencil;

/// <summary>The order-1 elements on a grid whose regular cells keep their unknowns in the stencil.</summary>
internal sealed class StencilElements(GridLayout layout, Nodes nodes, LinearElements sparse) : IElements
{
    public void Assemble(ReadOnlySpan<int> triangles, BlockList blocks) => sparse.Assemble(triangles, blocks);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Piece Recover(int triangle, Side side, NodalValues values)
    {
        if (!layout.IsRegular(triangle))
        {
            return sparse.Recover(triangle, side, values);
        }

        Triangle shape = layout.Grid.Shape(triangle);
        Triple vertices = layout.Grid.Vertices(triangle);
        Piece piece = side == nodes.Mixed ? Mixed(triangle, shape, values) : LinearElements.Plane(shape, AtVertex(0), AtVertex(1), AtVertex(2));
        piece.Raise(values.Level(shape.Origin));
        return piece;

        double AtVertex(int k) => values.Unknowns[layout.VertexSlot(vertices[k])] + values.MeanGradient.Dot(shape[k]);
    }

    private Piece Mixed(int triangle, in Triangle shape, NodalValues values)
    {
        MixedMoments moments = sparse.Kernels.Moments(triangle);
        var element = new MixedElement(moments, shape.Area, (shape.A + shape.B) / 3);
        Point centre = shape.OnEdge(GridLayout.Diagonal(triangle), 0.5);
        double own = values.Unknowns[layout.CellSlot(triangle)];
        Span<double> traces = stackalloc double[3];
        Span<int> node = stackalloc int[1];
        for (int k = 0; k < 3; k++)
        {
            HalfEdge edge = new(triangle, k), twin = layout.Grid.Twin(edge);
            Point middle = shape.OnEdge(k, 0.5);
            element.AddTrace(0, middle, shape.Edge(k).Normal);
            traces[k] = own + values.MeanGradient.Dot(centre);
            if (!layout.IsRegular(twin.Triangle))
            {
                traces[k] = values.At(nodes.OfTrace(edge, twin, node)[0], middle);
            }
            else if (k != GridLayout.Diagonal(triangle))
            {
                Leg near = Leg.Of(shape, k, moments), far = Leg.Of(layout.Grid.Shape(twin.Triangle), twin.Index, sparse.Kernels.Moments(twin.Triangle));
                double rise = values.Unknowns[layout.CellSlot(twin.Triangle)] - own + 2 * values.MeanGradient.Dot(middle - centre);
                traces[k] += (far.Conductance * rise + near.Load + far.Load) / (near.Conductance + far.Conductance);
            }
        }

        return element.Recover(traces);
    }
}
