using System.Net.WebSockets;
using System.Text.Json;

namespace DiFem.Embedding.Tests.Harness;

/// <summary>One page in headless Chromium, driven over its DevTools protocol.</summary>
internal sealed class Browser : IDisposable
{
    private readonly ScratchFolder profile = new();
    private readonly ClientWebSocket socket = new() { Options = { Proxy = null } };
    private readonly Server chromium;
    private string? session;
    private int lastId;

    public Browser() => chromium = new(new("chromium",
    [
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
        "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--remote-debugging-port=0", $"--user-data-dir={profile.Root}",

        // Chromium will not start its sandbox as root.
        .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
        "about:blank",
    ]));

    /// <summary>The exceptions that the page's scripts did not catch.</summary>
    public List<string> Exceptions { get; } = [];

    public async Task Open(Uri address, int width, int height)
    {
        await socket.ConnectAsync(new(await chromium.Says("DevTools listening on")), CancellationToken.None);
        JsonElement target = await Call("Target.createTarget", new { url = "about:blank" });
        JsonElement targetId = target.GetProperty("targetId");
        JsonElement attached = await Call("Target.attachToTarget", new { targetId, flatten = true });
        session = attached.GetProperty("sessionId").GetString();
        await Call("Runtime.enable", new { });
        await Call("Emulation.setDeviceMetricsOverride", new { width, height, deviceScaleFactor = 1, mobile = false });
        await Call("Page.navigate", new { url = address });
    }

    public async Task<T> Evaluate<T>(string expression)
    {
        JsonElement answer = await Call("Runtime.evaluate", new { expression, returnByValue = true });
        return answer.GetProperty("result").GetProperty("value").Deserialize<T>()!;
    }

    public async Task WaitUntil(string condition)
    {
        for (int tries = 0; !await Evaluate<bool>(condition); tries++)
        {
            // Two minutes, at 50 ms a try.
            string complaint = $"Still not {condition}. {string.Join('\n', Exceptions)}";
            Assert.True(tries < 2400 && Exceptions.Count == 0, complaint);
            await Task.Delay(50);
        }
    }

    public Task Mouse(string type, double x, double y) =>
        Call("Input.dispatchMouseEvent", new { type, x, y, button = "left", buttons = 1, clickCount = 1 });

    public async Task<byte[]> Screenshot()
    {
        JsonElement picture = await Call("Page.captureScreenshot", new { });
        return picture.GetProperty("data").GetBytesFromBase64();
    }

    public void Dispose()
    {
        socket.Dispose();
        chromium.Dispose();
        profile.Dispose();
    }

    private async Task<JsonElement> Call(string method, object parameters)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        int id = ++lastId;
        object call = session is null
            ? new { id, method, @params = parameters }
            : new { id, method, @params = parameters, sessionId = session };
        byte[] request = JsonSerializer.SerializeToUtf8Bytes(call);
        await socket.SendAsync(request, WebSocketMessageType.Text, endOfMessage: true, patience.Token);
        while (true)
        {
            using var stream = WebSocketStream.CreateReadableMessageStream(socket);
            var message = await JsonSerializer.DeserializeAsync<JsonElement>(stream, cancellationToken: patience.Token);
            if (message.TryGetProperty("id", out JsonElement answered) && answered.GetInt32() == id)
            {
                Assert.True(message.TryGetProperty("result", out JsonElement result), $"{method}: {message}");
                return result;
            }

            if (message.TryGetProperty("method", out var notice) && notice.ValueEquals("Runtime.exceptionThrown"))
            {
                Exceptions.Add(message.ToString());
            }
        }
    }
}
