using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Linear;

/// <summary>The paper's method: linear elements on the primal side, lowest-order Raviart–Thomas on the mixed side.</summary>
[SkipLocalsInit]
internal sealed class LinearElements(Nodes nodes, Formulas formulas) : IElements
{
    public LinearKernels Kernels { get; } = new(nodes.Cut, formulas, nodes.Mixed);

    /// <summary>From the value at the first vertex, and the rises to the other two.</summary>
    public static Piece Plane(in Triangle shape, double first, double toSecond, double toThird)
    {
        var piece = new Piece { Frame = new(default, shape.A, shape.B), U = new(1) };
        (piece.U.Terms[0], piece.U.Terms[1], piece.U.Terms[2]) = (first, toSecond, toThird);
        return piece;
    }

    public void Assemble(ReadOnlySpan<int> triangles, BlockList blocks)
    {
        Span<int> queue = stackalloc int[Batch.Rows];
        for (int kind = 0; kind < 4; kind++)
        {
            (var side, bool isCut, int count) = ((Side)(kind % 2), kind >= 2, 0);
            foreach (int triangle in triangles)
            {
                if (nodes.Cut.IsCut(triangle) == isCut && nodes.Cut.Has(triangle, side))
                {
                    queue[count++] = triangle;
                }

                if (count == queue.Length || count > 0 && triangle == triangles[^1])
                {
                    Emit(side, queue[..count], blocks);
                    count = 0;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Piece Recover(int triangle, Side side, NodalValues values)
    {
        Triangle shape = nodes.Mesh.Shape(triangle);
        Piece piece;
        if (side == nodes.Mixed)
        {
            piece = MixedElement.Of(nodes, formulas, triangle, Kernels.Moments(triangle)).Recover(values);
        }
        else
        {
            Span<int> corners = nodes.OfTriangle(triangle, stackalloc int[3]);
            double toSecond = values.Rise(corners[0], corners[1], shape.A);
            double toThird = values.Rise(corners[0], corners[2], shape.B);
            piece = Plane(shape, values[corners[0]], toSecond, toThird);
        }

        piece.Raise(values.Level(shape.Origin));
        return piece;
    }

    private void Emit(Side side, ReadOnlySpan<int> triangles, BlockList blocks)
    {
        var output = new Batch(stackalloc double[LinearKernels.Outputs * Batch.Rows], Batch.Rows, Batch.Rows);
        Kernels.Integrate(side, triangles, output);
        Span<int> corners = stackalloc int[3];
        for (int row = 0; row < triangles.Length; row++)
        {
            if (side == nodes.Mixed)
            {
                MixedElement.Of(nodes, formulas, triangles[row], MixedMoments.From(output, row)).Emit(blocks);
                continue;
            }

            Triangle shape = nodes.Mesh.IsPeriodic ? nodes.Mesh.Shape(triangles[row]) : default;
            Block block = blocks.Add(nodes.OfTriangle(triangles[row], corners), [default, shape.A, shape.B]);
            for (int k = 0; k < 3; k++)
            {
                (block.Couplings[k], block.Load[k]) = (output[row, k], output[row, 3 + k]);
            }
        }
    }
}
