using System.Globalization;
using System.Text.RegularExpressions;

namespace DiFem.Embedding.Tests.Harness;

/// <summary>Reads what a program printed.</summary>
internal static partial class Printed
{
    /// <summary>The numbers that stand apart from words, on each line that has any.</summary>
    public static double[][] Rows(string output) =>
        [.. output.Split('\n').Select(Numbers).Where(row => row.Length > 0)];

    /// <summary>The numbers on the one line that starts with a label.</summary>
    public static double[] After(string label, string output) =>
        Rows(Assert.Single(output.Split('\n'), line => line.StartsWith(label + " ", StringComparison.Ordinal)))[0];

    private static double[] Numbers(string line) =>
        [.. Number().Matches(line).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"(?<![\w.])-?\d+(\.\d+)?([eE][-+]?\d+)?(?![\w.])")]
    private static partial Regex Number();
}
