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
    /// <summary>From own rows whose columns are places, as <see cref="GlobalNumbers.OwnRows"/> gives them.</summary>
    public static AuxiliaryRows Of(SparseMatrix own, GlobalNumbers numbers, PetscBuild build)
    {
        long[] starts = new long[own.Size + 1];
        long[] columns = new long[own.RowStart[own.Size] + own.Size];
        double[] values = new double[columns.Length];
        int count = 0;
        for (int row = 0; row < own.Size; row++)
        {
            for (int k = own.RowStart[row]; k < own.RowStart[row + 1]; k++, count++)
            {
                columns[count] = numbers.AtPlace(own.Columns[k]);
                values[count] = own.Values[k];
            }

            columns[count] = numbers.AtPlace(row);
            values[count] = own.Diagonal(row);
            count++;

            Range entries = (int)starts[row]..count;
            columns.AsSpan(entries).Sort(values.AsSpan(entries));
            starts[row + 1] = count;
        }

        return new(own.Size, build.Pack(starts), build.Pack(columns), values);
    }
}
