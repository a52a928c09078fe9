using System.Globalization;
using System.Text.RegularExpressions;
using DiFem.Petsc.Native;
using DiFem.Petsc.Tests.Harness;

namespace DiFem.Petsc.Tests;

public sealed class JobTests
{
    [ClusterTheory]
    [InlineData("throw", "Error on rank 1: System.FormatException: Only rank 1 has this trouble.")]
    [InlineData("leave", "Rank 0 is at Solve(Cylinder, 24), but rank 1 is elsewhere.")]
    [InlineData("solve -ksp_max_it 2", "Cylinder was not solved. PETSc stopped with DIVERGED_ITS after 2 iterations")]
    [InlineData("solve -ksp_type nonsense", "KSPSetFromOptions failed")]
    public void A_failure_ends_the_job_with_its_message(string arguments, string message)
    {
        var launch = Launch.OnRanks(2, Launch.Tests, arguments.Split(' '));

        Assert.NotEqual(0, launch.ExitCode);
        Assert.Contains(message, launch.Error, StringComparison.Ordinal);
    }

    [ClusterFact]
    public void Options_on_the_command_line_reach_the_KSP_and_BoomerAMG()
    {
        const string Arguments = "solve -ksp_monitor -ksp_view -ksp_rtol 1e-3 " +
            "-pc_hypre_boomeramg_strong_threshold 0.4 -pc_hypre_boomeramg_relax_type_all l1scaled-Jacobi";
        string output = Launch.OnRanks(2, Launch.Tests, Arguments.Split(' ')).Succeeded().Output;

        Assert.Matches("0 KSP Residual norm", output);
        Assert.Matches("type: cg", output);
        Assert.Matches("Threshold for strong coupling 0.4", output);
        Assert.Matches("Relax down +l1scaled-Jacobi", output);
        Assert.InRange(Number(output, @"iterations to (\S+),"), 1e-6, 1e-3);
    }

    [Fact]
    public void A_missing_PETSc_is_met_with_what_to_install()
    {
        using ScratchFolder scratch = new();
        string absent = scratch.PathOf("libpetsc.so");
        var launch = Launch.Alone(Launch.Tests, ["solve"], new() { [PetscLibrary.Variable] = absent });

        Assert.Equal(1, launch.ExitCode);
        Assert.Contains("install libpetsc-real-dev and openmpi-bin", launch.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_unsuitable_build_is_refused_by_name()
    {
        PetscBuild narrow = new(0, 0, IndexBytes: 4, HasDoubles: true, HasHypre: true);

        Assert.Matches("complex", Refusal((narrow with { HasDoubles = false }).RequireUsable));
        Assert.Matches("without hypre", Refusal((narrow with { HasHypre = false }).RequireUsable));
        Assert.Matches("--with-64-bit-indices", Refusal(() => narrow.RequireIndices(1L << 31)));
        Assert.Equal(BitConverter.GetBytes(1L << 40), (narrow with { IndexBytes = 8 }).Pack([1L << 40]));
    }

    [ClusterFact]
    public void The_example_finds_the_conductivity_of_a_square_array_of_fibres()
    {
        using ScratchFolder scratch = new();
        string image = scratch.PathOf("fibres.tif");
        Launch.Alone(Launch.Example, ["draw", image, "128"]).Succeeded();
        string output = Launch.OnRanks(2, Launch.Example, "micrograph", image, "128").Succeeded().Output;

        // Rayleigh's formula, for an area fraction f and a contrast of 50.
        const double F = 0.3, T = 51.0 / 49;
        Assert.Equal(1 + 2 * F / (T - F - 0.3058 * F * F * F * F / T), Number(output, @"yy (\S+)"), 0.005);
    }

    private static string Refusal(Action check) => Assert.Throws<DiFemException>(check).Message;

    private static double Number(string text, string pattern) =>
        double.Parse(Regex.Match(text, pattern).Groups[1].Value, CultureInfo.InvariantCulture);
}
