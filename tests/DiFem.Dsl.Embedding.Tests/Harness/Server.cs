using System.Diagnostics;
using System.Threading.Channels;

namespace DiFem.Embedding.Tests.Harness;

/// <summary>A program that runs until it is disposed of, and whose lines of output can be waited for.</summary>
internal sealed class Server : IDisposable
{
    private readonly Process process;
    private readonly Channel<string> lines = Channel.CreateUnbounded<string>();

    public Server(Command command)
    {
        process = command.Start();
        Task pumping = Task.WhenAll(Pump(process.StandardOutput), Pump(process.StandardError));
        _ = pumping.ContinueWith(_ => lines.Writer.Complete(), TaskScheduler.Default);
    }

    /// <summary>Skips output up to the next line with a phrase in it, and returns the rest of that line.</summary>
    public async Task<string> Says(string phrase)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        List<string> skipped = [];
        await foreach (string line in lines.Reader.ReadAllAsync(patience.Token))
        {
            if (line.Split(phrase, 2) is [_, string rest])
            {
                return rest.Trim();
            }

            skipped.Add(line);
        }

        throw new InvalidOperationException($"It ended without saying \"{phrase}\":\n{string.Join('\n', skipped)}");
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private async Task Pump(StreamReader stream)
    {
        while (await stream.ReadLineAsync() is { } line)
        {
            lines.Writer.TryWrite(line);
        }
    }
}
