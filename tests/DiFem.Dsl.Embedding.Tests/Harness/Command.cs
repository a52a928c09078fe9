using System.Diagnostics;

namespace DiFem.Embedding.Tests.Harness;

/// <summary>
/// A program to run, with its folder and the changes to its environment. A null value removes a variable.
/// </summary>
internal sealed record Command(string Program, params string[] Arguments)
{
    /// <summary>How long anything may take before it counts as hung.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public string Folder { get; init; } = Path.GetTempPath();

    public IReadOnlyDictionary<string, string?> Variables { get; init; } = new Dictionary<string, string?>();

    public Process Start()
    {
        var start = new ProcessStartInfo(Program, Arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string? value) in Variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    public async Task<(int ExitCode, string Output, string Errors)> Run()
    {
        using Process process = Start();
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            await Task.WhenAll(output, errors).WaitAsync(Patience);
            await process.WaitForExitAsync();
            return (process.ExitCode, await output, await errors);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    /// <summary>Runs it, requires success, and returns all that it printed.</summary>
    public async Task<string> Succeed()
    {
        (int exitCode, string output, string errors) = await Run();
        Assert.True(exitCode == 0, $"{Program} {string.Join(' ', Arguments)} ended with {exitCode}:\n{output}{errors}");
        return output + errors;
    }

    /// <summary>As <see cref="Succeed"/>, and neither the build nor the solver may warn.</summary>
    public async Task<string> SucceedWithoutWarning()
    {
        string output = await Succeed();
        bool warned = output.Replace("0 Warning(s)", "").Contains("warning", StringComparison.OrdinalIgnoreCase);
        Assert.False(warned, output);
        return output;
    }
}
