using DiFem.Fields;

namespace DiFem.Formats.Tables;

/// <summary>A table read as one circle to a row.</summary>
internal static class CircleTable
{
    public static Disc[] Discs(Table table)
    {
        (int[] columns, double factor) = Columns(table);
        Disc[] discs = Array.ConvertAll(table.Lengths(columns), row => new Disc(new(row[0], row[1]), factor * row[2]));
        return Array.FindIndex(discs, disc => !(disc.Radius > 0)) is >= 0 and int wrong
            ? throw table.Fault(table.Rows[wrong], $"The size in {table.Name(columns[2])} must be positive.")
            : discs;
    }

    private static (int[] Columns, double Factor) Columns(Table table)
    {
        if (table.Column(Quantity.X) is not { } x || table.Column(Quantity.Y) is not { } y)
        {
            return table.Width - table.Margin == 3
                ? ([table.Margin, table.Margin + 1, table.Margin + 2], 1)
                : throw table.HeaderFault(
                    $"There are {table.Width - table.Margin} columns rather than just x, y and radius. Add a header that names them.");
        }

        return table.Column(Quantity.Radius) is { } radius ? ([x, y, radius], 1)
            : table.Column(Quantity.Diameter) is { } diameter ? ([x, y, diameter], 0.5)
            : throw table.HeaderFault("The header names no radius. Call its column r, radius or diameter.");
    }
}
