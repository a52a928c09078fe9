using System.Diagnostics;
using System.Runtime.InteropServices;
using DiFem.Petsc.Native;

namespace DiFem.Petsc.Tests.Harness;

/// <summary>A finished run of a program on this machine.</summary>
internal sealed record Launch(int ExitCode, string Output, string Error)
{
    public const string Tests = "DiFem.Dsl.Petsc.Tests.dll", Example = "Cluster.dll";

    // Waiting ranks give way to every busy process, so a job of seconds can take minutes beside other tests.
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(9);

    // Open MPI's settings: shared memory and loopback only, and waiting ranks give way, as cores may be short.
    private static readonly Dictionary<string, string> Local = new()
    {
        ["OMPI_MCA_pml"] = "ob1",
        ["OMPI_MCA_btl"] = "self,vader",
        ["OMPI_MCA_btl_vader_single_copy_mechanism"] = "none",
        ["OMPI_MCA_oob_tcp_if_include"] = "lo",
        ["OMPI_MCA_mpi_yield_when_idle"] = "1",
        ["OMPI_MCA_odls_base_sigkill_timeout"] = "0",
        ["OPENBLAS_NUM_THREADS"] = "1",
    };

    public static string? SkipReason { get; } = Requirement.SkipReason(["mpiexec"])
        ?? (HasPetsc ? null : "Needs PETSc (libpetsc-real-dev), which is not installed.");

    private static bool HasPetsc => PetscLibrary.Candidates().Any(name => NativeLibrary.TryLoad(name, out _));

    public static Launch OnRanks(int ranks, string program, params string[] arguments) => Run(
        "mpiexec",
        [
            "-n", $"{ranks}", "--host", $"localhost:{ranks}", "--oversubscribe", "--bind-to", "none",
            .. Environment.IsPrivilegedProcess ? ["--allow-run-as-root"] : Array.Empty<string>(),
            "dotnet", Path.Combine(AppContext.BaseDirectory, program), .. arguments,
        ],
        []);

    public static Launch Alone(string program, string[] arguments, Dictionary<string, string>? variables = null) =>
        Run("dotnet", [Path.Combine(AppContext.BaseDirectory, program), .. arguments], variables ?? []);

    public Launch Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}\n{Output}\n{Error}");
        return this;
    }

    public static Launch Run(string command, string[] arguments, Dictionary<string, string> variables)
    {
        ProcessStartInfo start = new(command, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in Local.Concat(variables))
        {
            start.Environment[name] = value;
        }

        using Process process = Process.Start(start)!;
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Limit))
        {
            process.Kill(entireProcessTree: true);
            string line = string.Join(' ', [command, .. arguments]);
            throw new TimeoutException($"{line} hung.\n{output.Result}\n{error.Result}");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }
}

/// <summary>A fact that is skipped, with the reason, unless mpiexec and PETSc are present.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ClusterFactAttribute : FactAttribute
{
    public ClusterFactAttribute(params string[] others) => Skip = Launch.SkipReason ?? Requirement.SkipReason(others);
}

/// <summary>The same for a theory.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ClusterTheoryAttribute : TheoryAttribute
{
    public ClusterTheoryAttribute() => Skip = Launch.SkipReason;
}
