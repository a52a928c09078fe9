using DiFem.Fields;

namespace DiFem.Petsc;

/// <summary>A level set on a grid too large for one rank.</summary>
public static class GridLevelSet
{
    // The slopes at a node look two rows out, and a cell has nodes on two rows.
    private const int Margin = 4;

    // Past this, the slopes and their sums could overflow.
    private const double Largest = 1e300;

    /// <summary>
    /// The field of <see cref="LevelSetField.FromGrid"/>, with its values fetched during a solve: each rank asks only
    /// for the rows around its own strip. Any other use of the field, such as calling
    /// <see cref="LevelSetField.Value"/>, fetches them all.
    /// </summary>
    /// <param name="rows">The number of rows of nodes.</param>
    /// <param name="columns">The number of nodes in a row.</param>
    /// <param name="box">The rectangle with the corner nodes at its corners.</param>
    /// <param name="readRow">
    /// Fills in the level set along row j, with y rising with j. It must give the same values on every rank.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The grid is under 2 × 2 or the box is empty; or, at the solve, a value is not finite.
    /// </exception>
    public static LevelSetField FromRows(int rows, int columns, Box box, Action<int, Span<double>> readRow)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rows, 2);
        ArgumentOutOfRangeException.ThrowIfLessThan(columns, 2);
        ArgumentNullException.ThrowIfNull(readRow);
        LevelSetField.RequireProper(box);
        return new DeferredField((_, _, _) => Band);

        LevelSetField Band(double yMin, double yMax)
        {
            int first = Math.Max(0, Row(yMin) - Margin);
            int count = (int)Math.Min(rows, Row(yMax) + Margin + 1L) - first;
            if ((long)count * columns > Meshes.Grid.MaxCells)
            {
                string tooMany = $"{count} rows of {columns} values are too many for one rank. Use more ranks.";
                throw new ArgumentOutOfRangeException(nameof(rows), tooMany);
            }

            double[] values = Read(first, count, columns, readRow);
            return new LatticeField<BicubicPatches>(
                new(LimitedSlopes.Jets(values, columns, count), columns),
                new(box.XMin, box.Width, columns - 1, 0, columns - 1),
                new(box.YMin, box.Height, rows - 1, first, count - 1));
        }

        int Row(double y) => (int)Math.Clamp((y - box.YMin) / box.Height * (rows - 1), 0, rows - 1);
    }

    private static double[] Read(int first, int count, int columns, Action<int, Span<double>> readRow)
    {
        double[] values = new double[count * columns];
        Array.Fill(values, double.NaN);
        for (int j = 0; j < count; j++)
        {
            readRow(first + j, values.AsSpan(j * columns, columns));
        }

        int wrong = Array.FindIndex(values, value => !(Math.Abs(value) <= Largest));
        if (wrong >= 0)
        {
            string fault = InvariantText.Of(
                $"Value {wrong % columns} of row {first + wrong / columns} is {values[wrong]},",
                $"but must be set, finite and no larger than {Largest:0e0}.");
            throw new ArgumentException(fault, nameof(readRow));
        }

        return values;
    }
}
