namespace DiFem.Embedding.Tests.Installing;

public class SubmoduleTests
{
    // The solution does not list DiFem's projects, so they are built as Debug while the consumer's are built as
    // Release.
    [RequiresFact("git")]
    public async Task One_plain_project_reference_brings_the_generator_into_a_repository_with_its_own_conventions()
    {
        using var sandbox = new Sandbox();
        await Git(sandbox, "source", "init");
        await Git(sandbox, "source", "add", ".");
        await Git(sandbox, "source", "commit", "-m", "Sources");
        await Git(sandbox, "consumer", "init");
        string address = new Uri(sandbox.PathOf("source")).AbsoluteUri;
        await Git(sandbox, "consumer", "submodule", "add", address, "external/DiFem.Dsl");
        WriteConsumer(sandbox);

        await sandbox.In("consumer", "dotnet", "build", "-c", "Release").SucceedWithoutWarning();
        Command run = sandbox.In("consumer", "dotnet", "run", "-c", "Release", "--no-build", "--project", "Program");
        string output = await run.SucceedWithoutWarning();

        Slab.AssertSolved(output, "Direct", 3);
        Slab.AssertSolved(output, "Transitive", 5);
        Slab.AssertNoRoslynIn(sandbox.PathOf("consumer/artifacts/bin/Program"));
    }

    private static Task<string> Git(Sandbox sandbox, string place, params string[] arguments)
    {
        string[] author = ["-c", "user.name=Test", "-c", "user.email=", "-c", "commit.gpgsign=false"];
        return sandbox.In(place, "git", [.. author, "-c", "protocol.file.allow=always", .. arguments]).Succeed();
    }

    private static void WriteConsumer(Sandbox sandbox)
    {
        sandbox.Write("consumer/Consumer.slnx", """
            <Solution>
              <Project Path="Library/Library.csproj" />
              <Project Path="Program/Program.csproj" />
            </Solution>
            """);
        sandbox.Write("consumer/Directory.Build.props", """
            <Project>
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>disable</ImplicitUsings>
                <UseArtifactsOutput>true</UseArtifactsOutput>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
              </PropertyGroup>
            </Project>
            """);
        sandbox.Write("consumer/Directory.Packages.props", """
            <Project>
              <PropertyGroup><ManagePackageVersionsCentrally>true</ManagePackageVersionsCentrally></PropertyGroup>
              <ItemGroup><PackageVersion Include="MathNet.Numerics" Version="5.0.0" /></ItemGroup>
            </Project>
            """);
        sandbox.Write("consumer/Library/Library.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <ItemGroup>
                <ProjectReference Include="../external/DiFem.Dsl/src/DiFem.Dsl/DiFem.Dsl.csproj" />
              </ItemGroup>
            </Project>
            """);
        sandbox.Write("consumer/Library/Direct.cs", Slab.Source("public", "Direct", 3));
        sandbox.Write("consumer/Program/Program.csproj", """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType></PropertyGroup>
              <ItemGroup>
                <ProjectReference Include="../Library/Library.csproj" />
                <PackageReference Include="MathNet.Numerics" />
              </ItemGroup>
            </Project>
            """);
        string program = string.Join('\n', Slab.Print("Direct"), Slab.Print("Transitive"));
        sandbox.Write("consumer/Program/Program.cs", program + "\n" + Slab.Source("internal", "Transitive", 5));
    }
}
