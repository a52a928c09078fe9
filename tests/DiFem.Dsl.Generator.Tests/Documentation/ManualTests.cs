using System.Text.RegularExpressions;
using DiFem.Generator.Analyzers;

namespace DiFem.Generator.Tests.Documentation;

/// <summary>
/// Every C# block of every Markdown file compiles. It may have only the diagnostic that the heading above it names, and
/// then it must have it. Every program that can (<see cref="Sample.CanRun"/>) also runs, and prints what its comments
/// state (<see cref="StatedOutput"/>).
/// </summary>
[Collection(nameof(ManualTests))]
public class ManualTests
{
    public static IEnumerable<object[]> Blocks() =>
        from page in Manual.Pages
        from index in Enumerable.Range(0, Manual.Blocks(page).Count())
        select new object[] { page, index };

    [Theory, MemberData(nameof(Blocks))]
    public void A_block_compiles_and_prints_what_it_says(string page, int index)
    {
        (string code, string heading) = Manual.Blocks(page).ElementAt(index);
        string[] expected = [.. Regex.Matches(heading, @"DIFEM\d{3}").Select(id => id.Value)];
        var sample = new Sample(code);

        sample.Build.Clean([.. expected, "DIFEM032", "CS1701", "CS1702"]);
        Assert.All(expected, id => Assert.Contains(sample.Build.Diagnostics, found => found.Id == id));
        if (!sample.CanRun)
        {
            Assert.True(sample.Comments.Count == 0, "A block that is only compiled must not state what it prints.");
            return;
        }

        Assert.All(sample.Run(), (printed, k) =>
        {
            string comment = sample.Comments[k];
            Assert.True(StatedOutput.Agrees(comment, printed), $"The page says «{comment}», not «{printed.Trim()}».");
        });
    }

    [Theory]
    [InlineData("0.1818", "0.181818", true)]
    [InlineData("0.1819", "0.181818", false)]
    [InlineData("about 0.1819 W/m", "0.181818", true)]
    [InlineData("about 0.1820 W/m", "0.181818", false)]
    [InlineData("(−2.5, 0.00): at x = 7", "(-2.51, -3E-17)", true)]
    [InlineData("(2.5, 0.00)", "(-2.51, -3E-17)", false)]
    [InlineData("1.2e-5", "L2 = 1.24E-05", true)]
    [InlineData("1.2e-5", "L2 = 1.26E-05", false)]
    [InlineData("1 and 2", "1", false)]
    [InlineData("1", "NaN", false)]
    [InlineData("\"dark\"", "dark\n", true)]
    [InlineData("\"dark\"", "light\n", false)]
    public void A_comment_is_checked_to_the_digits_shown(string comment, string printed, bool agrees)
    {
        Assert.True(StatedOutput.IsStatedBy(comment));
        Assert.Equal(agrees, StatedOutput.Agrees(comment, printed));
    }

    [Fact]
    public void Each_comment_gets_the_output_of_its_own_statement()
    {
        var sample = new Sample("""
            Console.WriteLine(1); // a remark
            Console.WriteLine(2); // 5
            if (args.Length > 0)
                Console.WriteLine(3); // 3
            """);

        Assert.Equal(["5", "3"], sample.Comments);
        Assert.Equal(["2", ""], sample.Run().Select(printed => printed.Trim()));
    }

    [Fact]
    public void Every_diagnostic_links_to_its_own_entry()
    {
        var rules = new ProblemAnalyzer().SupportedDiagnostics;
        MatchCollection entries = Regex.Matches(Manual.Read("docs/diagnostics.md"), @"(?m)^### (DIFEM\d+)$");
        Assert.Equal(entries.Select(entry => entry.Groups[1].Value), rules.Select(rule => rule.Id));
        Assert.All(rules, rule => Assert.Equal("docs/diagnostics.md#" + rule.Id.ToLowerInvariant(), rule.HelpLinkUri));
    }
}

/// <summary>The programs use the process's console and current folder, so nothing else may run beside them.</summary>
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public sealed class ManualTestsDefinition;
