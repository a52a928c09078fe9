using DiFem.Geometry;

namespace DiFem.Formats.Tables;

/// <summary>Columns of a table that hold lengths, in one unit and with one decimal mark.</summary>
internal sealed class LengthColumns
{
    private readonly Table table;
    private readonly int[] columns;
    private readonly char decimalMark;

    public LengthColumns(Table table, params int[] columns)
    {
        this.table = table;
        this.columns = columns;
        RequireOneUnit();
        RequirePlane();
        WarnOfNumberedRivals();
        decimalMark = table.HasCommas ? DecimalMark() : '.';
    }

    /// <summary>The point in the first two of the columns.</summary>
    public Point PointIn(Row row) => new(ValueIn(row, columns[0]), ValueIn(row, columns[1]));

    public double ValueIn(Row row, int column)
    {
        string cell = row[column];
        if (cell == "")
        {
            throw table.Fault(row, $"There is no value in {table.Name(column)}.");
        }

        if (Numeral.Parse(cell, decimalMark) is not { } value)
        {
            throw table.Fault(row, $"{InputFile.Quote(cell)} in {table.Name(column)} is not a number.");
        }

        if (!Coordinate.IsUsable(value))
        {
            string cause = $"{InputFile.Quote(cell)} in {table.Name(column)} is out of range. {Coordinate.Rule}";
            throw table.Fault(row, cause);
        }

        return value;
    }

    private void RequireOneUnit()
    {
        IEnumerable<string> given = columns.Select(k => table.Headings.ElementAtOrDefault(k)?.Unit ?? "");
        string[] units = [.. given.Where(unit => unit != "").Distinct()];
        if (units.Length > 1)
        {
            throw table.HeaderFault(
                $"The columns have different units, {units[0]} and {units[1]}. Give all lengths in one unit.");
        }
    }

    private void RequirePlane()
    {
        if (table.Column(Quantity.Z) is not { } z || columns.Contains(z))
        {
            return;
        }

        double? level = Numeral.Parse(table[0][z]);
        if (table.Rows.FirstOrDefault(row => Numeral.Parse(row[z]) != level) is { } raised)
        {
            throw table.Fault(raised, $"The data are 3D: {table.Name(z)} varies. Remove it to use x and y alone.");
        }
    }

    // x0 beside x1 may be the corner of a box, and "x.1" is what pandas makes of a second x.
    private void WarnOfNumberedRivals()
    {
        foreach (int column in table.Headings.Length > 0 ? columns : [])
        {
            string name = table.Headings[column].Name.TrimEnd('0');
            int rival = Array.FindIndex(table.Headings, heading => heading.Name == $"{name}1");
            if (rival >= 0)
            {
                table.WarnOfHeader($"The {table.Name(column)} was used, and the {table.Name(rival)} was not. "
                    + "Rename or remove the one that is not meant.");
                return;
            }
        }
    }

    // "1,250" alone is either a fraction or a thousand. Other cells, or the separator, must settle it.
    private char DecimalMark()
    {
        (Row Row, string Cell)? point = null, comma = null;
        bool isDecimalComma = table.Separator == ';';
        foreach ((Row row, string cell) in table.Rows.SelectMany(_ => columns, (row, k) => (row, row[k])))
        {
            if (cell.Contains('.') && cell.Contains(','))
            {
                return cell[cell.LastIndexOfAny(['.', ','])];
            }

            if (cell.Contains('.'))
            {
                point ??= (row, cell);
            }
            else if (cell.Contains(','))
            {
                comma ??= (row, cell);
                isDecimalComma |= Numeral.Parse(cell, '.') is null;
            }
        }

        if (comma is not (Row commaRow, string commaCell))
        {
            return '.';
        }

        if (point is (Row pointRow, string pointCell))
        {
            throw table.Fault(commaRow, $"{InputFile.Quote(commaCell)} has a comma, but {InputFile.Quote(pointCell)} "
                + $"on line {pointRow.Line} has a point. Use one decimal mark, and do not group thousands.");
        }

        if (!isDecimalComma)
        {
            throw table.Fault(commaRow, $"{InputFile.Quote(commaCell)} is ambiguous: the comma may mark decimals or "
                + "thousands. Use a decimal point, and do not group thousands.");
        }

        return ',';
    }
}
