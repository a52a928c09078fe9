using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Cholesky;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>An exact solve for some unknowns of the band, with all others held.</summary>
internal sealed class BandBlock
{
    private readonly StripMatrix matrix;
    private readonly int[] nodes;
    private readonly SparseCholesky factor;
    private readonly double[] load, solution;

    /// <param name="matrix">The system.</param>
    /// <param name="nodes">The unknowns, rising. Their rows must be complete in the window.</param>
    /// <param name="position">Where an unknown lies.</param>
    /// <param name="context">The solve.</param>
    public BandBlock(StripMatrix matrix, int[] nodes, Func<int, Point> position, SolveContext context)
    {
        (this.matrix, this.nodes, load, solution) = (matrix, nodes, new double[nodes.Length], new double[nodes.Length]);
        factor = SparseCholesky.Factor(Extract(matrix.Window, nodes), [.. nodes.Select(position)], context);
    }

    /// <summary>Leaves no residual on a block of own unknowns.</summary>
    public void Solve(ReadOnlySpan<double> residual, double[] x) => Solve(residual, x, null);

    /// <summary>The same for a block that a neighbour solves too, each rank supplying the right-hand side of its own rows.</summary>
    public void Solve(ReadOnlySpan<double> residual, double[] x, double[]? exchange)
    {
        // Solving afresh, rather than for a correction, keeps the huge residuals of slivers out of the sums.
        foreach (int node in nodes)
        {
            x[node] = 0;
        }

        for (int k = 0; k < nodes.Length; k++)
        {
            load[k] = matrix.Owns(nodes[k]) ? residual[nodes[k] - matrix.First] - matrix.Times(nodes[k], x) : 0;
        }

        if (exchange is not null)
        {
            Spread(load, exchange);
            matrix.Halo.Fill(exchange);
            for (int k = 0; k < nodes.Length; k++)
            {
                load[k] = exchange[nodes[k]];
            }
        }

        factor.Apply(load, solution);
        Spread(solution, x);
    }

    private static SparseMatrix Extract(SparseMatrix whole, int[] nodes)
    {
        IndexMap inner = new(whole.Size);
        for (int k = 0; k < nodes.Length; k++)
        {
            inner[nodes[k]] = k;
        }

        int entries = nodes.Sum(node => whole.RowStart[node + 1] - whole.RowStart[node]), count = 0;
        SparseMatrix block = new(nodes.Length, new int[nodes.Length + 1], new int[entries], new double[entries], [.. nodes.Select(node => whole.Leak[node])]);
        for (int row = 0; row < nodes.Length; block.RowStart[++row] = count)
        {
            for (int k = whole.RowStart[nodes[row]]; k < whole.RowStart[nodes[row] + 1]; k++)
            {
                if (inner[whole.Columns[k]] is >= 0 and int column)
                {
                    (block.Columns[count], block.Values[count]) = (column, whole.Values[k]);
                    count++;
                }
                else
                {
                    block.Leak[row] -= whole.Values[k];
                }
            }
        }

        return block;
    }

    private void Spread(double[] values, double[] window)
    {
        for (int k = 0; k < nodes.Length; k++)
        {
            window[nodes[k]] = values[k];
        }
    }
}
