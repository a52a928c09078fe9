using System.Reflection;

namespace DiFem.Embedding.Tests.Harness;

/// <summary>The working tree that these tests were built from. They only read it.</summary>
internal static class Checkout
{
    private static readonly string[] NotSources = [".git", ".vs", ".idea", "bin", "obj", "artifacts", "TestResults"];

    public static string Root { get; } = Metadata("RepositoryRoot");

    public static string Version { get; } = Metadata("Version");

    /// <summary>Where its restore put other people's packages.</summary>
    public static string PackageRoot { get; } = Metadata("PackageRoot");

    /// <summary>Starts an example that was built with the tests.</summary>
    public static Command Example(string name, params string[] arguments)
    {
        string folder = Path.Combine(Root, "examples", name, "bin", Metadata("Configuration"), "net10.0");
        return new("dotnet", [Path.Combine(folder, name + ".dll"), .. arguments]);
    }

    public static void CopyTo(string target) => Copy(new(Root), target);

    private static void Copy(DirectoryInfo source, string target)
    {
        Directory.CreateDirectory(target);
        foreach (FileSystemInfo entry in source.EnumerateFileSystemInfos().ExceptBy(NotSources, entry => entry.Name))
        {
            if (entry is DirectoryInfo folder)
            {
                Copy(folder, Path.Combine(target, entry.Name));
            }
            else
            {
                File.Copy(entry.FullName, Path.Combine(target, entry.Name));
            }
        }
    }

    private static string Metadata(string key)
    {
        var attributes = typeof(Checkout).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>();
        return attributes.Single(attribute => attribute.Key == key).Value!;
    }
}
