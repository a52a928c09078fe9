using System.Runtime.CompilerServices;
using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Pixels;

/// <summary>Turns the interleaved samples of some pixels in a stored row into one value for each pixel.</summary>
internal delegate void PixelConverter<T>(int row, ReadOnlySpan<double> samples, Span<T> pixels);

/// <summary>Collects what a decoder gives into upright rows, from the top down.</summary>
internal static class Raster
{
    // An array's header and the reference to it.
    private const int BytesPerRow = 32;

    // The decoders' buffers for a row: up to five channels, as doubles and twice as stored.
    private const int BytesPerColumn = 80;

    /// <summary>
    /// Refuses the image unless there is room for the rows, and then for <paramref name="laterBytesPerPixel"/> more.
    /// </summary>
    public static (T[][] Rows, ChannelRanges Channels) Read<T>(
        ImageDecoder decoder, PixelConverter<T> convert, double laterBytesPerPixel)
    {
        int width = decoder.Width, height = decoder.Height;
        double pixelBytes = (double)width * height * (Unsafe.SizeOf<T>() + laterBytesPerPixel);
        double lineBytes = (double)Math.Max(width, height) * BytesPerRow + (double)width * BytesPerColumn;
        decoder.File.Reserve(pixelBytes + lineBytes + decoder.WorkingBytes, $"{width} × {height} pixels");

        ColourModel model = decoder.Model;
        ChannelRanges channels = new(model);
        T[] converted = new T[width];

        // A row is allocated when its pixels arrive, so that a damaged header costs little.
        T[][] rows = new T[height][];
        decoder.Decode((j, left, step, samples) =>
        {
            channels.Include(samples);
            if (channels.LeavePalette)
            {
                throw decoder.File.Fault($"row {j}", "A pixel's colour is not in the palette.");
            }

            Span<T> pixels = converted.AsSpan(0, samples.Length / model.Channels);
            convert(j, samples, pixels);
            rows[j] ??= new T[width];
            Scatter(pixels, rows[j].AsSpan(left), step);
        });
        return (Upright(rows, decoder.Orientation), channels);
    }

    /// <summary>Whether an orientation makes columns of the stored rows.</summary>
    public static bool Transposes(int orientation) => orientation is >= 5 and <= 8;

    private static void Scatter<T>(ReadOnlySpan<T> pixels, Span<T> row, int step)
    {
        for (int i = 0; i < pixels.Length; i++)
        {
            row[i * step] = pixels[i];
        }
    }

    private static T[][] Upright<T>(T[][] stored, int orientation)
    {
        T[][] rows = Transposes(orientation) ? Transposed(stored) : stored;
        if (orientation is 2 or 3 or 6 or 7)
        {
            Array.ForEach(rows, Array.Reverse);
        }

        if (orientation is 3 or 4 or 7 or 8)
        {
            Array.Reverse(rows);
        }

        return rows;
    }

    private static T[][] Transposed<T>(T[][] rows) =>
        [.. Enumerable.Range(0, rows[0].Length).Select(i => Array.ConvertAll(rows, row => row[i]))];
}
