using DiFem.Formats;

namespace DiFem.Hosting.Arguments;

/// <summary>Where the results go; null for what was not asked for.</summary>
internal sealed record Destinations(string? Vtu, string? Json, string? Csv, string? Report)
{
    public const string StandardOutput = "-";

    /// <summary>Whether standard output is taken by a format for programs, and so must hold nothing else.</summary>
    public bool IsPiped => Json == StandardOutput || Csv == StandardOutput;

    /// <summary>
    /// The VTU files of one run. Those of a sweep end in a number, which makes them a series in ParaView.
    /// </summary>
    public string[] VtuPaths(Request request, int run)
    {
        if (Vtu is null)
        {
            return [];
        }

        string stem = Path.ChangeExtension(Vtu, null);
        string number = request.Cases.Swept.Count > 0 ? $"-{run + 1}" : "";
        string ending = number + Path.GetExtension(Vtu);
        return request.Verb == Verb.Homogenize ? [stem + ending, $"{stem}-y{ending}"] : [stem + ending];
    }

    /// <summary>
    /// Refuses, before any time is spent, a path that cannot be written or that would overwrite an input or another
    /// result.
    /// </summary>
    public void Check(Request request)
    {
        if (Vtu == StandardOutput || Report == StandardOutput || (Json == StandardOutput && Csv == StandardOutput))
        {
            throw new UsageException("Standard output can take only one of --json and --csv. Give the others a file.");
        }

        StringComparer samePath = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        HashSet<string> taken = new(InputFiles(request).Select(OutputFile.Target), samePath);
        foreach (string path in OutputFiles(request))
        {
            RequireWritable(path);
            if (!taken.Add(OutputFile.Target(path)))
            {
                throw new UsageException(
                    $"Cannot write {path}: it is also an input or another output of this command.");
            }
        }
    }

    private static IEnumerable<string> InputFiles(Request request)
    {
        IEnumerable<string?> named = request.Cases.All.SelectMany(settings => settings).Select(setting => setting.File);
        return named.Append(request.MeshPath).OfType<string>().Distinct().Where(File.Exists);
    }

    private static void RequireWritable(string path)
    {
        try
        {
            OutputFile.Probe(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException(failure.Message);
        }
    }

    private IEnumerable<string> OutputFiles(Request request)
    {
        IEnumerable<int> runs = Enumerable.Range(0, request.Cases.All.Count);
        string?[] paths = [.. runs.SelectMany(run => VtuPaths(request, run)), Json, Csv, Report];
        return paths.OfType<string>().Where(path => path != StandardOutput);
    }
}
