using System.Diagnostics;
using DiFem.Generator.Tests.Diagnostics;

namespace DiFem.Generator.Tests.Output;

/// <summary>
/// Code that expands without end. It is compiled in a child process, where a hang or a stack overflow fails only
/// this test.
/// </summary>
public class SizeTests
{
    /// <summary>This assembly's entry point: prints φ(1, 2) and the diagnostics of each problem it reads.</summary>
    internal static void Main()
    {
        while (Console.ReadLine() is { } members)
        {
            var build = new Build(Sources.Problem(Sources.Unit + members, "Serializable").ReplaceLineEndings(" "));
            string ids = string.Join(' ', build.Diagnostics.Select(found => found.Id));
            double? phi = ids.Contains("013") ? null : build.New().Phi(1, 2);
            Console.WriteLine(FormattableString.Invariant($"{phi} {ids}").Trim());
        }
    }

    [Fact]
    public async Task Runaway_formulas_are_translated_or_left_as_written()
    {
        string Level(string body, int k) => $"double H{k}(double t) => {body.Replace("#", $"H{k - 1}")};";
        string Levels(string body) =>
            "double H0(double t) => t;" + string.Concat(Enumerable.Range(1, 30).Select(k => Level(body, k)));
        string sum = string.Join(" + ", Enumerable.Range(1, 5000).Select(k => $"{k} * x"));
        (string Members, string Expected)[] cases =
        [
            ("[LevelSet] double Phi(p) => y > 9 ? y : Phi(x, y + x);", "10 DIFEM032"),
            ("double A(double t) => t > 9 ? t : B(t + 1); double B(double t) => A(2 * t);"
                + " [LevelSet] double Phi(p) => A(x);", "10 DIFEM032"),
            ("double A => B; double B => A; double C(p) => C(y, x); [LevelSet] double Phi(p) => x;"
                + " [Exact] double U(p) => C(x, y) + A;", "DIFEM013"),
            ($"[LevelSet] double Phi(p) => {sum};", "12502500 DIFEM032"),
            (Levels("#(t) + #(t)") + "[LevelSet, Exact] double Phi(p) => H30(x);", "1073741824"),
            (Levels("#(t + 1) * #(2 * t)") + "[LevelSet] double Phi(p) => x > 0 ? x : H30(x);", "1 DIFEM032"),
            ("[LevelSet] double Phi(p) { for (int i = 0; i < 200; i++) for (int j = 0; j < 200; j++)"
                + " for (int k = 0; k < 200; k++) x++; return x; }", "8000001 DIFEM032"),
            ("[LevelSet] double Phi(p) { while (true) if ((x += y) > 10) return x; }", "11 DIFEM032"),
            ("[LevelSet, Exact] double Phi(p) { for (int i = 0; i < 250; i++) x = x * x * (y - 1); return x; }", "1"),
        ];
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        ProcessStartInfo start = new(host, [typeof(SizeTests).Assembly.Location])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var child = Process.Start(start)!;
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using var stop = limit.Token.Register(child.Kill);
        var output = child.StandardOutput.ReadToEndAsync();
        await child.StandardInput.WriteAsync(string.Join('\n', cases.Select(entry => entry.Members)));
        child.StandardInput.Close();
        string[] lines = (await output).ReplaceLineEndings("\n").TrimEnd().Split('\n');
        Assert.Equal(cases.Select(entry => entry.Expected), lines);
    }
}
