namespace DiFem.Tool.Tests;

public sealed class InfoTests : Workbench
{
    // A rod of label 7 along z, and one more voxel of it that touches the rod only at an edge.
    private static readonly Voxels Rod = new(4, 5, 6, (i, j, k) => (i, j) == (1, 1) || (i, j, k) == (2, 2, 3) ? 7 : 0);

    [Fact]
    public void The_labels_have_their_fractions_and_percolate_through_faces_only()
    {
        Folder.Write("rod.tif", Rod.Tif());
        Invocation run = Difem("info @rod.tif --json");
        Assert.Equal([4, 5, 6], "xyz".Select(axis => run.Number("shape", $"{axis}")));
        Assert.Equal(7 / 120.0, run.Number("fraction", "7"), 1e-15);
        Assert.Equal(6 / 7.0, run.Number("percolatingZ", "7"), 1e-15);
        Assert.Equal((0, 1), (run.Number("percolatingX", "7"), run.Number("percolatingX", "0")));

        string text = Difem("info @rod.tif").Output;
        Assert.Matches(@"along x\s+0 +percolates.*\s+7 +does not percolate", text);
        Assert.Contains("z from the first page to the last", text);
    }

    [Fact]
    public void The_voxel_comes_from_the_file_unless_it_is_given()
    {
        Folder.Write("rod.tif", Rod.Tif("ImageJ=1.54\nimages=6\nslices=6\nunit=um\nspacing=3\n", null, 2, unit: 1));
        Assert.Contains("each 0.5 × 0.5 × 3 µm", Difem("info @rod.tif").Output);
        Assert.Equal(18, Difem("info @rod.tif --json").Number("size", "z"));

        Invocation overridden = Difem("info @rod.tif --voxel 2 --json");
        Assert.Equal(12, overridden.Number("size", "z"));
        Assert.Contains("other proportions", overridden.Error);
    }

    [Fact]
    public void Greys_with_no_threshold_and_spheres_in_a_plane_box_draw_warnings()
    {
        Folder.Write("grey.npy", new Voxels(10, 10, 2, (i, j, _) => 10 * i + j).Npy());
        Assert.Contains("give --threshold", Difem("info @grey.npy").Error);
        Folder.Write("balls.csv", "x,y,z,r\n0.5,0.5,0.5,0.3\n");
        Assert.Contains("six numbers", Difem("info @balls.csv --box 0,1,0,1").Error);
    }

    [Theory]
    [InlineData("", 2, "Start with info, homogenize or tortuosity")]
    [InlineData("info @absent.tif", 1, "no file or folder")]
    [InlineData("info @rod.raw", 1, "--shape")]
    [InlineData("info @rod.raw --shape 4,5,7", 1, "rod.raw")]
    [InlineData("info @rod.raw --shape 4,0,6", 2, "--shape")]
    [InlineData("info @rod.tif --voxel 1,1", 2, "--voxel")]
    [InlineData("info @rod.tif --box 0,1,0,1", 2, "for tables")]
    [InlineData("info @rod.tif --json @rod.tif", 2, "also an input")]
    [InlineData("info @balls.csv", 2, "--box")]
    [InlineData("homogenize @rod.tif", 2, "0 (94.2%), 7 (5.83%)")]
    [InlineData("homogenize @rod.tif --material 0=1", 2, "label 7 has no coefficient")]
    [InlineData("homogenize @rod.tif --material 0=1 --material 7=-1", 2, "positive")]
    [InlineData("homogenize @rod.tif --material 0=1 --material 7=2 --material 7=3", 2, "more than once")]
    [InlineData("homogenize @rod.tif --material 0=0 --material 7=0", 2, "Every material is a hole")]
    [InlineData("tortuosity @rod.tif", 2, "--phase")]
    [InlineData("tortuosity @rod.tif --phase 3", 2, "0 (94.2%), 7 (5.83%)")]
    [InlineData("tortuosity @rod.tif --phase 0 --axis w", 2, "x, y, z")]
    public void A_mistake_gets_one_line(string words, int code, string cause)
    {
        Folder.Write("rod.tif", Rod.Tif());
        Folder.Write("rod.raw", Rod.Raw());
        Folder.Write("balls.csv", "0.5,0.5,0.3\n");
        Invocation run = Difem(words);
        Assert.Equal((code, ""), (run.Code, run.Output));
        Assert.Contains(cause, Assert.Single(run.Error.TrimEnd().Split('\n')));
    }
}
