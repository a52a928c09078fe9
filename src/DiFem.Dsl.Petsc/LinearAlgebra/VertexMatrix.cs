using DiFem.Discretization;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Petsc.Strips;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>A rank's rows of the <see cref="Surrogate"/>, as PETSc wants them: those of the vertices at the foot of its cells.</summary>
/// <param name="Own">The vertices, in the window.</param>
/// <param name="Starts">Where each row begins, packed.</param>
/// <param name="Columns">The global columns, packed.</param>
/// <param name="Values">The entries.</param>
/// <param name="Idle">The vertices that are no unknowns, being held or periodic images. Their rows are those of the identity.</param>
internal sealed record VertexMatrix(Range Own, byte[] Starts, byte[] Columns, double[] Values, int[] Idle)
{
    public static VertexMatrix Assemble(Surrogate surrogate, StripPartition partition, int threads)
    {
        using SolveContext context = new(threads);
        (SparseMatrix window, Strip strip) = (surrogate.Assemble(context), partition.Strip);
        int first = partition.FirstVertex(strip.FirstRow), end = partition.FirstVertex(strip.EndRow) + (strip.EndRow == strip.Ny ? strip.Nx + 1 : 0);
        int entries = window.RowStart[end] - window.RowStart[first] + end - first, count = 0;
        (long[] starts, long[] columns, double[] values) = (new long[end - first + 1], new long[entries], new double[entries]);
        List<int> idle = [];
        for (int row = first; row < end; starts[++row - first] = count)
        {
            int k = window.RowStart[row], last = window.RowStart[row + 1];
            bool isIdle = k == last && (window.Leak[row] == 0 || strip.IsPeriodic);
            idle.AddRange(isIdle ? [row] : ReadOnlySpan<int>.Empty);
            for (; k < last && window.Columns[k] < row; k++)
            {
                Add(window.Columns[k], window.Values[k]);
            }

            Add(row, isIdle ? 1 : window.Diagonal(row));
            for (; k < last; k++)
            {
                Add(window.Columns[k], window.Values[k]);
            }
        }

        return new(first..end, partition.World.Build.Pack(starts), partition.World.Build.Pack(columns), values, [.. idle]);

        void Add(int vertex, double value)
        {
            (columns[count], values[count]) = (partition.GlobalVertex(vertex), value);
            count++;
        }
    }
}
