using System.Reflection;

namespace DiFem.Tool.Tests;

/// <summary>A folder of scans, and the tool to run on them.</summary>
public abstract class Workbench : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Runs a command line, in which @ stands for the folder.</summary>
    private protected Invocation Difem(string words)
    {
        IEnumerable<string> parts = words.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] args = [.. parts.Select(word => word.StartsWith('@') ? Folder.PathOf(word[1..]) : word)];
        return Invocation.Of(() => (int)Assembly.Load("DiFem.Dsl.Tool").EntryPoint!.Invoke(null, [args])!);
    }
}
