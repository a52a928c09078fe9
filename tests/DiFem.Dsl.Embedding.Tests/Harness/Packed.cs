namespace DiFem.Embedding.Tests.Harness;

/// <summary>A sandbox whose feed holds the packages, packed once from its copy of the sources.</summary>
public sealed class Packed : IAsyncLifetime
{
    internal Sandbox Sandbox { get; } = new();

    public Task InitializeAsync() =>
        Sandbox.In("source", "dotnet", "pack", "DiFem.Dsl.sln", "-c", "Release", "-o", "../feed")
            .SucceedWithoutWarning();

    public Task DisposeAsync()
    {
        Sandbox.Dispose();
        return Task.CompletedTask;
    }
}

[CollectionDefinition(nameof(Packed))]
public sealed class PackedDefinition : ICollectionFixture<Packed>;
