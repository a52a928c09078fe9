using System.Diagnostics;
using BitMiracle.LibTiff.Classic;
using DiFem.Imaging;

namespace DiFem.Benchmarks;

/// <summary>
/// From a 2048² image of 2,000 fibres to the effective tensor, in a process that has solved nothing yet.
/// </summary>
internal static class Micrograph
{
    private const int Size = 2048;

    public static void Run()
    {
        string path = Path.GetTempFileName();
        try
        {
            Draw(path);
            long start = Stopwatch.GetTimestamp();
            var sample = new Inclusions { Shape = ImageLevelSet.Read(path, new(0, 1, 0, 1)), Beta = 10 };
            Homogenization result = sample.Homogenize(Size);
            Console.WriteLine($"{result.Tensor}, fibre fraction {result.MinusFraction:F4}\n{result.X.Report}");
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            double gigabytes = Process.GetCurrentProcess().PeakWorkingSet64 / 1e9;
            Console.WriteLine($"{seconds:F1} s, {gigabytes:F2} GB at the peak");
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static void Draw(string path)
    {
        List<(double X, double Y, double Radius)> fibres = Inclusions.Scatter(2000, 0.4);
        using Tiff tiff = Tiff.Open(path, "w");
        tiff.SetField(TiffTag.IMAGEWIDTH, Size);
        tiff.SetField(TiffTag.IMAGELENGTH, Size);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        byte[] row = new byte[Size];
        for (int j = 0; j < Size; j++)
        {
            Array.Fill(row, byte.MaxValue);
            double y = (j + 0.5) / Size;
            foreach (var fibre in fibres.Where(fibre => Math.Abs(fibre.Y - y) < fibre.Radius + 1.0 / Size))
            {
                for (int i = (int)((fibre.X - fibre.Radius) * Size) - 1; i <= (fibre.X + fibre.Radius) * Size + 1; i++)
                {
                    double outside = (double.Hypot((i + 0.5) / Size - fibre.X, y - fibre.Y) - fibre.Radius) * Size;
                    row[i] = Math.Min(row[i], (byte)Math.Round(255 * Math.Clamp(0.5 + outside, 0, 1)));
                }
            }

            tiff.WriteScanline(row, j);
        }
    }
}
