using DiFem.LinearAlgebra;
using DiFem.Petsc.Native;
using DiFem.Petsc.Strips;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>A rank's rows of the auxiliary problem, as PETSc wants them.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Starts">Where each row begins, packed.</param>
/// <param name="Columns">The global columns, packed.</param>
/// <param name="Values">The entries.</param>
internal sealed record AuxiliaryRows(int Count, byte[] Starts, byte[] Columns, double[] Values)
{
    public static AuxiliaryRows Of(SparseMatrix window, GlobalNumbers numbers, PetscBuild build)
    {
        int[] rows = [.. Enumerable.Range(0, window.Size).Where(numbers.Owns)];
        long[] starts = new long[rows.Length + 1];
        for (int k = 0; k < rows.Length; k++)
        {
            starts[k + 1] = starts[k] + window.RowStart[rows[k] + 1] - window.RowStart[rows[k]] + 1;
        }

        long[] columns = new long[starts[^1]];
        double[] values = new double[starts[^1]];
        for (int k = 0; k < rows.Length; k++)
        {
            Range place = (int)starts[k]..(int)starts[k + 1];
            CopyRow(window, rows[k], numbers, columns.AsSpan(place), values.AsSpan(place));
        }

        return new(rows.Length, build.Pack(starts), build.Pack(columns), values);
    }

    private static void CopyRow(
        SparseMatrix window, int row, GlobalNumbers numbers, Span<long> columns, Span<double> values)
    {
        int first = window.RowStart[row];
        for (int k = 0; k < columns.Length - 1; k++)
        {
            columns[k] = numbers[window.Columns[first + k]];
            values[k] = window.Values[first + k];
        }

        columns[^1] = numbers[row];
        values[^1] = window.Diagonal(row);
        columns.Sort(values);
    }
}
