using System.Diagnostics;
using System.IO.Compression;

namespace DiFem.Imaging.Tests;

public sealed class MemoryTests : IDisposable
{
    private const string HeapLimit = "0x4000000";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    // The sizes crowd around the most that 64 MiB can hold, so one is admitted with little to spare.
    [Fact]
    public async Task Under_a_heap_limit_an_image_is_read_or_refused_beforehand()
    {
        int[] sides = [1500, 1900, 2050, 2200, 2400, 9400];
        string[] paths = Array.ConvertAll(sides, side => folder.Write($"{side}.png", Stripes(side)));
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        ProcessStartInfo start = new(host, [typeof(MemoryTests).Assembly.Location, .. paths])
        {
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = HeapLimit },
        };

        using Process child = Process.Start(start)!;
        string[] outcomes = (await child.StandardOutput.ReadToEndAsync()).TrimEnd().Split(Environment.NewLine);
        await child.WaitForExitAsync();

        Assert.Equal((0, 2 * sides.Length), (child.ExitCode, outcomes.Length));
        Assert.All(outcomes[..2], outcome => Assert.Equal("read", outcome));
        Assert.All(outcomes[^4..], outcome => Assert.Contains("GB of memory", outcome));
        Assert.All(outcomes, outcome => Assert.Matches("^read$|pixels needs about", outcome));
    }

    /// <summary>The child process. It reads each image in both ways, and prints what came of it.</summary>
    private static void Main(string[] paths)
    {
        Box box = new(0, 1, 0, 1);
        foreach (string path in paths)
        {
            Try(() => ImageLevelSet.Read(path, box));
            Try(() => ImageMaterials.Read(path, box, new Dictionary<int, double> { [0] = 1, [1] = 2 }));
        }

        static void Try(Action read) => Console.WriteLine(Record.Exception(read)?.Message ?? "read");
    }

    /// <summary>A square PNG of one bit, in upright stripes.</summary>
    private static byte[] Stripes(int side)
    {
        byte[] line = [0, .. Enumerable.Repeat((byte)0x0F, (side + 7) / 8)];
        using MemoryStream packed = new();
        using (ZLibStream stream = new(packed, CompressionLevel.Fastest))
        {
            for (int j = 0; j < side; j++)
            {
                stream.Write(line);
            }
        }

        byte[] size = [0, 0, (byte)(side >> 8), (byte)side];
        return
        [
            0x89, .. "PNG\r\n\x1A\n"u8, .. Picture.PngChunk("IHDR", [.. size, .. size, 1, 0, 0, 0, 0]),
            .. Picture.PngChunk("IDAT", packed.ToArray()), .. Picture.PngChunk("IEND", []),
        ];
    }
}
