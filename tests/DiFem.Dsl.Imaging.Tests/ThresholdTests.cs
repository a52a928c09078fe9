using System.Collections.Concurrent;
using DiFem.Execution;
using DiFem.Fields;

namespace DiFem.Imaging.Tests;

public sealed class ThresholdTests : IDisposable
{
    private const int Side = 100;

    private static readonly Box Unit = new(0, 1, 0, 1);

    private static readonly double[] Gaussian = GaussianNoise();

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0, 10_000)]
    [InlineData(30, 10_000)]
    [InlineData(0, 97)]
    [InlineData(30, 97)]
    public void Hot_pixels_do_not_decide_the_threshold(double noise, int period)
    {
        LevelSetField field = Read("u2", (i, j) =>
        {
            bool isHot = (i + Side * j) % period == 5 && !InSquare(i, j, 40);
            return isHot ? 65535 - 500 * j : Square(i, j, 900, 1300, noise);
        });
        Assert.Equal(0.16, DarkFraction(field), 1e-3);
    }

    // The last bar outweighs the dark material, and stands at the side.
    [Theory]
    [InlineData(0, 2, 40, false)]
    [InlineData(4, 12, 40, false)]
    [InlineData(4, 15, 20, true)]
    public void A_data_bar_does_not_decide_the_threshold(double noise, int bar, int square, bool atSide)
    {
        LevelSetField field = Read("u1", (i, j) =>
            (atSide ? i : j) >= Side - bar ? 255 : Square(i, j, 90, 130, noise, square));
        Assert.Equal(square * square / 1e4, DarkFraction(field), 1e-3);
        Assert.Contains("data bar", Assert.Single(field.Warnings));
    }

    [Theory]
    [InlineData(80, 160, 10, 10)]
    [InlineData(80, 160, 13, 10)]
    [InlineData(80, 160, 8, 5)]
    [InlineData(160, 80, 10, 10)]
    public void A_small_phase_is_found_in_noise(double inside, double outside, double noise, int square)
    {
        LevelSetField field = Read("u1", (i, j) => Square(i, j, inside, outside, noise, square));
        double minority = inside < outside ? DarkFraction(field) : 1 - DarkFraction(field);
        Assert.Equal(1, minority / (square * square / 1e4), 0.05);
        Assert.Empty(field.Warnings);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(108)]
    public void A_histogram_with_no_valley_is_warned_of(double inside)
    {
        LevelSetField field = Read("u1", (i, j) => Square(i, j, inside, 128, noise: 10));
        Assert.Contains("no clear valley", Assert.Single(field.Warnings));
    }

    [Fact]
    public void Ordinary_pictures_of_two_materials_draw_no_warning()
    {
        Func<int, int, double>[] pictures =
        [
            (i, j) => Square(i, j, 60, 180, noise: 15),
            (i, j) => Square(i, j, 60, 180, noise: 0.3),
            (i, j) => 9 * Math.Round(Square(i, j, 10, 20, noise: 1)),
            (i, j) => Square(i / 2 + 25, j / 2 + 25, 60, 180, noise: 8, size: 20),
            (i, j) => InSquare(i, j, 40) ? 26 : 168 + 0.6 * i,
            (i, j) => 120 + 80 * Math.Tanh(double.Hypot(i - 49.5, j - 49.5) - 40 / Math.Sqrt(Math.PI)),
        ];
        Assert.All(pictures.Select(grey => Read("u1", grey)), field =>
        {
            Assert.Equal(0.16, DarkFraction(field), 2e-3);
            Assert.Empty(field.Warnings);
        });
    }

    // The square leaves few pixels of the middle greys, so the light material has two peaks.
    [Fact]
    public void Shading_is_not_taken_for_a_third_phase()
    {
        LevelSetField field = Read("u1", (i, j) => Math.Abs(i - 49.5) < 20 && j < 85 ? 26 : 150 + i);
        Assert.Equal(0.34, DarkFraction(field), 1e-12);
        Assert.Empty(field.Warnings);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(8)]
    public void Three_phases_are_warned_of_unless_a_threshold_is_given(double noise)
    {
        double Layers(int i, int j) => 40 + 85 * (i * 3 / Side) + noise * Noise(i, j);
        Assert.Contains("three phases became two", Assert.Single(Read("u1", Layers).Warnings));
        Assert.Empty(Read("u1", Layers, 80 / 255.0).Warnings);
    }

    // The grains fill a square of 60 × 60 pixels, and touch each other.
    [Theory]
    [InlineData("u1", 4, 1)]
    [InlineData("u1", 4, 15)]
    [InlineData("u2", 20, 1)]
    [InlineData("u2", 20, 150)]
    [InlineData("i4", 10, 1_000_000)]
    public void Labels_are_known_at_any_count_and_spacing(string type, int across, int spacing)
    {
        double Grains(int i, int j) =>
            InSquare(i, j, 60) ? spacing * (1 + (i - 20) * across / 60 + across * ((j - 20) * across / 60)) : 0;
        LevelSetField given = Read(type, Grains, 0.5 / (type == "u1" ? 255 : 65535)), found = Read(type, Grains);
        Assert.All([given, found], field =>
        {
            Assert.Equal(0.64, DarkFraction(field), 1e-12);
            Assert.Equal(0, field.Value(0.2, 0.5), 1e-9);
            Assert.Equal(0, field.Value(0.8, 0.5), 1e-9);
        });
        Assert.Empty(given.Warnings);
        Assert.Contains($"{across * across + 1} phases", Assert.Single(found.Warnings));
    }

    [Fact]
    public void Layers_numbered_in_order_keep_their_edges()
    {
        LevelSetField field = Read("u1", (i, j) => InSquare(i, j, 60) ? 1 + (i - 20) / 2 : 0, 0.5 / 255);
        Assert.Equal(0, field.Value(0.8, 0.5), 1e-9);
    }

    [Theory]
    [InlineData(1, null, "0.5 / 255.0")]
    [InlineData(1, 0.5, "0.5 / 255.0")]
    [InlineData(10, 0.5, "5 / 255.0")]
    public void A_refusal_of_labels_gives_the_scale_of_the_threshold(int spacing, double? threshold, string advice)
    {
        double Labels(int i, int j) => i / 40 * spacing;
        Exception refusal = Assert.Throws<InputFormatException>(() => Read("u1", Labels, threshold));
        Assert.Contains(advice, refusal.Message);
    }

    [Fact]
    public void A_threshold_beyond_every_grey_is_warned_of()
    {
        LevelSetField field = Read("u2", (i, j) => Square(i, j, 900, 1300, noise: 30), 0.5);
        Assert.Contains("whole image is Minus", Assert.Single(field.Warnings));
    }

    [Theory]
    [InlineData("f4", 1e-6, 6e-6)]
    [InlineData("f4", -300, 4e4)]
    [InlineData("f8", 1e-200, 3e-200)]
    [InlineData("f8", -1e200, 1e200)]
    [InlineData("f8", 1e9, 1e9 + 1e-3)]
    [InlineData("i2", -1000, 400)]
    [InlineData("u4", 4e9, 4e9 + 100)]
    public void No_range_of_numbers_is_lost(string type, double dark, double light)
    {
        double fullScale = type[0] == 'f' ? 1 : 65535;
        foreach (double noise in (double[])[0, (light - dark) / 20])
        {
            double Grey(int i, int j) => Square(i, j, dark, light, noise);
            Assert.All([Read(type, Grey), Read(type, Grey, (dark + light) / 2 / fullScale)], field =>
            {
                Assert.Equal(0.16, DarkFraction(field), 1e-12);
                Assert.Empty(field.Warnings);
            });
        }
    }

    [Fact]
    public void Pixels_that_are_not_numbers_are_light_and_warned_of()
    {
        double[] corner = [double.NaN, double.NaN, double.NaN, double.PositiveInfinity];
        LevelSetField field = Read("f4", (i, j) => j == 0 && i < 4 ? corner[i] : Square(i, j, 2, 6, noise: 0.2));
        Assert.Equal(0.16, DarkFraction(field), 1e-12);
        Assert.Contains("3 pixels are NaN", Assert.Single(field.Warnings));
        Assert.Throws<InputFormatException>(() => Read("f4", (_, _) => double.NaN));
    }

    [Fact]
    public void No_channel_is_lost_in_silence()
    {
        NumberTiff second = new(9, 9, (i, _, c) => c == 1 && i < 4 ? 26 : 200, "u1") { Channels = 2 };
        Assert.Contains("channel 2", Assert.Throws<InputFormatException>(() => Read(second)).Message);

        NumberTiff both = second with { Sample = (i, j, c) => (c == 0 ? i : j) < 4 ? 26 : 200 };
        Assert.Contains("Channel 2", Assert.Single(Read(both).Warnings));
        Assert.Empty(Read(second with { Sample = (i, _, c) => c == 0 && i < 4 ? 26 : 200 }).Warnings);

        // 299 × 15 + 114 × 7 = 587 × 9.
        int[][] colours = [[15, 0, 7], [0, 9, 0]];
        NumberTiff equalLumas = second with { Channels = 3, Sample = (i, _, c) => colours[i % 2][c] };
        Assert.Contains("equally bright", Assert.Throws<InputFormatException>(() => Read(equalLumas)).Message);
    }

    // The floats are too many to count one by one, and no third of the rows would find the threshold by itself.
    [Theory]
    [InlineData("u1")]
    [InlineData("f4")]
    public async Task Processes_that_each_count_a_band_find_the_threshold_and_warnings_of_the_whole(string type)
    {
        Random random = new(1);
        NumberTiff tiff = new(300, 300, (i, j, _) => j > 280 ? 250 : Grey(i, j), type);
        string path = folder.Write("image.tif", tiff.Bytes());
        LevelSetField whole = ImageLevelSet.Read(path, Unit);
        Assert.Single(whole.Warnings);

        double[] heights = [double.NegativeInfinity, 0.3, 0.301, 0.65, double.PositiveInfinity];
        ConcurrentDictionary<int, byte[]> sent = new();
        using Barrier barrier = new(heights.Length - 1);
        IEnumerable<Task<LevelSetField>> ranks = Enumerable.Range(0, heights.Length - 1)
            .Select(rank => Task.Factory.StartNew(() => Band(rank), TaskCreationOptions.LongRunning));
        Assert.All(await Task.WhenAll(ranks), band =>
        {
            Assert.Equal(whole.Warnings, band.Warnings);
            Assert.Equal(whole.Value(0.37, 0.5), band.Value(0.37, 0.5), 1e-12);
        });

        double Grey(int i, int j) => (i < j ? 60 : 140) + j / 30.0 + 20 * random.NextDouble();

        LevelSetField Band(int rank)
        {
            DeferredField field = (DeferredField)ImageLevelSet.OpenTiff(path, Unit);
            return field.Open(new ThreadPartition(rank, barrier, sent), heights[rank], heights[rank + 1])(0.4, 0.6);
        }
    }

    private static double[] GaussianNoise()
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, Side * Side).Select(_ => Radius() * double.CosPi(2 * random.NextDouble()))];

        double Radius() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
    }

    private static double Noise(int i, int j) => Gaussian[i + Side * j];

    private static bool InSquare(int i, int j, int size) =>
        Math.Max(Math.Abs(2 * i - Side + 0.5), Math.Abs(2 * j - Side + 0.5)) < size;

    private static double Square(int i, int j, double inside, double outside, double noise, int size = 40) =>
        (InSquare(i, j, size) ? inside : outside) + noise * Noise(i, j);

    /// <summary>The fraction of the pixels whose centres are Minus.</summary>
    private static double DarkFraction(LevelSetField field) => Enumerable.Range(0, Side * Side)
        .Average(k => field.Value((k % Side + 0.5) / Side, (k / Side + 0.5) / Side) < 0 ? 1 : 0);

    private LevelSetField Read(string type, Func<int, int, double> grey, double? threshold = null) =>
        Read(new(Side, Side, (i, j, _) => type[0] == 'f' ? grey(i, j) : Math.Round(grey(i, j)), type), threshold);

    private LevelSetField Read(NumberTiff tiff, double? threshold = null) =>
        ImageLevelSet.Read(folder.Write("image.tif", tiff.Bytes()), Unit, threshold);

    /// <summary>One of several threads that stand in for the processes of a cluster.</summary>
    private sealed class ThreadPartition(int rank, Barrier barrier, ConcurrentDictionary<int, byte[]> sent)
        : Partition(0, 0, Unit)
    {
        protected override byte[] Exchange(ReadOnlySpan<byte> bytes)
        {
            sent[rank] = bytes.ToArray();
            Meet();
            byte[] all = [.. sent.OrderBy(part => part.Key).SelectMany(part => part.Value)];
            Meet();
            return all;
        }

        private void Meet() => Assert.True(barrier.SignalAndWait(TimeSpan.FromMinutes(1)));
    }
}
