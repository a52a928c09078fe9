using System.Text.RegularExpressions;

namespace DiFem.Embedding.Tests.Installing;

/// <summary>Unoptimised kernels make the solver warn, so a run without warnings had optimised ones.</summary>
[Collection(nameof(Packed))]
public partial class FirstRunTests(Packed packed)
{
    private readonly Sandbox sandbox = packed.Sandbox;

    [Fact]
    public async Task The_template_under_an_awkward_name_solves_and_writes_a_report()
    {
        const string Name = "2 phase-flow.class é";
        string templates = sandbox.PathOf($"feed/DiFem.Dsl.Templates.{Checkout.Version}.nupkg");
        await sandbox.In("new", "dotnet", "new", "install", templates).Succeed();
        await sandbox.In("new", "dotnet", "new", "difem", "-n", Name, "--no-update-check").Succeed();
        string project = File.ReadAllText(sandbox.PathOf($"new/{Name}/{Name}.csproj"));
        Assert.Contains($"Version=\"{Checkout.Version}\"", project);

        await sandbox.In($"new/{Name}", "dotnet", "run").SucceedWithoutWarning();

        AssertReport($"new/{Name}/report.html", "Cylinder");
        Slab.AssertNoRoslynIn(sandbox.PathOf($"new/{Name}/bin"));
    }

    [Fact]
    public async Task The_single_file_in_the_manual_solves_and_writes_a_report()
    {
        string manual = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "embedding.md"));
        sandbox.Write("single/plate.cs", Assert.Single(FileBasedProgram().Matches(manual)).Value);

        await sandbox.In("single", "dotnet", "run", "plate.cs").SucceedWithoutWarning();

        AssertReport("single/report.html", "Plate");
    }

    [Fact]
    public async Task The_installed_tool_takes_a_volume_to_a_number_and_a_report()
    {
        string[] install = ["tool", "install", "DiFem.Dsl.Tool", "--tool-path", "bin", "--version", Checkout.Version];
        await sandbox.In("tool", "dotnet", [.. install, "--configfile", sandbox.PathOf("nuget.config")]).Succeed();

        // Layers of 1 and 3 in series along z have the harmonic mean 1.5.
        File.WriteAllBytes(sandbox.PathOf("tool/scan.raw"), [.. Enumerable.Range(0, 512).Select(k => (byte)(k / 256))]);
        string[] command = "homogenize scan.raw --shape 8,8,8 --material 0=1 --material 1=3 --report r.html".Split(' ');
        string output = await sandbox.In("tool", sandbox.PathOf("tool/bin/difem"), command).SucceedWithoutWarning();

        Assert.Matches(@"zz +1\.5\s", output);
        AssertReport("tool/r.html", "scan.raw");
    }

    [GeneratedRegex("^#:package [^`]+", RegexOptions.Multiline)]
    private static partial Regex FileBasedProgram();

    private void AssertReport(string path, string problem)
    {
        string report = File.ReadAllText(sandbox.PathOf(path));
        Assert.Contains(problem, report);
        Assert.Contains("<svg", report);
        Assert.DoesNotContain("without optimisation", report);
    }
}
