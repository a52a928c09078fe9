using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Discretization.Linear;
using DiFem.Meshes;

namespace DiFem.Discretization.Stencil;

/// <summary>The order-1 elements on a grid whose regular cells keep their unknowns in the stencil.</summary>
internal sealed class StencilElements(GridLayout layout, Nodes nodes, LinearElements sparse) : IElements
{
    public void Assemble(ReadOnlySpan<int> triangles, BlockList blocks) => sparse.Assemble(triangles, blocks);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LocalSolution Recover(in Piece piece, NodalValues values)
    {
        if (!layout.IsRegular(piece.Triangle))
        {
            return sparse.Recover(piece, values);
        }

        Triangle shape = layout.Grid.Shape(piece.Triangle);
        LocalSolution solution = piece.IsMixed ? Mixed(piece, shape, values) : Primal(piece.Triangle, shape, values);
        solution.Raise(values.Level(shape.Origin));
        return solution;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LocalSolution Primal(int triangle, in Triangle shape, NodalValues values)
    {
        (int a, int b, int c) = layout.Grid.Vertices(triangle);
        int first = layout.VertexSlot(a);
        double toSecond = values.RiseBetweenSlots(first, layout.VertexSlot(b), shape.A);
        double toThird = values.RiseBetweenSlots(first, layout.VertexSlot(c), shape.B);
        return LocalSolution.Plane(shape, values.Unknowns[first], toSecond, toThird);
    }

    /// <summary>Restores the traces on the two legs, measured from that on the diagonal.</summary>
    private LocalSolution Mixed(in Piece piece, in Triangle shape, NodalValues values)
    {
        MixedIntegrals integrals = sparse.Kernels.Integrals(piece);
        var element = new MixedElement(integrals, shape.Area, (shape.A + shape.B) / 3);
        int diagonal = GridLayout.Diagonal(piece.Triangle);
        Point centre = shape.OnEdge(diagonal, 0.5);
        int own = layout.CellSlot(piece.Triangle);
        Span<double> traces = [0, 0, 0];
        for (int k = 0; k < 3; k++)
        {
            HalfEdge edge = new(piece.Triangle, k);
            HalfEdge twin = layout.Grid.Twin(edge);
            Point middle = shape.OnEdge(k, 0.5);
            element.AddFace(middle, shape.Edge(k).Normal);
            if (!layout.IsRegular(twin.Triangle))
            {
                int node = nodes.OnTrace[nodes.Cut.PlainFacet(edge).Slot];
                traces[k] = values.RiseBetweenSlots(own, values.Slot(node), middle - centre);
            }
            else if (k != diagonal)
            {
                MixedIntegrals beyond = sparse.Kernels.Integrals(piece with { Triangle = twin.Triangle });
                Leg near = Leg.Of(shape, k, integrals);
                Leg far = Leg.Of(layout.Grid.Shape(twin.Triangle), twin.Index, beyond);
                double rise = values.RiseBetweenSlots(own, layout.CellSlot(twin.Triangle), 2 * (middle - centre));
                traces[k] = (far.Conductance * rise + near.Load + far.Load) / (near.Conductance + far.Conductance);
            }
        }

        LocalSolution solution = element.Recover(traces);
        solution.Raise(values.Unknowns[own] + values.MeanGradient.Dot(centre));
        return solution;
    }
}
