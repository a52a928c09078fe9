using System.Text.RegularExpressions;
using DiFem.Imaging;
using DiFem.Runtime;

namespace DiFem.Hosting.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_picture_is_upright_and_blank_outside_the_domain()
    {
        string page = Report<Bracket>("solve --cells 16");
        byte[] png = Convert.FromBase64String(Regex.Match(page, "base64,([^\"]+)").Groups[1].Value);
        LevelSetField grey = ImageLevelSet.Read(folder.Write("u.png", png), new(0, 2, 0, 2), 0.5);
        LevelSetField ink = ImageLevelSet.Read(folder.PathOf("u.png"), new(0, 2, 0, 2), 0.98);
        Assert.True(grey.Value(1.95, 0.5) < 0 && grey.Value(0.5, 1.95) > 0);
        Assert.True(ink.Value(0.98, 1.5) < 0 && ink.Value(1.02, 1.5) > 0);
        Assert.True(ink.Value(1.5, 0.98) < 0 && ink.Value(1.5, 1.02) > 0);
    }

    [Fact]
    public void An_interface_along_grid_lines_is_drawn_and_text_stays_text()
    {
        string page = Report<Layers>("solve --cells 2 --set At=0.5 --set Note=<script>&");
        Assert.Contains("class=\"interface\" d=\"M2100 4200l0-4200\"", page);
        Assert.Contains("&lt;script&gt;&amp;", page);
        Assert.DoesNotMatch("<script|http|NaN", Regex.Replace(page, "base64,[^\"]+", ""));
    }

    [Fact]
    public void A_study_of_a_million_unknowns_shows_its_rates_and_stays_small()
    {
        string page = Report<Disc>("study --cells 512 1024");
        Assert.Matches(@"(?s)>(1\.00|0\.99|1\.01)</text>.*>(2\.00|1\.99|2\.01)</text>", page);
        Assert.InRange(page.Length, 10_000, 200_000);
    }

    [Fact]
    public void Warnings_and_failures_are_on_the_page()
    {
        Assert.Contains("<b>Warning.</b>", Report<Disc>("solve --cells 4 --set radius=0.02 --allow-unresolved"));
        Assert.Contains("<b>Failed.</b> At Second = -1", Report<Layers>("solve --cells 4 --sweep Second=1,2,-1"));
    }

    private string Report<TProblem>(string words)
        where TProblem : IInterfaceProblem
    {
        Invocation.Of<TProblem>(words, "--report", folder.PathOf("report.html"));
        return File.ReadAllText(folder.PathOf("report.html"));
    }
}
