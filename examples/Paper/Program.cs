using System.Globalization;
using Paper;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
string heading = Line("cells", ["|grad(u+ - uh)|", "|u+ - uh|", "|grad(u- - uh)|", "|u- - uh|"]);

foreach (double beta in (double[])[1e-3, 1e-1, 10, 1e3])
{
    Console.WriteLine($"Example 1, beta- = {beta}: ours (rate); the paper plots rates of 1, 2, 1 and 1\n{heading}");
    double[]? previous = null;
    foreach (int cells in (int[])[8, 16, 32, 64, 128])
    {
        double[] ours = Tables.Columns(Tables.Solve(1, beta, cells, Tables.Options).Errors());
        string Rate(int k) => previous is null ? "-" : $"{Math.Log2(previous[k] / ours[k]):F2}";
        Console.WriteLine(Line($"{cells}", ours.Select((error, k) => $"{error:0.00e+00} ({Rate(k),4})")));
        previous = ours;
    }

    Console.WriteLine();
}

foreach (var table in Tables.Published().GroupBy(row => (row.Example, row.Beta)))
{
    Console.WriteLine($"Example {table.Key.Example}, beta- = {table.Key.Beta}: ours (published)\n{heading}");
    foreach (Row row in table)
    {
        double[] ours = Tables.Columns(Tables.Solve(row.Example, row.Beta, row.Cells, Tables.Options).Errors());
        IEnumerable<string> pairs = ours.Zip(row.Errors, (error, theirs) => $"{error:0.00e+00} ({theirs:0.00e+00})");
        Console.WriteLine(Line($"{row.Cells}", pairs));
    }

    Console.WriteLine();
}

static string Line(string cells, IEnumerable<string> columns) =>
    $"{cells,6}" + string.Concat(columns.Select(column => $"{column,22}"));
