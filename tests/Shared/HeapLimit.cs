using System.Diagnostics;
using System.Globalization;
using System.Reflection;

namespace DiFem.Testing;

/// <summary>Runs a method of the tests in a process of its own, whose heap has a hard limit.</summary>
internal static class HeapLimit
{
    private const string CallVariable = "DIFEM_TEST_CALL";

    /// <summary>
    /// What a static method returns there. Any exception, such as running out of memory, fails the test.
    /// </summary>
    public static string Run(int mebibytes, Func<string, string> method, string argument)
    {
        string assembly = typeof(HeapLimit).Assembly.Location;
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        ProcessStartInfo start = new(host, ["exec", assembly]) { RedirectStandardOutput = true };
        long bytes = (long)mebibytes << 20;
        start.Environment["DOTNET_GCHeapHardLimit"] = bytes.ToString("X", CultureInfo.InvariantCulture);
        start.Environment["DOTNET_STARTUP_HOOKS"] = assembly;
        start.Environment[CallVariable] = $"{method.Method.MetadataToken} {argument}";

        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"In {mebibytes} MiB, the exit code was {process.ExitCode}. {output}");
        return output;
    }

    /// <summary>Makes the call that <see cref="Run"/> asked for, and ends the process.</summary>
    public static void Serve()
    {
        string[] call = Environment.GetEnvironmentVariable(CallVariable)!.Split(' ', 2);
        int token = int.Parse(call[0], CultureInfo.InvariantCulture);
        try
        {
            Console.Write(typeof(HeapLimit).Module.ResolveMethod(token)!.Invoke(null, [call[1]]));
            Environment.Exit(0);
        }
        catch (TargetInvocationException failure)
        {
            Console.Write(failure.InnerException);
            Environment.Exit(1);
        }
    }
}
