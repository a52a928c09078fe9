using System.Globalization;
using System.Text.RegularExpressions;

namespace DiFem.Embedding.Tests.Examples;

public class ProgramTests
{
    [Fact]
    public async Task The_rod_loses_its_power_through_the_wall_and_the_contact_drops_in_proportion_to_its_resistance()
    {
        const double Power = 1000, Radius = 0.008;
        double[][] rows = Printed.Rows(await Checkout.Example("CooledRod").Succeed());

        Assert.Equal([0, 1e-4, 1e-3], rows.Select(row => row[0]));
        Assert.All(rows, row =>
        {
            double drop = row[0] * Power / (2 * Math.PI * Radius);
            Assert.Equal(drop, row[2], 0.05 * drop + 0.005);
            Assert.Equal(Power, row[3], 0.001);
        });
    }

    [Theory]
    [InlineData("ThermalBridge", 10, 0.1)]
    [InlineData("Cable", 3, 0.15)]
    public async Task An_example_prints_its_results_beside_the_published_ones(string name, int rows, double tolerance)
    {
        string output = await Checkout.Example(name).Succeed();
        MatchCollection pairs = Regex.Matches(output, @"(\d+\.\d+) +(\d+\.\d+)\r?$", RegexOptions.Multiline);
        Assert.Equal(rows, pairs.Count);
        Assert.All(pairs, pair => Assert.Equal(Number(pair.Groups[2]), Number(pair.Groups[1]), tolerance));

        static double Number(Group digits) => double.Parse(digits.Value, CultureInfo.InvariantCulture);
    }

    [Fact]
    public async Task The_array_of_spheres_converges_to_its_multipole_value()
    {
        string output = await Checkout.Example("Spheres").Succeed();
        Assert.Matches(@"(?s)1\.887740 by multipoles.* 64 +1\.888.*4\.059540 by multipoles.* 64 +4\.06", output);
    }

    [Fact]
    public async Task The_paper_prints_its_rates_and_every_published_row()
    {
        string output = await Checkout.Example("Paper").Succeed();
        string[] tables = output.ReplaceLineEndings("\n").Trim().Split("\n\n");
        double[][] Rows(string table) => Printed.Rows(string.Join('\n', table.Split('\n')[2..]));

        // A row is the cells, then four pairs: our error, and its rate or the published error. The theory bounds the
        // rates from below.
        IEnumerable<double> LastRates(string table) => Rows(table)[^1].Where((_, k) => k > 0 && k % 2 == 0);
        Assert.All(tables[..4], table => Assert.Equal([1, 2, 1, 1], LastRates(table), AtLeast));
        double[][] compared = [.. tables[4..].SelectMany(Rows)];
        string published = Path.Combine(Checkout.Root, "examples", "Paper", "published.csv");
        Assert.Equal(File.ReadLines(published).Count() - 1, compared.Length);
        Assert.All(compared, row => Assert.Equal(9, row.Length));

        static bool AtLeast(double proved, double rate) => rate > proved - 0.1;
    }
}
