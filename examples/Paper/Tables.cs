using System.Globalization;
using DiFem;

namespace Paper;

/// <summary>
/// One row of a table in Hu and Ma (arXiv:2401.16967), with the true cell count in place of the printed level.
/// </summary>
public sealed record Row(int Example, double Beta, int Cells, IReadOnlyList<double> Errors);

public static class Tables
{
    /// <summary>
    /// The paper's choice of mixed side, on meshes down to its coarsest, which do not resolve the interface.
    /// </summary>
    public static readonly SolveOptions Options = new() { MixedSide = Side.Minus, AllowUnresolved = true };

    public static IReadOnlyList<Row> Published() =>
        Read(typeof(Tables).Assembly.GetManifestResourceStream("published.csv")!);

    public static IReadOnlyList<Row> Read(Stream csv)
    {
        using var reader = new StreamReader(csv);
        string[] lines = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Skip(1).Select(Parse)];
    }

    public static Solution Solve(int example, double beta, int cells, SolveOptions options) => example switch
    {
        1 => new Wave { Beta = beta }.Solve(cells, options),
        2 => new Circle { Beta = beta }.Solve(cells, options),
        3 => new TwoCircles { Beta = beta }.Solve(cells, options),
        _ => new Flower { Beta = beta }.Solve(cells, options),
    };

    /// <summary>The paper's four columns, each divided by a norm over the whole domain.</summary>
    public static double[] Columns(SolutionErrors e) =>
    [
        e.Plus.Gradient / e.Total.ExactGradient,
        e.Plus.L2 / e.Total.ExactL2,
        e.Minus.Gradient / e.Total.ExactGradient,
        e.MixedRawL2 / e.Total.ExactL2,
    ];

    private static Row Parse(string line)
    {
        double[] numbers = [.. line.Split(',').Select(field => double.Parse(field, CultureInfo.InvariantCulture))];
        return new((int)numbers[0], numbers[1], (int)numbers[2], numbers[3..]);
    }
}
