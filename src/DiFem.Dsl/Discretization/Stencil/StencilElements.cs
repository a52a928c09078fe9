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
        Piece piece = side == nodes.Mixed ? Mixed(triangle, shape, values) : Primal(triangle, shape, values);
        piece.Raise(values.Level(shape.Origin));
        return piece;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Piece Primal(int triangle, in Triangle shape, NodalValues values)
    {
        (int a, int b, int c) = layout.Grid.Vertices(triangle);
        int first = layout.VertexSlot(a);
        double toSecond = values.RiseBetweenSlots(first, layout.VertexSlot(b), shape.A);
        double toThird = values.RiseBetweenSlots(first, layout.VertexSlot(c), shape.B);
        return LinearElements.Plane(shape, values.Unknowns[first], toSecond, toThird);
    }

    private Piece Mixed(int triangle, in Triangle shape, NodalValues values)
    {
        MixedMoments moments = sparse.Kernels.Moments(triangle);
        var element = new MixedElement(moments, shape.Area, (shape.A + shape.B) / 3);
        Point centre = shape.OnEdge(GridLayout.Diagonal(triangle), 0.5);
        int own = layout.CellSlot(triangle);
        Span<double> traces = stackalloc double[3];
        Span<int> node = stackalloc int[1];
        for (int k = 0; k < 3; k++)
        {
            HalfEdge edge = new(triangle, k), twin = layout.Grid.Twin(edge);
            Point middle = shape.OnEdge(k, 0.5);
            element.AddTrace(0, middle, shape.Edge(k).Normal);
            traces[k] = 0;
            if (!layout.IsRegular(twin.Triangle))
            {
                traces[k] = values.RiseBetweenSlots(own, values.Slot(nodes.OfTrace(edge, twin, node)[0]), middle - centre);
            }
            else if (k != GridLayout.Diagonal(triangle))
            {
                Leg near = Leg.Of(shape, k, moments), far = Leg.Of(layout.Grid.Shape(twin.Triangle), twin.Index, sparse.Kernels.Moments(twin.Triangle));
                double rise = values.RiseBetweenSlots(own, layout.CellSlot(twin.Triangle), 2 * (middle - centre));
                traces[k] += (far.Conductance * rise + near.Load + far.Load) / (near.Conductance + far.Conductance);
            }
        }

        Piece piece = element.Recover(traces);
        piece.Raise(values.Unknowns[own] + values.MeanGradient.Dot(centre));
        return piece;
    }
}
