using System.Globalization;

namespace DiFem.Tests.Formats;

/// <summary>Under a hard limit on the heap, a file is read or refused, and the memory never runs out.</summary>
public sealed class ReadingMemoryTests : IDisposable
{
    private const string Refused = "of memory";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Circles_fit_or_are_refused()
    {
        string path = Write("a.csv", Enumerable.Range(0, 150_000).Select(k => $"{k % 400},{k / 400},0.25"));
        Assert.Contains(Refused, HeapLimit.Run(16, ReadCircles, path));
        Assert.Equal("-0.25", HeapLimit.Run(40, ReadCircles, path));
    }

    [Fact]
    public void Polygons_fit_or_are_refused()
    {
        string path = Write("a.csv", Enumerable.Range(0, 15_000).Select(k => Triangle(k, 8 * (k % 120), k / 120 * 8)));
        Assert.Contains(Refused, HeapLimit.Run(16, ReadPolygons, path));
        Assert.Equal("-1", HeapLimit.Run(40, ReadPolygons, path));

        static string Triangle(int k, int x, int y) => $"{k},{x},{y}\n{k},{x + 6},{y}\n{k},{x},{y + 6}";
    }

    [Fact]
    public void A_mesh_fits_or_is_refused()
    {
        string path = folder.Write("a.msh", SolveFromFilesTests.GridMsh(250, clockwiseEvery: 2));
        Assert.Contains(Refused, HeapLimit.Run(16, ReadGmsh, path));
        Assert.Equal("125000", HeapLimit.Run(48, ReadGmsh, path));
    }

    private static string ReadCircles(string path) => Outcome(() => LevelSetField.ReadCircles(path).Value(7, 9));

    private static string ReadPolygons(string path) => Outcome(() => LevelSetField.ReadPolygons(path).Value(9, 10));

    private static string ReadGmsh(string path) => Outcome(() => Mesh.ReadGmsh(path).TriangleCount);

    private static string Outcome(Func<double> read)
    {
        try
        {
            return read().ToString(CultureInfo.InvariantCulture);
        }
        catch (InputFormatException refusal)
        {
            return refusal.Message;
        }
    }

    private string Write(string name, IEnumerable<string> lines) => folder.Write(name, string.Join('\n', lines));
}
