using System.Collections.Concurrent;
using System.Text.Json;
using DiFem.Petsc.Tests.Ranks;

namespace DiFem.Petsc.Tests.Harness;

/// <summary>
/// Runs the whole catalogue once for each number of ranks, since starting a job costs more than a problem does.
/// </summary>
public sealed class Surveys : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly ConcurrentDictionary<int, Lazy<Dictionary<string, Reading>[]>> launches = [];
    private readonly ConcurrentDictionary<string, Reading> serial = [];

    public Surveys() => Catalogue.WriteFiles(Folder);

    public string Folder => scratch.Root;

    /// <summary>What each rank saw.</summary>
    internal Reading[] On(int ranks, string name)
    {
        Dictionary<string, Reading>[] byRank = launches.GetOrAdd(ranks, _ => new(() => Run(ranks))).Value;
        return Array.ConvertAll(byRank, readings => readings[name]);
    }

    internal Reading Serial(string name) => serial.GetOrAdd(name, _ => Reading.Serial(Catalogue.Cases(Folder)[name]));

    public void Dispose() => scratch.Dispose();

    private Dictionary<string, Reading>[] Run(int ranks)
    {
        Launch.OnRanks(ranks, Launch.Tests, "survey", Folder).Succeeded();
        return [.. Enumerable.Range(0, ranks)
            .Select(rank => File.ReadAllText(RankProgram.ReadingsPath(Folder, ranks, rank)))
            .Select(json => JsonSerializer.Deserialize<Dictionary<string, Reading>>(json)!)];
    }
}
