using DiFem.Formats;

namespace DiFem.Imaging.Decoding;

/// <summary>
/// Takes the interleaved samples of pixels in one stored row. The first is in the column <paramref name="left"/>, and
/// the rest follow <paramref name="step"/> columns apart.
/// </summary>
internal delegate void PixelSink(int row, int left, int step, ReadOnlySpan<double> samples);

/// <summary>An image whose header has been read. It gives its samples as they are stored, whatever they mean.</summary>
internal abstract class ImageDecoder(InputFile file)
{
    public InputFile File => file;

    /// <summary>The width as stored, before <see cref="Orientation"/> is applied.</summary>
    public int Width { get; protected init; }

    public int Height { get; protected init; }

    /// <summary>The TIFF or EXIF code for the sides on which the first row and the first column belong.</summary>
    public int Orientation { get; protected init; } = 1;

    public abstract ColourModel Model { get; }

    /// <summary>Whether the compression changes the samples.</summary>
    public bool IsLossy { get; protected init; }

    /// <summary>The memory that <see cref="Decode"/> needs, beyond a few rows.</summary>
    public virtual double WorkingBytes => 0;

    /// <summary>Hands over every pixel once. A decoder can do so only once.</summary>
    public abstract void Decode(PixelSink sink);
}
