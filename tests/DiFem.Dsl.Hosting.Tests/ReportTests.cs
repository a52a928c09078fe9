using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using DiFem.Imaging;

namespace DiFem.Hosting.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_picture_is_upright_and_blank_outside_the_domain()
    {
        string page = Report<Bracket>("solve --cells 16");
        byte[] png = Image(page, "u");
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
        Assert.Contains("class=\"interface\" d=\"M2200 4400l0-4400\"", page);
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

    [Fact]
    public void The_tables_give_the_class_as_it_is_stated()
    {
        string[] rows = Rows(Report<Roof>("solve --no-estimate"));
        Assert.Contains("Background|Insulation|0.029|83.59%", rows);
        Assert.Contains("Aluminium||230|3.464%", rows);
        Assert.Contains("Bottom|Inside|β ∂u/∂n = 9.090909 × (20 − u)", rows);
        Assert.Contains("Left, Right||insulated", rows);
    }

    [Fact]
    public void Each_boundary_and_material_has_its_flux_and_its_extremes()
    {
        // In series the flux is 1 / (0.3 + 0.7 / 7), and u reaches 0.75 at the interface.
        string[] rows = Rows(Report<Layers>("solve --cells 8 --set Second=7"));
        Assert.Contains(rows, row => row.StartsWith("Right|1|−2.5|1|1|", StringComparison.Ordinal));
        Assert.Contains(rows, row => Regex.IsMatch(row, @"^Minus\|0.3\|2.5\|0.375\|0\|\(0, .*\|0.75\|\(0.3, "));
        Assert.Contains(rows, row => Regex.IsMatch(row, @"^Plus\|0.7\|2.5\|0.875\|0.75\|.*\|1\|\(1, "));
    }

    [Fact]
    public void The_thermal_bridge_is_readable_and_enlarged_at_the_profile()
    {
        string page = Report<Roof>("solve --no-estimate");
        Assert.Contains("The scale is logarithmic", page);
        Assert.Contains("y is stretched 2.11 times", page);

        // By the maximum principle it is on the ceiling, where the standard has 18.3.
        Assert.Matches(@"class=""name""[^>]*>max 18\.3", page);
        XElement[] pictures = Pictures(page);
        Assert.Equal(["0", "0.01", "0.02", "0.03", "0.04"], Ticks(pictures[0], across: false));
        Assert.Equal(["0", "0.01", "0.02", "0.03", "0.04"], Ticks(pictures[^1], across: true));
    }

    [Fact]
    public void Isolines_and_their_labels_lie_where_u_has_their_values_and_flux_lines_cross_them()
    {
        XElement[] pictures = Pictures(Report<Layers>("solve --cells 4 --set Second=1"));
        XElement[] labels = [.. OfClass(pictures[1], "level")];
        Assert.Equal(9, labels.Length);
        Assert.All(labels, label => Assert.Equal(Number(label.Value), Number(label.Attribute("x")!.Value) / 100, 1e-3));
        Assert.Matches(@"^(M\d+ \d+l0[ -]\d+){9}$", OfClass(pictures[1], "isoline").Single().Attribute("d")!.Value);

        // The flux runs from the hot right to the cold left.
        Assert.Matches(@"^M4\d{3} \d+l-", OfClass(pictures[2], "stream").Single().Attribute("d")!.Value);
    }

    [Fact]
    public void The_mesh_is_shown_when_it_was_refined()
    {
        Assert.DoesNotContain("Refined mesh", Report<Bracket>("solve --cells 4"));
        string path = folder.Write("mesh.png", Image(Report<Bracket>("solve --cells 4 --accuracy 1e-3"), "mesh"));
        LevelSetField ink = ImageLevelSet.Read(path, new(0, 2, 0, 2), 0.5);

        // The re-entrant corner at (1, 1) is singular, and the corner at the origin is not.
        Assert.True(Inked(0.95, 0.95) > 2 * Inked(0.05, 0.05));

        int Inked(double x, double y) =>
            Enumerable.Range(0, 2500).Count(k => ink.Value(x + k % 50 * 1e-3, y + k / 50 * 1e-3) < 0);
    }

    [Fact]
    public void A_study_with_no_exact_solution_has_charts_with_clipping_paths_of_their_own()
    {
        string page = Report<Torsion>("study --cells 8,16,32");
        Assert.Contains("extrapolated value, 0.0351", page);
        string[] names = [.. Regex.Matches(page, " id=\"([^\"]+)").Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(names);
        Assert.Distinct(names);
    }

    [Fact]
    public void The_names_of_materials_stay_text()
    {
        string page = Report<Named>("solve --cells 8 --probe 0.25,0.5 --set Name=</svg><script>\"&");
        Assert.DoesNotContain("<script", page);
        Assert.Contains(Rows(page), row => row.StartsWith("</svg><script>\"&|", StringComparison.Ordinal));
        Assert.Contains(Pictures(page)[1].Descendants("title"), title => title.Value.Contains("<script>"));
    }

    [Fact]
    public void A_volume_is_sliced_across_each_axis()
    {
        string page = Report<Slab>("solve --cells 8");
        string[] titles = [.. Pictures(page).Select(picture => picture.Attribute("aria-label")!.Value)];
        Assert.Equal(["u, at x = 0.5", "u, at y = 0.75", "u, at z = 1"], titles[3..6]);
        Assert.Contains("ZMax|Hot|u = 1", Rows(page));

        // Across x, z runs up the picture. The first layer is below it, and is the cold one.
        string path = folder.Write("u.png", Image(page, "u"));
        LevelSetField grey = ImageLevelSet.Read(path, new(0, 1.5, 0, 2), 0.5);
        Assert.True(grey.Value(0.7, 0.05) < 0 && grey.Value(0.7, 1.95) > 0);
    }

    private static byte[] Image(string page, string kind) =>
        Convert.FromBase64String(Regex.Match(page, $"<image class=\"{kind}\"[^>]*base64,([^\"]+)").Groups[1].Value);

    private static XElement Body(string page) =>
        XElement.Parse(Regex.Match(page, "<body>.*</body>", RegexOptions.Singleline).Value);

    private static IEnumerable<XElement> OfClass(XElement within, string kind) =>
        within.Descendants().Where(element => element.Attribute("class")?.Value.Split(' ').Contains(kind) == true);

    private static XElement[] Pictures(string page) => [.. OfClass(Body(page), "picture")];

    private static string[] Rows(string page) =>
        [.. Body(page).Descendants("tr").Select(row => string.Join('|', row.Elements().Select(cell => cell.Value)))];

    private static IEnumerable<string> Ticks(XElement picture, bool across) =>
        OfClass(picture, "tick").Where(tick => tick.Attribute("x") is not null == across).Select(tick => tick.Value);

    private static double Number(string text) => double.Parse(text.TrimEnd('%'), CultureInfo.InvariantCulture);

    private string Report<TProblem>(string words)
    {
        Invocation.Of<TProblem>(words, "--report", folder.PathOf("report.html"));
        return File.ReadAllText(folder.PathOf("report.html"));
    }
}
