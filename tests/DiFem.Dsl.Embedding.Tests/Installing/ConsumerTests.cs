namespace DiFem.Embedding.Tests.Installing;

[Collection(nameof(Packed))]
public class ConsumerTests(Packed packed)
{
    private readonly Sandbox sandbox = packed.Sandbox;

    // The library references Imaging alone and keeps it private, so the program's generator can come only through
    // Petsc.
    [Fact]
    public async Task Strict_projects_that_share_internals_build_cleanly_on_the_dependent_packages_alone()
    {
        sandbox.Write("strict/Library/Library.csproj", Project("Library", $"""
            <PackageReference Include="DiFem.Dsl.Imaging" Version="{Checkout.Version}" PrivateAssets="all" />
            <InternalsVisibleTo Include="Program" />
            """));
        string slabs = Slab.Source("public", "Open", 3) + "\n" + Slab.Source("internal", "Shared", 5);
        sandbox.Write("strict/Library/Slabs.cs", slabs);
        sandbox.Write("strict/Program/Program.csproj", Project("Exe", $"""
            <PackageReference Include="DiFem.Dsl.Petsc" Version="{Checkout.Version}" />
            <ProjectReference Include="../Library/Library.csproj" />
            """));
        string program = string.Join('\n', Slab.Print("Open"), Slab.Print("Shared"), Slab.Print("Own"));
        sandbox.Write("strict/Program/Program.cs", program + "\n" + Slab.Source("public", "Own", 7));

        string output = await sandbox.In("strict/Program", "dotnet", "run").SucceedWithoutWarning();

        Slab.AssertSolved(output, "Open", 3);
        Slab.AssertSolved(output, "Shared", 5);
        Slab.AssertSolved(output, "Own", 7);
        Slab.AssertNoRoslynIn(sandbox.PathOf("strict/Program/bin"));
    }

    [Fact]
    public async Task The_generator_runs_in_a_compiler_older_than_any_NET_10_SDK()
    {
        sandbox.Write("old/Old.csproj", Project("Exe", $"""
            <PackageReference Include="DiFem.Dsl" Version="{Checkout.Version}" />
            <PackageReference Include="Microsoft.Net.Compilers.Toolset" Version="4.14.0" />
            """));
        sandbox.Write("old/Directory.Build.props", """
            <Project>
              <PropertyGroup>
                <RoslynCompilerType>Custom</RoslynCompilerType>
                <LangVersion>13</LangVersion>
                <UseSharedCompilation>false</UseSharedCompilation>
              </PropertyGroup>
            </Project>
            """);

        // The SDK's own analyzers are too new for that compiler. Ours is left, and CS9057 is an error.
        sandbox.Write("old/Directory.Build.targets", """
            <Project>
              <Target Name="KeepOurAnalyzers" BeforeTargets="CoreCompile">
                <ItemGroup>
                  <Analyzer Remove="@(Analyzer)" Condition="'%(Analyzer.NuGetPackageId)' != 'DiFem.Dsl'" />
                </ItemGroup>
              </Target>
            </Project>
            """);
        sandbox.Write("old/Program.cs", Slab.Print("Old") + "\n" + Slab.Source("public", "Old", 4));

        Slab.AssertSolved(await sandbox.In("old", "dotnet", "run").SucceedWithoutWarning(), "Old", 4);
        string symbols = File.ReadAllText(sandbox.PathOf("old/bin/Debug/net10.0/Old.pdb"));
        Assert.Contains("compiler-version\04.14.", symbols, StringComparison.Ordinal);
    }

    private static string Project(string outputType, string items) => $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>{outputType}</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <Nullable>enable</Nullable>
            <GenerateDocumentationFile>true</GenerateDocumentationFile>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
          </PropertyGroup>
          <ItemGroup>{items}</ItemGroup>
        </Project>
        """;
}
