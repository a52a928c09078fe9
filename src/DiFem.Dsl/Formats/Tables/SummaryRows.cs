namespace DiFem.Formats.Tables;

/// <summary>Finds the rows of statistics that ImageJ, pandas and spreadsheets put among the data.</summary>
internal sealed class SummaryRows(InputFile file)
{
    private static readonly HashSet<string> Statistics = new(StringComparer.OrdinalIgnoreCase)
    {
        "mean", "average", "avg", "median", "mode", "min", "minimum", "max", "maximum", "range", "count",
        "sum", "total", "totals", "subtotal", "grand total", "summary", "var", "variance", "cv", "sem",
        "sd", "s.d", "std", "stdev", "stddev", "std dev", "std. dev", "st. dev", "standard deviation",
        "mittelwert", "summe", "gesamt", "standardabweichung", "moyenne", "somme", "écart type", "écart-type",
        "media", "promedio", "suma", "somma", "totale",
    };

    // These are statistics only in the company of the others.
    private static readonly string[] Quartiles = ["25%", "50%", "75%"];

    private readonly List<(int Row, int Column)> suspects = [];
    private readonly Dictionary<string, int> uses = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Looks at the next row of data.</summary>
    public void Consider(Row row, int index)
    {
        bool followsSuspect = suspects.Count > 0 && suspects[^1].Row == index - 1;
        for (int column = 0; column < row.Cells.Length; column++)
        {
            string word = Word(row[column]);
            if (Statistics.Contains(word) || (followsSuspect && Quartiles.Contains(word)))
            {
                file.Append(suspects, (index, column), "the rows");
                uses[word] = uses.GetValueOrDefault(word) + 1;
                return;
            }
        }
    }

    /// <summary>
    /// The indices of the rows to leave out, rising: those that a statistic labels in a column of numbers, or at the
    /// foot of a column of names. Warns of them, and of any that stay but may be statistics.
    /// </summary>
    public List<int> Decide(Table table)
    {
        List<int> summaries = [];
        Row? doubtful = null;
        Row first = table[0];
        int foot = table.Count;
        for (int k = suspects.Count - 1; k >= 0; k--)
        {
            (int index, int column) = suspects[k];
            Row row = table[index];
            bool isUnique = uses[Word(row[column])] == 1;
            bool isAtFoot = isUnique && index == foot - 1;
            if (LabelsRows(table, column) && (isAtFoot || Numeral.IsNumber(first[column])))
            {
                file.Append(summaries, index, "the rows");
                foot = index == foot - 1 ? index : foot;
            }
            else if (isUnique)
            {
                doubtful = row;
            }
        }

        summaries.Reverse();
        if (summaries.Count > 0)
        {
            Row row = table[summaries[0]];
            string more = summaries.Count > 1 ? $", as were {summaries.Count - 1} more" : "";
            table.Warn(row, $"The row {InputFile.Quote(row.Text)} was taken for a summary of the others and left out"
                + $"{more}. If it is data, give it another label.");
        }

        if (doubtful is not null)
        {
            WarnOfKept(table, doubtful);
        }

        return summaries;
    }

    public static void WarnOfKept(Table table, Row row) => table.Warn(row,
        $"The row {InputFile.Quote(row.Text)} was taken for data, but looks like a summary of the others. "
        + "If it is one, remove it.");

    private static string Word(string cell) => cell.TrimEnd(':', '.', ' ');

    private static bool LabelsRows(Table table, int column) =>
        column == table.Margin
        || table.Columns(Quantity.X).Any(x => column < x)
        || table.Columns(Quantity.Label).Contains(column);
}
