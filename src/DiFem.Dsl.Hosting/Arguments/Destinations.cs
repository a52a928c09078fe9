using DiFem.Formats;

namespace DiFem.Hosting.Arguments;

/// <summary>Where the results go; null for what was not asked for.</summary>
internal sealed record Destinations(string? Vtu, string? Json, string? Csv, string? Report)
{
    public const string StandardOutput = "-";

    /// <summary>Whether standard output is taken by a format for programs, and so must hold nothing else.</summary>
    public bool IsPiped => Json == StandardOutput || Csv == StandardOutput;

    /// <summary>The VTU files of one run. Those of a sweep end in a number, which makes them a series in ParaView.</summary>
    public string[] VtuPaths(Request request, int run) => Vtu is null ? [] :
    [
        .. from axis in request.Verb == Verb.Homogenize ? (string[])["", "-y"] : [""]
           select Path.ChangeExtension(Vtu, null) + axis + (request.Cases.Swept.Count > 0 ? $"-{run + 1}" : "") + Path.GetExtension(Vtu),
    ];

    /// <summary>Refuses, before any time is spent, a path that cannot be written or that would overwrite an input or another result.</summary>
    public void Check(Request request)
    {
        if (Vtu == StandardOutput || Report == StandardOutput || Json == StandardOutput && Csv == StandardOutput)
        {
            throw new UsageException("Standard output can take only one of --json and --csv. Give the others a file.");
        }

        IEnumerable<string?> inputs = request.Cases.All.SelectMany(settings => settings).Select(setting => setting.File).Append(request.MeshPath);
        HashSet<string> taken = new(inputs.Distinct().Where(File.Exists).Select(path => OutputFile.Target(path!)),
            OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        IEnumerable<string> fields = Enumerable.Range(0, request.Cases.All.Count).SelectMany(run => VtuPaths(request, run));
        foreach (string path in fields.Concat(new[] { Json, Csv, Report }.OfType<string>()).Where(path => path != StandardOutput))
        {
            try
            {
                OutputFile.Probe(path);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw new UsageException(failure.Message);
            }

            if (!taken.Add(OutputFile.Target(path)))
            {
                throw new UsageException($"Cannot write {path}: it is also an input or another output of this command.");
            }
        }
    }
}
