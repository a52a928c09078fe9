using System.Xml.Linq;

namespace DiFem.Embedding.Tests.Harness;

/// <summary>
/// A new user's machine in a temporary folder: an empty package cache, no templates, and a copy of the sources.
/// </summary>
internal sealed class Sandbox : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Dictionary<string, string?> variables;

    public Sandbox()
    {
        Checkout.CopyTo(PathOf("source"));
        Directory.CreateDirectory(PathOf("feed"));

        // The test run's own MSBuild variables would leak into the builds that it starts.
        variables = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.TrimStart('_').StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase))
            .ToDictionary(name => name, string? (_) => null);
        variables["NUGET_PACKAGES"] = PathOf("packages");
        variables["DOTNET_CLI_HOME"] = Directory.CreateDirectory(PathOf("home")).FullName;
        variables["XDG_DATA_HOME"] = Directory.CreateDirectory(PathOf("data")).FullName;
        variables["DOTNET_CLI_UI_LANGUAGE"] = "en";
        variables["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "false";
        variables["DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"] = "false";
        variables["NuGetAudit"] = "false";
        variables["DOTNET_NOLOGO"] = "1";
        variables["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1";
        variables["MSBUILDDISABLENODEREUSE"] = "1";
        variables["DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE"] = "true";
        variables["DOTNET_SKIP_WORKLOAD_INTEGRITY_CHECK"] = "true";

        // Ours can come only from the feed. Others' come from the checkout's restore where it has them, which saves
        // downloads.
        Write("nuget.config", $"""
            <configuration>
              <packageSources>
                <add key="difem" value="feed" />
                <add key="restored" {new XAttribute("value", Checkout.PackageRoot)} />
              </packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="difem"><package pattern="DiFem.*" /></packageSource>
                <packageSource key="restored"><package pattern="*" /></packageSource>
                <packageSource key="nuget.org"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
    }

    public string PathOf(string name) => Path.GetFullPath(folder.PathOf(name));

    public void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        folder.Write(name, text);
    }

    /// <summary>A command in one of the sandbox's folders.</summary>
    public Command In(string place, string program, params string[] arguments) =>
        new(program, arguments) { Folder = Directory.CreateDirectory(PathOf(place)).FullName, Variables = variables };

    public void Dispose()
    {
        // Git's objects are read-only, which stops Windows from deleting them.
        IEnumerable<FileInfo> files = new DirectoryInfo(folder.Root).EnumerateFiles("*", SearchOption.AllDirectories);
        foreach (FileInfo file in files.Where(file => file.IsReadOnly))
        {
            file.IsReadOnly = false;
        }

        folder.Dispose();
    }
}
