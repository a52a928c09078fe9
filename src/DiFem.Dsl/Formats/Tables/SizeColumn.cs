namespace DiFem.Formats.Tables;

/// <summary>Chooses the column that gives the size of circles or spheres, among those whose titles could.</summary>
internal static class SizeColumn
{
    // Columns that were each rounded for printing agree only so closely.
    private const double Agreement = 0.05;

    public static int Of(Table table)
    {
        int? radius = Candidate(table, Quantity.Radius), diameter = Candidate(table, Quantity.Diameter);
        if (radius is { } r && diameter is { } d)
        {
            return Rival(table, r, d);
        }

        if ((radius ?? diameter) is not { } only)
        {
            bool hasColour = table.Columns(Quantity.Radius).Length > 0;
            string aside = hasColour ? ": beside G and B, R is a colour" : "";
            throw table.HeaderFault($"The header names no radius{aside}. Call its column radius or diameter.");
        }

        if (radius is not null && table.Headings[only].IsInitial && IsPolar(table, only))
        {
            table.WarnOfHeader($"The {table.Name(only)} was taken for the radius, but is each centre's distance from "
                + "the origin. Call the column of sizes radius or diameter.");
        }

        return only;
    }

    private static int? Candidate(Table table, Quantity quantity) =>
        table.Only([.. table.Columns(quantity).Where(column => !IsRed(table.Headings, column))], quantity);

    // Red stands next to green and blue, in one order or the other.
    private static bool IsRed(Heading[] headings, int column)
    {
        return NameAt(0) == "r" && (RunsOn(1) || RunsOn(-1));

        bool RunsOn(int step) => NameAt(step) == "g" && NameAt(2 * step) == "b";

        string? NameAt(int offset) => headings.ElementAtOrDefault(column + offset)?.Name;
    }

    // Where the two disagree, one is something else: a word is believed over an initial.
    private static int Rival(Table table, int radius, int diameter)
    {
        Row? odd = table.Rows.FirstOrDefault(Disagrees);
        if (odd is null)
        {
            return radius;
        }

        string cause = $"The {table.Name(diameter)} is not twice the {table.Name(radius)}";
        bool radiusIsWord = !table.Headings[radius].IsInitial, diameterIsWord = !table.Headings[diameter].IsInitial;
        bool sameUnit = table.Headings[radius].Unit == table.Headings[diameter].Unit;
        if (radiusIsWord && diameterIsWord && sameUnit && Numeral.IsNumber(odd[diameter]))
        {
            throw table.Fault(odd, $"{cause}. Rename or remove one of them.");
        }

        int chosen = diameterIsWord && !radiusIsWord ? diameter : radius;
        table.Warn(odd, $"{cause}, and the sizes were taken from {table.Name(chosen)}. Rename or remove one of them.");
        return chosen;

        bool Disagrees(Row row) => !Agree(2 * Numeral.Parse(row[radius]), Numeral.Parse(row[diameter]));
    }

    private static bool IsPolar(Table table, int column)
    {
        int[] axes = Array.ConvertAll(table.Axes, axis => table.Columns(axis)[0]);
        return table.Width > axes.Length + 1 && table.Count > 1 && table.Rows.All(IsDistance);

        bool IsDistance(Row row) =>
            Agree(Numeral.Parse(row[column]), axes.Select(k => Numeral.Parse(row[k]) ?? 0).Aggregate(double.Hypot));
    }

    private static bool Agree(double? a, double? b) =>
        a is { } first && b is { } second && Math.Abs(first - second) <= Agreement * Math.Abs(first);
}
