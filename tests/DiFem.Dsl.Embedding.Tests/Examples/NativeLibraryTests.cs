using System.Runtime.InteropServices;
using Inclusion;

namespace DiFem.Embedding.Tests.Examples;

[Collection(nameof(Packed))]
public class NativeLibraryTests(Packed packed)
{
    private const string Example = "source/examples/NativeLibrary";

    private static Task? published;

    private readonly Sandbox sandbox = packed.Sandbox;

    [RequiresFact("clang")]
    public async Task C_gets_the_managed_figures_with_vector_instructions()
    {
        string output = await (await Client("c", "64")).SucceedWithoutWarning();

        AssertManagedFigures(output, cells: 64, order: 1);
        Assert.Equal(Rayleigh.Conductance(0.25, 10), Printed.After("conductance", output)[0], 1e-3);
        int lanes = RuntimeInformation.OSArchitecture == Architecture.X64 ? 4 : 2;
        Assert.Equal(lanes, Printed.After("lanes", output)[0]);
    }

    [RequiresFact("clang", "python3")]
    public async Task Python_gets_the_managed_figures_at_a_high_order()
    {
        string output = await (await Client("python", "32", "10", "3")).SucceedWithoutWarning();

        AssertManagedFigures(output, cells: 32, order: 3);
        Assert.Equal(Rayleigh.Conductance(0.25, 10), Printed.After("conductance", output)[0], 1e-6);
    }

    [RequiresTheory("clang", "python3")]
    [InlineData("c", "0", 1, "cells")]
    [InlineData("c", "64 10 -1", 1, "radius")]
    [InlineData("c", "64 -1", 2, "Inside")]
    [InlineData("c", "63 10 0.001", 3, "cells")]
    [InlineData("python", "64 nan", 2, "Inside")]
    [InlineData("python", "64 10 5", 1, "Order")]
    public async Task A_failure_is_a_status_with_its_cause(string language, string arguments, int status, string cause)
    {
        (int exitCode, _, string errors) = await (await Client(language, arguments.Split(' '))).Run();

        Assert.Equal(status, exitCode);
        Assert.Contains(cause, errors);
    }

    // The two builds may use vectors of different widths, so they agree to the solver's tolerance and not bit for bit.
    private static void AssertManagedFigures(string output, int cells, int order)
    {
        var plate = new Plate { X = 0.5, Y = 0.5, Radius = 0.25, Inside = 10, Outside = 1 };
        Solution managed = plate.Solve(cells, new() { Order = order });
        Assert.Equal(managed.BoundaryFlux(Boundary.Right), Printed.After("conductance", output)[0], 1e-9);
        Assert.Equal(managed.Value(0.3, 0.6), Printed.After("value", output)[0], 1e-9);
        Assert.Equal(managed.Flux(0.3, 0.6).X, Printed.After("flux_x", output)[0], 1e-9);
        Assert.Equal(managed.Flux(0.3, 0.6).Y, Printed.After("flux_y", output)[0], 1e-9);
    }

    private static string Library => "out/libinclusion" + (OperatingSystem.IsMacOS() ? ".dylib" : ".so");

    private async Task<Command> Client(string language, params string[] arguments)
    {
        published ??= Publish();
        await published;
        return language == "c"
            ? sandbox.In(Example, sandbox.PathOf($"{Example}/out/solve"), arguments)
            : sandbox.In(Example, "python3", ["clients/solve.py", Library, .. arguments]);
    }

    private async Task Publish()
    {
        await sandbox.In(Example, "dotnet", "publish", "-o", "out").SucceedWithoutWarning();
        string[] strict = ["-std=c99", "-Wall", "-Wextra", "-Werror"];
        string[] arguments = [.. strict, "-Iout", "clients/solve.c", Library, "-o", "out/solve"];
        await sandbox.In(Example, "clang", arguments).Succeed();
    }
}
