using System.Runtime.CompilerServices;
using DiFem.Fields;
using DiFem.Geometry;

namespace DiFem.Formats.Tables;

/// <summary>A table read as one circle to a row.</summary>
internal static class CircleTable
{
    // Summaries take the last few rows, and are rounded to about three figures.
    private const int MostSummaries = 8;
    private const double SummaryRounding = 5e-3;

    public static LevelSetField Read(InputFile file)
    {
        Disc[] discs = Discs(file);
        file.Reserve((double)CircleField.BytesPerDisc * discs.Length, $"{discs.Length} circles");
        return new CircleField(discs) { Warnings = file.Warnings };
    }

    // The text is free again once this returns.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Disc[] Discs(InputFile file)
    {
        Table table = new(file);
        (int x, int y, int size) = Columns(table);
        bool isDiameter = table.Columns(Quantity.Diameter).Contains(size);
        LengthColumns lengths = new(table, x, y, size);
        file.Reserve((double)Unsafe.SizeOf<Disc>() * table.Count, $"{table.Count} circles");
        Disc[] discs = new Disc[table.Count];
        for (int i = 0; i < discs.Length; i++)
        {
            Row row = table[i];
            discs[i] = new(lengths.PointIn(row), lengths.ValueIn(row, size) / (isDiameter ? 2 : 1));
            if (!discs[i].IsUsable)
            {
                throw table.Fault(row, $"The size in {table.Name(size)} must be positive.");
            }
        }

        WarnOfUnknownSummary(table, discs);
        return discs;
    }

    private static (int X, int Y, int Size) Columns(Table table)
    {
        if (table.Column(Quantity.X) is { } x && table.Column(Quantity.Y) is { } y)
        {
            return (x, y, SizeColumn.Of(table));
        }

        int count = table.Width - table.Margin;
        if (count != 3)
        {
            throw table.HeaderFault(
                $"There are {count} columns rather than just x, y and radius. Add a header that names them.");
        }

        return (table.Margin, table.Margin + 1, table.Margin + 2);
    }

    // A summary with no label, or one in another language, shows by ending the numbering or by its values.
    private static void WarnOfUnknownSummary(Table table, Disc[] discs)
    {
        Box extent = discs.Aggregate(Boxes.Empty, (box, disc) => box.Union(disc.Bounds));
        double slack = SummaryRounding * Math.Max(extent.Width, extent.Height);
        bool areAlike = discs.All(disc => disc.Radius == discs[0].Radius);
        int last = discs.Length - 1;
        for (int i = Math.Max(2, discs.Length - MostSummaries); i <= last; i++)
        {
            bool endsNumbering = IsNumbered(0) && IsNumbered(i - 1) && !IsNumbered(i) && !IsNumbered(last);
            Disc sum = discs.Take(i).Aggregate((a, b) => new(a.Centre + b.Centre, a.Radius + b.Radius));
            Disc mean = new(sum.Centre / i, sum.Radius / i);

            // The circle that completes a symmetric pattern is the mean of the others too.
            bool mayCompletePattern = i == last && areAlike && table.GapBefore(i) == table.GapBefore(i - 1);
            if (endsNumbering || Agree(discs[i], sum) || (Agree(discs[i], mean) && !mayCompletePattern))
            {
                SummaryRows.WarnOfKept(table, table[i]);
                return;
            }
        }

        bool IsNumbered(int row) => Numeral.IsNumber(table[row][table.Margin]);

        bool Agree(Disc a, Disc b) =>
            (a.Centre - b.Centre).Length <= slack && Math.Abs(a.Radius - b.Radius) <= SummaryRounding * b.Radius;
    }
}
