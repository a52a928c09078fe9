using DiFem.Execution;

namespace DiFem.LinearAlgebra;

/// <summary>Writes out a <see cref="StencilOperator"/> as sparse rows. Its holes become empty rows.</summary>
internal static class StencilRows
{
    public static SparseMatrix Of(
        GridOperator grid,
        ReadOnlySpan<int> holes,
        ReadOnlySpan<(int Hole, int Node)> mirrors,
        SparseMatrix band,
        ReadOnlySpan<BandLink> links,
        SolveContext context)
    {
        int[] unknownAt = Unknowns(grid.Size, holes, mirrors, context);
        int size = grid.Size + band.Size;
        int entries = checked(4 * (grid.Size - holes.Length) + band.RowStart[band.Size] + links.Length);
        Writer rows = new(size, entries, context);
        for (int node = 0; node < grid.Size; node++)
        {
            if (unknownAt[node] == node)
            {
                int up = grid.Columns;
                rows.Couple(unknownAt[node - up], grid.North[node - up]);
                rows.Couple(unknownAt[node - 1], grid.East[node - 1]);
                rows.Couple(unknownAt[node + 1], grid.East[node]);
                rows.Couple(unknownAt[node + up], grid.North[node]);
            }

            rows.End(leak: 0);
        }

        BandLink[] sorted = [.. links.ToArray().OrderBy(link => link.Inner)];
        int next = 0;
        for (int node = 0; node < band.Size; node++)
        {
            for (; next < sorted.Length && sorted[next].Inner == node; next++)
            {
                rows.Couple(sorted[next].Outer, sorted[next].Conductance);
            }

            for (int k = band.RowStart[node]; k < band.RowStart[node + 1]; k++)
            {
                rows.Couple(grid.Size + band.Columns[k], -band.Values[k]);
            }

            rows.End(band.Leak[node]);
        }

        context.Return(unknownAt);
        return rows.Matrix;
    }

    /// <summary>The row that each grid node stands for, or −1 where its value is given.</summary>
    private static int[] Unknowns(
        int size, ReadOnlySpan<int> holes, ReadOnlySpan<(int Hole, int Node)> mirrors, SolveContext context)
    {
        int[] unknownAt = context.RentUninitialized<int>(size);
        for (int node = 0; node < size; node++)
        {
            unknownAt[node] = node;
        }

        foreach (int hole in holes)
        {
            unknownAt[hole] = -1;
        }

        foreach ((int hole, int node) in mirrors)
        {
            unknownAt[hole] = size + node;
        }

        return unknownAt;
    }

    /// <summary>Appends rows, keeping the columns of each in order and without repeats.</summary>
    private sealed class Writer(int size, int entries, SolveContext context)
    {
        private int row;
        private int count;

        public SparseMatrix Matrix { get; } = new(
            size,
            context.Rent<int>(size + 1),
            context.RentUninitialized<int>(entries),
            context.RentUninitialized<double>(entries),
            context.Rent<double>(size));

        public void Couple(int column, double conductance)
        {
            (int[] starts, int[] columns, double[] values) = Matrix;
            if (column < 0 || conductance == 0)
            {
                Matrix.Leak[row] += conductance;
                return;
            }

            int at = count;
            while (at > starts[row] && columns[at - 1] >= column)
            {
                at--;
            }

            if (at == count || columns[at] != column)
            {
                Array.Copy(columns, at, columns, at + 1, count - at);
                Array.Copy(values, at, values, at + 1, count - at);
                (columns[at], values[at]) = (column, 0);
                count++;
            }

            values[at] -= conductance;
        }

        public void End(double leak)
        {
            Matrix.Leak[row] += leak;
            row++;
            Matrix.RowStart[row] = count;
        }
    }
}
