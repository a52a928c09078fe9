using System.Reflection;
using System.Text.RegularExpressions;

namespace DiFem.Generator.Tests.Documentation;

/// <summary>The repository's Markdown files, and the C# blocks in them.</summary>
internal static partial class Manual
{
    public static readonly string Root = typeof(Manual).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(entry => entry.Key == "RepositoryRoot").Value!;

    /// <summary>The paths of the pages, from the root of the repository.</summary>
    public static IEnumerable<string> Pages => PagesIn(Root).Select(path => Path.GetRelativePath(Root, path));

    public static string Read(string page) => File.ReadAllText(Path.Combine(Root, page)).ReplaceLineEndings("\n");

    /// <summary>The code of each C# block, with the last heading above it.</summary>
    public static IEnumerable<(string Code, string Heading)> Blocks(string page)
    {
        string text = Read(page);
        foreach (Match block in Fence().Matches(text))
        {
            string[] above = text[..block.Index].Split('\n');
            string heading = above.LastOrDefault(line => line.StartsWith("##", StringComparison.Ordinal), "");
            yield return (block.Groups[1].Value, heading);
        }
    }

    private static IEnumerable<string> PagesIn(string folder)
    {
        IEnumerable<string> inner = Directory.GetDirectories(folder).Where(HoldsSources);
        return Directory.GetFiles(folder, "*.md").Concat(inner.SelectMany(PagesIn));
    }

    private static bool HoldsSources(string folder) =>
        Path.GetFileName(folder) is not (['.', ..] or "bin" or "obj" or "artifacts");

    [GeneratedRegex(@"^ *```(?:csharp|cs)\n(.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
