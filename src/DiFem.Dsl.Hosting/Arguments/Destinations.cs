using DiFem.Formats;
using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Arguments;

/// <summary>Where the results go; null for what was not asked for.</summary>
internal sealed record Destinations(string? Vtu, string? Json, string? Csv, string? Report)
{
    public const string StandardOutput = "-";

    /// <summary>Whether standard output is taken by a format for programs, and so must hold nothing else.</summary>
    public bool IsPiped => Json == StandardOutput || Csv == StandardOutput;

    /// <summary>
    /// The file of one field of a run. Fields after the first are named for the axis that drives them. Those of a sweep
    /// end in a number, which makes them a series in ParaView.
    /// </summary>
    public string? VtuPath(Request request, int run, int? axis)
    {
        string drive = axis is { } along && along != request.Axes[0] ? $"-{AxisNames.Of(along)}" : "";
        string number = request.Cases.Swept.Count > 0 ? $"-{run + 1}" : "";
        return Vtu is null ? null : Path.ChangeExtension(Vtu, null) + drive + number + Path.GetExtension(Vtu);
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
        IEnumerable<string?> fields =
            from run in Enumerable.Range(0, request.Cases.All.Count)
            from axis in request.Axes.Cast<int?>().DefaultIfEmpty()
            select VtuPath(request, run, axis);
        string?[] paths = [.. fields, Json, Csv, Report];
        return paths.OfType<string>().Where(path => path != StandardOutput);
    }
}
