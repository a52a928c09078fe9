using System.Globalization;
using System.Text.RegularExpressions;

namespace DiFem.Generator.Tests.Documentation;

/// <summary>
/// What the comment after a <c>Console.WriteLine</c> says that it prints. The statement ends at a colon, after which
/// any remark may follow. A comment that starts in none of these ways states nothing.
/// <list type="bullet">
/// <item><c>// 0.1818 W/m</c> or <c>// (2.5, −1e-3)</c>: the first numbers printed round to these.</item>
/// <item><c>// about 9.5</c>: the same, but the last digit may be off by one.</item>
/// <item><c>// "dark"</c>: the text printed.</item>
/// </list>
/// </summary>
internal static partial class StatedOutput
{
    public static bool IsStatedBy(string comment) => Opening().IsMatch(comment);

    public static bool Agrees(string comment, string printed)
    {
        if (comment.StartsWith('"'))
        {
            return comment.StartsWith($"\"{printed.Trim()}\"", StringComparison.Ordinal);
        }

        double allowedUnits = comment.StartsWith("about", StringComparison.Ordinal) ? 1 : 0.5;
        MatchCollection stated = Number().Matches(comment.Split(':')[0]);
        MatchCollection actual = Number().Matches(printed);
        bool Close(Match claim, Match found) =>
            Math.Abs(Value(claim.Value) - Value(found.Value)) <= allowedUnits * LastDigit(claim);
        return stated.Count > 0 && stated.Count <= actual.Count && stated.Zip(actual, Close).All(close => close);
    }

    private static double Value(string number) => double.Parse(number.Replace('−', '-'), CultureInfo.InvariantCulture);

    // The place value of the last digit shown.
    private static double LastDigit(Match number)
    {
        Group exponent = number.Groups["exponent"];
        double power = exponent.Success ? Value(exponent.Value) : 0;
        return Math.Pow(10, power - number.Groups["decimals"].Length);
    }

    [GeneratedRegex("""^("|(about )?[(\[]*[-−]?[0-9])""")]
    private static partial Regex Opening();

    // The digits of a name, such as L2, are not a number.
    [GeneratedRegex(@"(?<![\w.])[-−]?[0-9]+(\.(?<decimals>[0-9]+))?([eE](?<exponent>[-−+]?[0-9]+))?")]
    private static partial Regex Number();
}
