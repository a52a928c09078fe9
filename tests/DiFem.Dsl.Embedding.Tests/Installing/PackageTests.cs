using System.IO.Compression;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace DiFem.Embedding.Tests.Installing;

[Collection(nameof(Packed))]
public class PackageTests(Packed packed)
{
    public static readonly TheoryData<string> Libraries =
        ["DiFem.Dsl", "DiFem.Dsl.Hosting", "DiFem.Dsl.Imaging", "DiFem.Dsl.Petsc"];

    [Fact]
    public void There_are_six_packages_each_with_a_description_a_readme_and_a_licence()
    {
        string[] names =
        [
            "DiFem.Dsl", "DiFem.Dsl.Hosting", "DiFem.Dsl.Imaging", "DiFem.Dsl.Petsc", "DiFem.Dsl.Templates",
            "DiFem.Dsl.Tool",
        ];
        Assert.Equal(names.Select(PathOf).Order(), Directory.GetFiles(packed.Sandbox.PathOf("feed")).Order());
        foreach (string name in names)
        {
            Assert.NotEqual("Package Description", Manifest(name, "description").Single().Value);
            Assert.Equal("MIT", Manifest(name, "license").Single().Value);
            Assert.Equal(File.ReadAllBytes(Path.Combine(Checkout.Root, "LICENSE")), Read(name, "LICENSE").ToArray());
            string readme = Manifest(name, "readme").Single().Value;
            Assert.Equal(File.ReadAllBytes(Path.Combine(Checkout.Root, "README.md")), Read(name, readme).ToArray());
        }
    }

    [Theory, MemberData(nameof(Libraries))]
    public void A_library_has_documentation_and_symbols(string name)
    {
        Assert.NotEmpty(XDocument.Load(Read(name, $"lib/net10.0/{name}.xml")).Descendants("summary"));
        using var assembly = new PEReader(Read(name, $"lib/net10.0/{name}.dll"));
        Assert.Contains(DebugDirectoryEntryType.EmbeddedPortablePdb, assembly.ReadDebugDirectory().Select(e => e.Type));
    }

    [Fact]
    public void The_core_depends_on_MathNet_alone() =>
        Assert.Equal(["MathNet.Numerics"], Manifest("DiFem.Dsl", "dependency").Select(Id));

    [Theory, InlineData("DiFem.Dsl.Hosting"), InlineData("DiFem.Dsl.Imaging"), InlineData("DiFem.Dsl.Petsc")]
    public void A_dependent_package_lets_the_analyzers_through(string name)
    {
        XElement[] ours = [.. Manifest(name, "dependency").Where(dependency => Id(dependency).Contains("DiFem"))];
        Assert.NotEmpty(ours);
        Assert.All(ours, dependency => Assert.Equal("All", (string?)dependency.Attribute("include")));
    }

    [Theory, InlineData("DiFem.Dsl.Generator"), InlineData("DiFem.Dsl.CodeFixes")]
    public void An_analyzer_asks_for_no_Roslyn_newer_than_that_of_the_first_NET_10_SDK(string name)
    {
        using var assembly = new PEReader(Read("DiFem.Dsl", $"analyzers/dotnet/cs/{name}.dll"));
        MetadataReader metadata = assembly.GetMetadataReader();
        Version newest = metadata.AssemblyReferences.Select(metadata.GetAssemblyReference)
            .Where(reference => metadata.GetString(reference.Name).Contains("CodeAnalysis"))
            .Max(reference => reference.Version)!;
        Assert.InRange(newest, new(4, 0), new(5, 0, 0, 0));
    }

    private static string Id(XElement dependency) => dependency.Attribute("id")!.Value;

    private string PathOf(string package) => packed.Sandbox.PathOf($"feed/{package}.{Checkout.Version}.nupkg");

    private IEnumerable<XElement> Manifest(string package, string element) =>
        XDocument.Load(Read(package, package + ".nuspec")).Descendants().Where(node => node.Name.LocalName == element);

    private MemoryStream Read(string package, string entry)
    {
        using ZipArchive archive = ZipFile.OpenRead(PathOf(package));
        using Stream stream = Assert.Single(archive.Entries, file => file.FullName == entry).Open();
        var copy = new MemoryStream();
        stream.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }
}
