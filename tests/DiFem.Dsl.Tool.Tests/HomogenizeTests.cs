namespace DiFem.Tool.Tests;

public sealed class HomogenizeTests : Workbench
{
    [Theory]
    [InlineData("1")]
    [InlineData("1,3,2")]
    public void Layers_of_voxels_have_their_two_means_and_ranges_that_hold_them(string voxel)
    {
        Folder.Write("layers.raw", new Voxels(6, 5, 8, (_, _, k) => k < 2 ? 87 : 182).Raw());
        const string Materials = "--material 87=1 --material 182=3";
        Invocation run = Difem($"homogenize @layers.raw --shape 6,5,8 {Materials} --voxel {voxel} --json");
        Assert.Equal(2.5, run.Number("tensor", "xx"), 1e-8);
        Assert.Equal(2, run.Number("tensor", "zz"), 1e-8);
        var range = run.Results[0]!["ranges"]!["tensor"]!["zz"]!;
        Assert.InRange(2, (double)range["lower"]! - 1e-8, (double)range["upper"]! + 1e-8);
    }

    [Fact]
    public void An_image_of_labels_may_have_holes_and_its_name_stays_text()
    {
        Folder.Write("a&b.tif", new Voxels(8, 4, 1, (_, j, _) => j == 0 ? 9 : 200).Tif());
        const string Materials = "--material 9=0 --material 200=4 --material 5=1";
        Invocation run = Difem($"homogenize @a&b.tif {Materials} --json --report @r.html");
        Assert.Equal(3, run.Number("tensor", "xx"), 1e-8);
        Assert.Equal(0, run.Number("tensor", "yy"), 1e-8);
        Assert.Contains("has no label 5", run.Error);
        Assert.Contains("<h1>a&amp;b.tif</h1>", File.ReadAllText(Folder.PathOf("r.html")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_threshold_puts_the_interface_between_the_voxels(int depth)
    {
        // The ramp passes the grey 106 at 5.8 voxels from the wall.
        Folder.Write("ramp.tif", new Voxels(12, 4, depth, (i, _, _) => 20 * i).Tif());
        Invocation run = Difem("homogenize @ramp.tif --threshold 106/255 --material dark=1 --material 1=5 --json");
        const double Dark = 5.8 / 12;
        Assert.Equal(Dark, run.Number("fraction", "dark"), 1e-6);
        Assert.Equal(1 / (Dark + (1 - Dark) / 5), run.Number("tensor", "xx"), 1e-5);
    }

    [Fact]
    public void A_table_of_one_circle_gives_Rayleighs_value()
    {
        Folder.Write("fibre.csv", FormattableString.Invariant($"x,y,r\n0.5,0.5,{Math.Sqrt(0.3 / Math.PI)}\n"));
        const string Materials = "--material inclusion=10 --material matrix=1";
        Invocation run = Difem($"homogenize @fibre.csv --box 0,1,0,1 {Materials} --cells 32 --order 3 --json");
        Assert.Equal(1.652036, run.Number("tensor", "xx"), 2e-6);
    }

    [Fact]
    public void A_speck_finer_than_the_mesh_is_a_warning_that_names_the_file()
    {
        Folder.Write("speck.tif", new Voxels(64, 64, 1, (i, j, _) => i > 40 || (i, j) == (11, 4) ? 0 : 255).Tif());
        Invocation run = Difem("homogenize @speck.tif --threshold 0.5 --material 0=1 --material 1=9 --cells 4");
        Assert.Equal(0, run.Code);
        Assert.Contains("of speck.tif has a feature", run.Error);
        Assert.DoesNotMatch("Along|Phases|--allow", run.Error);
    }

    [Fact]
    public void A_table_of_one_sphere_gives_Maxwells_value()
    {
        // At this fraction Rayleigh's correction for the cubic array is under 1e-3.
        double share = 4 * Math.PI / 3 * Math.Pow(0.3, 3);
        Folder.Write("ball.csv", "x,y,z,r\n0.5,0.5,0.5,0.3\n");
        const string Materials = "--material 1=4 --material 0=1";
        Invocation run = Difem($"homogenize @ball.csv --box 0,1,0,1,0,1 {Materials} --cells 24 --json");
        Assert.Equal((1 + share) / (1 - share / 2), run.Number("tensor", "yy"), 6e-3);
    }
}
