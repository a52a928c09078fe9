namespace DiFem.Hosting.Tests;

public sealed class MicrostructureTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_generated_sample_lies_within_its_bounds()
    {
        Invocation run = Example("--cells", "128");
        double c = run.Number("measures", "minusFraction");
        double lower = 1 + c / (1 / 9.0 + (1 - c) / 2);
        double upper = 10 + (1 - c) / (-1 / 9.0 + c / 20);
        Assert.Equal(lower, run.Number("hashinShtrikman", "lower"), 1e-12);
        Assert.Equal(upper, run.Number("hashinShtrikman", "upper"), 1e-12);
        Assert.InRange(run.Number("tensor", "mean"), lower, upper);
        Assert.Contains("Hashin", File.ReadAllText(folder.PathOf("report.html")));
    }

    [Fact]
    public void A_list_of_one_fibre_gives_Rayleighs_value_and_a_speck_does_not_disturb_it()
    {
        double radius = 2 * Math.Sqrt(0.3 / Math.PI);
        string text = FormattableString.Invariant($"x,y,r\n1,1,{radius}\n0.04,0.02,0.0001\n");
        string list = folder.Write("fibres.csv", text);
        Invocation run = Example(list, "2", "2", "--cells", "32", "--order", "3");
        Assert.Equal(1.652036, run.Number("tensor", "xx"), 2e-6);
        Assert.Equal((0, ""), (run.Code, run.Error));
    }

    [Theory]
    [InlineData(5, 0, 0, "10", "3", 3, 3)]
    [InlineData(6, 0, 3, "10", "1", 20 / 11.0, 5.5)]
    [InlineData(10, 4, 5, "1e-9", "1", 1 / (0.9 + 1e8), 0.9 + 1e-10)]
    public void An_image_of_layers_has_their_two_means(
        int width, int from, int to, string dark, string light, double across, double along)
    {
        string image = Bitmap(width, 3, (i, _) => i >= from && i < to);
        string[] materials = ["--set", $"Inclusion={dark}", "--set", $"Matrix={light}"];
        Invocation run = Example([image, $"{width}", "3", "--cells", "37", .. materials]);
        Assert.Equal(1, run.Number("tensor", "xx") / across, 1e-6);
        Assert.Equal(1, run.Number("tensor", "yy") / along, 1e-6);
    }

    [Fact]
    public void The_top_left_of_an_image_is_the_top_left_of_its_VTU_files()
    {
        string image = Bitmap(8, 4, (i, j) => i < 2 && j < 2);
        Example(image, "2", "1", "--cells", "32", "--vtu", folder.PathOf("u.vtu"));
        foreach (VtuFile file in (VtuFile[])[new(folder.PathOf("u.vtu")), new(folder.PathOf("u-y.vtu"))])
        {
            (double X, double Y)[] places = [(0.2, 0.8), (0.2, 0.2), (1.8, 0.8)];
            Assert.Equal([0, 1, 1], places.Select(p => file.Cells.First(cell => cell.Holds(p.X, p.Y)).Material));
        }
    }

    [Fact]
    public void An_input_is_never_overwritten()
    {
        string list = folder.Write("fibres.csv", "0.5,0.5,0.2\n");
        Assert.Equal((2, "0.5,0.5,0.2\n"), (Example(list, "1", "1", "--csv", list).Code, File.ReadAllText(list)));
    }

    /// <summary>A 24-bit BMP whose negative height puts the top row first.</summary>
    private string Bitmap(int width, int height, Func<int, int, bool> dark)
    {
        int row = (3 * width + 3) / 4 * 4;
        int[] header = [54 + row * height, 0, 54, 40, width, -height, 1 | 24 << 16, 0, row * height, 0, 0, 0, 0];
        byte Grey(int k) => dark(k % row / 3, k / row) ? byte.MinValue : byte.MaxValue;
        IEnumerable<byte> pixels = Enumerable.Range(0, row * height).Select(Grey);
        return folder.Write("image.bmp", [.. "BM"u8, .. header.SelectMany(BitConverter.GetBytes), .. pixels]);
    }

    private Invocation Example(params string[] args)
    {
        string[] all = [.. args, "--report", folder.PathOf("report.html"), "--json"];
        return Invocation.Of(() => (int)typeof(Microstructure).Assembly.EntryPoint!.Invoke(null, [all])!);
    }
}
