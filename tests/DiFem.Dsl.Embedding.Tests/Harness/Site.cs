using System.Net.Http.Json;

namespace DiFem.Embedding.Tests.Harness;

/// <summary>The web example, running on a port that the system picks.</summary>
public sealed class Site : IAsyncLifetime
{
    internal string[] Settings { get; init; } = [];

    internal Server Server { get; private set; } = null!;

    internal HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public async Task InitializeAsync()
    {
        Command program = Checkout.Example("WebApp", ["--port", "0", .. Settings]);
        Server = new(program with { Variables = new Dictionary<string, string?> { ["ASPNETCORE_URLS"] = null } });
        Client.BaseAddress = new(await Server.Says("Now listening on:"));
    }

    public Task DisposeAsync()
    {
        Client.Dispose();
        Server.Dispose();
        return Task.CompletedTask;
    }

    internal Task<HttpResponseMessage> Ask(
        double x = 0.5,
        double y = 0.5,
        double radius = 0.2,
        double contrast = 10,
        int cells = 64,
        CancellationToken cancellation = default) =>
        Client.PostAsJsonAsync("solve", new { x, y, radius, contrast, cells }, cancellation);
}
