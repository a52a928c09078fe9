using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;

namespace DiFem.Benchmarks;

/// <summary>A rival solver's result, from the drivers in <c>peers/</c>.</summary>
internal sealed class Peer(JsonElement result)
{
    public double Seconds => this["total_s"];

    public double this[string field] => result.GetProperty(field).GetDouble();

    /// <summary>The fastest of a few runs, or null after saying that the peer is not installed.</summary>
    public static Peer? Run(string arguments, int runs = Clock.Runs)
    {
        string driver = Path.Combine(AppContext.BaseDirectory, "peers", "run");
        Peer? best = null;
        for (int run = 0; run < runs; run++)
        {
            string? output = Child.Output("bash", [driver, .. arguments.Split(' ')]);
            if (output?.Split('\n').LastOrDefault(line => line.StartsWith('{')) is not { } json)
            {
                const string Remedy = "docs/performance.md says how to get it.";
                Console.Error.WriteLine($"The peer '{arguments}' is not installed. {Remedy}");
                return null;
            }

            var peer = new Peer(JsonSerializer.Deserialize<JsonElement>(json));
            best = best?.Seconds < peer.Seconds ? best : peer;
        }

        return best;
    }
}

internal static class Child
{
    /// <summary>This program.</summary>
    public static string Self =>
        Path.ChangeExtension(typeof(Child).Assembly.Location, OperatingSystem.IsWindows() ? "exe" : null);

    /// <summary>What a program prints, or null if it is missing or fails.</summary>
    public static string? Output(string program, string[] arguments)
    {
        try
        {
            var start = new ProcessStartInfo(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            using Process process = Process.Start(start)!;
            process.BeginErrorReadLine();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>Runs this program again, for figures that need a fresh process.</summary>
    public static double Measure(params string[] arguments) =>
        double.TryParse(Output(Self, arguments), out double value) ? value : double.NaN;
}
