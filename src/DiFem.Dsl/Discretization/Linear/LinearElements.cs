using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Linear;

/// <summary>The paper's method: linear elements on primal pieces, the lowest Raviart–Thomas on mixed ones.</summary>
[SkipLocalsInit]
internal sealed class LinearElements(Nodes nodes, Formulas formulas) : IElements
{
    public LinearKernels Kernels { get; } = new(nodes.Cut, formulas);

    public void Assemble(ReadOnlySpan<int> triangles, BlockList blocks) =>
        PieceBatches.ForEach(nodes.Cut, triangles, batch => Emit(batch, blocks));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LocalSolution Recover(in Piece piece, NodalValues values)
    {
        Triangle shape = nodes.Mesh.Shape(piece.Triangle);
        LocalSolution solution = piece.IsMixed
            ? new CoupledElement(nodes, formulas, piece, Kernels.Integrals(piece)).Recover(values)
            : RecoverPrimal(piece.Triangle, shape, values);
        solution.Raise(values.Level(shape.Origin));
        return solution;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LocalSolution RecoverPrimal(int triangle, in Triangle shape, NodalValues values)
    {
        Span<int> corners = nodes.OfTriangle(triangle, whole: true, stackalloc int[3]);
        double toSecond = values.Rise(corners[0], corners[1], shape.A);
        double toThird = values.Rise(corners[0], corners[2], shape.B);
        return LocalSolution.Plane(shape, values[corners[0]], toSecond, toThird);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Emit(ReadOnlySpan<Piece> pieces, BlockList blocks)
    {
        var output = new Batch(stackalloc double[MixedColumns.Count * Batch.Rows], Batch.Rows, Batch.Rows);
        Kernels.Integrate(pieces, output);
        Span<int> corners = stackalloc int[3];
        for (int row = 0; row < pieces.Length; row++)
        {
            ref readonly Piece piece = ref pieces[row];
            if (piece.IsMixed)
            {
                new CoupledElement(nodes, formulas, piece, MixedIntegrals.From(output, row)).Emit(blocks);
                continue;
            }

            Triangle shape = nodes.Mesh.IsPeriodic ? nodes.Mesh.Shape(piece.Triangle) : default;
            Span<int> vertices = nodes.OfTriangle(piece.Triangle, whole: true, corners);
            Block block = blocks.Add(vertices, [default, shape.A, shape.B]);
            for (int k = 0; k < 3; k++)
            {
                block.Couplings[k] = output[row, PrimalColumns.K01 + k];
                block.Load[k] = output[row, PrimalColumns.F0 + k];
            }
        }
    }
}
