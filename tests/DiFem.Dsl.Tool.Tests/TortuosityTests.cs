namespace DiFem.Tool.Tests;

public sealed class TortuosityTests : Workbench
{
    [Theory]
    [InlineData("1", 1)]
    [InlineData("2,1,1", 2)]
    public void A_bent_chain_of_voxels_is_resistors_in_series(string voxel, double dx)
    {
        // It climbs two voxels, steps three along x, and climbs the rest.
        static bool InChain(int i, int k) => k == 2 ? i <= 3 : i == (k < 2 ? 0 : 3);
        Folder.Write("chain.tif", new Voxels(5, 3, 6, (i, j, k) => j == 1 && InChain(i, k) ? 0 : 255).Tif());
        Invocation run = Difem($"tortuosity @chain.tif --phase 0 --axis z --voxel {voxel} --json --report @r.html");
        double resistance = 6 / dx + 3 * dx;
        double diffusivity = 6 / (5 * dx * 3) / resistance;
        Assert.Equal(9 / 90.0 / diffusivity, run.Number("tortuosity", "z"), 1e-7);
        Assert.Null(run.Results[0]!["tortuosity"]!["x"]);
        Assert.Contains("u, driven along z, at y = 1.5", File.ReadAllText(Folder.PathOf("r.html")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void A_straight_channel_has_one_and_a_closed_pore_adds_to_the_fraction(int depth)
    {
        Voxels scan = new(8, 6, depth, (i, j, k) => j < 2 ? 1 : (i, j, k) == (4, 4, depth / 2) ? 2 : 0);
        Folder.Write("channel.npy", scan.Npy());
        Assert.Equal(1, Difem("tortuosity @channel.npy --phase 1 --json").Number("tortuosity", "x"), 1e-8);

        Invocation both = Difem("tortuosity @channel.npy --phase 1,2 --json");
        Assert.Equal(1 + 1.0 / (16 * depth), both.Number("tortuosity", "x"), 1e-8);
        Assert.Equal((0, 0), (both.Code, both.Number("diffusivity", "y")));
        Assert.Null(both.Results[0]!["tortuosity"]!["y"]);
        Assert.Contains("Phase 1 with 2 does not percolate along y", both.Error);
    }

    [Fact]
    public void Insulating_circles_have_a_range_that_holds_Rayleighs_value_and_do_not_percolate_themselves()
    {
        const double Share = 0.3;
        double diffusivity = 1 - 2 * Share / (1 + Share - 0.305827 * Math.Pow(Share, 4));
        Folder.Write("fibre.csv", FormattableString.Invariant($"x,y,r\n0.5,0.5,{Math.Sqrt(Share / Math.PI)}\n"));
        Invocation run = Difem("tortuosity @fibre.csv --box 0,1,0,1 --phase matrix --cells 32 --json");
        var range = run.Results[0]!["ranges"]!["tortuosity"]!["x"]!;
        Assert.InRange((1 - Share) / diffusivity, (double)range["lower"]!, (double)range["upper"]!);

        Invocation blocked = Difem("tortuosity @fibre.csv --box 0,1,0,1 --phase inclusion --cells 32");
        Assert.Matches("along x +infinite: the phase does not percolate", blocked.Output);
    }

    [Fact]
    public void Spheres_that_touch_nothing_do_not_percolate()
    {
        Folder.Write("ball.csv", "x,y,z,r\n0.5,0.5,0.5,0.3\n");
        Invocation run = Difem("tortuosity @ball.csv --box 0,1,0,1,0,1 --phase inclusion --axis y --cells 12");
        Assert.Matches("along y +infinite: the phase does not percolate", run.Output);
    }
}
