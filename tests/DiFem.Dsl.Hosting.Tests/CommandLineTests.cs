using System.Globalization;

namespace DiFem.Hosting.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public void A_solve_gives_the_flux_through_layers_in_any_culture(string culture)
    {
        CultureInfo.CurrentCulture = new(culture);
        var run = Invocation.Of<Layers>(
            "solve --cells 8 --order 2 --set at=0.2 --set Second=4 --tolerance 1.5e-11 --mixed-side plus");
        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Matches(@"Right +-2\.5\s", run.Output);
        Assert.Equal(culture, CultureInfo.CurrentCulture.Name);
    }

    [Fact]
    public void Every_kind_of_parameter_is_set()
    {
        var run = Invocation.Of<Strip>("solve --cells 8 --json --set Width=0.1 --set Copies=3 --set Doubled=true "
            + "--set Half=plus --set Shift=0.05,0 --set Cell=0,2,0,1");
        Assert.Equal(2 - 0.65, run.Number("measures", "areaMinus"), 1e-12);
        var disc = Invocation.Of<Disc>("solve --cells 16 --order 3 --json --set radius=1");
        Assert.Equal(Math.PI, disc.Number("measures", "areaMinus"), 1e-8);
        Assert.Contains("no default for Width, Doubled", Invocation.Of<Strip>("solve").Error);
    }

    [Theory]
    [InlineData("--help")]
    [InlineData("study -h")]
    public void Help_lists_the_parameters_with_their_defaults(string words)
    {
        var run = Invocation.Of<Strip>(words);
        Assert.Equal(0, run.Code);
        const string Parameters = @"Width +\(required\).*Copies +1 +integer.*Half +Minus +Minus\|Plus.*Cell +0,1,0,1";
        Assert.Matches($"(?s)--sweep.*{Parameters}", run.Output);
    }

    [Fact]
    public void A_study_has_optimal_rates_and_none_in_its_first_row()
    {
        var run = Invocation.Of<Disc>("study --cells 16,32 64 --json");
        Assert.Null(run.Results[0]!["errors"]!["l2Rate"]);
        Assert.Equal(2, run.Number("errors", "l2Rate", 2), 0.15);
        Assert.Equal(1, run.Number("errors", "gradientRate", 2), 0.1);
    }

    [Fact]
    public void Sweeps_combine_and_number_their_files()
    {
        const string Sweeps = "--sweep At=0.2:0.4:3 --sweep Second=1:100:3:log";
        var run = Invocation.Of<Layers>($"solve --cells 4 {Sweeps} --json --vtu", folder.PathOf("u.vtu"));
        Assert.Equal(9, run.Results.Count);
        for (int k = 0; k < 9; k++)
        {
            double at = 0.2 + k / 3 * 0.1;
            Assert.Equal(1 / (at + (1 - at) / Math.Pow(10, k % 3)), run.Number("boundaryFlux", "Left", k), 1e-8);
            Assert.Equal(at, new VtuFile(folder.PathOf($"u-{k + 1}.vtu")).Area(0), 1e-12);
        }
    }

    [Fact]
    public void A_failed_run_fails_the_sweep_but_loses_no_other()
    {
        var run = Invocation.Of<Layers>("solve --cells 4 --sweep Second=2,-1,3 --set Note==a,\"b\" --csv");
        string[] lines = run.Output.TrimEnd().Split('\n');
        Assert.Equal((1, 4), (run.Code, lines.Length));
        Assert.StartsWith("0.3,\"'=a,\"\"b\"\"\",3,0,", lines[3]);
        Assert.Equal(1.875, double.Parse(lines[3].Split(',')[5], CultureInfo.InvariantCulture), 1e-9);
        Assert.Contains("positive", lines[2]);
        Assert.StartsWith("error: At Second = -1:", run.Error);
    }

    [Fact]
    public void Contact_resistance_joins_the_lower_bound_and_rules_out_the_sharper_ones()
    {
        // The layers meet twice in a period.
        var run = Invocation.Of<Layers>("homogenize --cells 8 --set Contact=0.1 --json");
        Assert.Equal(1 / 0.57, run.Number("tensor", "xx"), 1e-8);
        Assert.Equal(1 / 0.57, run.Number("wiener", "lowerXX"), 1e-8);
        Assert.Equal(7.3, run.Number("tensor", "yy"), 1e-8);
        Assert.Equal(7.3, run.Number("wiener", "upperYY"), 1e-8);
        Assert.Null(run.Results[0]!["hashinShtrikman"]);
    }

    [Fact]
    public void A_lost_feature_stops_the_solve_or_is_a_warning_beside_clean_output()
    {
        string old = folder.Write("old.json", "old");
        var stopped = Invocation.Of<Disc>("solve --cells 4 --set radius=0.02 --json", old);
        Assert.Equal((1, "", "old"), (stopped.Code, stopped.Output, File.ReadAllText(old)));
        Assert.Contains("--allow-unresolved", stopped.Error);

        var allowed = Invocation.Of<Disc>("solve --cells 4 --set radius=0.02 --json --allow-unresolved");
        Assert.Equal(0, allowed.Code);
        Assert.StartsWith("warning: ", allowed.Error);
        Assert.Single(allowed.Results[0]!["warnings"]!.AsArray());
    }

    [Theory]
    [InlineData("", "Start with solve")]
    [InlineData("slove", "'slove' is not a command")]
    [InlineData("solve --cels 4", "--cels")]
    [InlineData("solve --cells 0", "at least 1")]
    [InlineData("solve --order 5", "from 1 to 4")]
    [InlineData("solve --solver 7", "Auto|Cholesky|Multigrid")]
    [InlineData("solve --cells 4 --mesh a.msh", "not both")]
    [InlineData("solve --set Radius=1", "At, Note, Second")]
    [InlineData("solve --set At=0,5", "Decimals take a point")]
    [InlineData("solve --set At=NaN", "At takes")]
    [InlineData("solve --set At=1 --sweep At=1,2", "more than once")]
    [InlineData("solve --sweep At=0:1:3:log", "positive")]
    [InlineData("solve --vtu --json", "--vtu")]
    [InlineData("solve --json --csv", "only one")]
    [InlineData("solve --report @/absent/r.html", "no folder")]
    [InlineData("solve --json @/a --csv @/a", "another output")]
    [InlineData("study --accuracy 1e-3", "keeps to the given meshes")]
    [InlineData("solve --probe 0.5", "<x,y> in 2 dimensions")]
    [InlineData("solve --probe 0.5,0.5,0.5", "<x,y> in 2 dimensions")]
    [InlineData("solve --accuracy 150%", "between 0 and 1")]
    public void A_mistake_gets_one_line_and_no_solve(string words, string cause)
    {
        string[] args = words.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var run = Invocation.Of<Layers>("", [.. args.Select(word => word.Replace("@", folder.Root))]);
        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(cause, Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }
}
