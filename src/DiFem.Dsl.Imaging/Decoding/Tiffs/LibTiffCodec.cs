using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace DiFem.Imaging.Decoding.Tiffs;

/// <summary>Decompresses LZW, PackBits, fax and JPEG blocks through LibTiff. Any complaint of it is an error.</summary>
internal sealed class LibTiffCodec : IDisposable
{
    private readonly Tiff tiff;
    private string? complaint;

    static LibTiffCodec()
    {
        Listener listener = new();
        listener.Previous = Tiff.SetErrorHandler(listener) ?? listener.Previous;
    }

    public LibTiffCodec(TiffPage page, TiffReader reader)
    {
        tiff = Tiff.ClientOpen("image", "r", this, new TiffView(page, reader)) ?? throw Failure();
        if (!tiff.IsCodecConfigured(page.Compression))
        {
            throw new InvalidDataException($"compression {page.Compression}");
        }

        if (page.Compression == Compression.JPEG)
        {
            tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
        }
    }

    public void Read(int block, byte[] lines, int length)
    {
        complaint = null;
        int read = tiff.IsTiled()
            ? tiff.ReadEncodedTile(block, lines, 0, length)
            : tiff.ReadEncodedStrip(block, lines, 0, length);
        if (read != length || complaint is not null)
        {
            throw Failure();
        }
    }

    public void Dispose() => tiff.Dispose();

    private InvalidDataException Failure() => new(complaint ?? "a strip or tile ends too soon");

    /// <summary>LibTiff has one handler for the whole process, so messages about other files are passed on.</summary>
    private sealed class Listener : TiffErrorHandler
    {
        public TiffErrorHandler Previous { get; set; } = new();

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
            if (!Keep(tif, format, args))
            {
                Previous.ErrorHandler(tif, method, format, args);
            }
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
            if (!Keep(tif, format, args))
            {
                Previous.WarningHandler(tif, method, format, args);
            }
        }

        public override void ErrorHandlerExt(
            Tiff tif, object clientData, string method, string format, params object[] args) =>
            Previous.ErrorHandlerExt(tif, clientData, method, format, args);

        public override void WarningHandlerExt(
            Tiff tif, object clientData, string method, string format, params object[] args) =>
            Previous.WarningHandlerExt(tif, clientData, method, format, args);

        private static bool Keep(Tiff? tif, string format, object[] args)
        {
            if (tif?.Clientdata() is not LibTiffCodec codec)
            {
                return false;
            }

            // The old LZW bit order draws a warning, but decodes correctly.
            if (!format.StartsWith("Old-style", StringComparison.Ordinal))
            {
                codec.complaint ??= string.Format(CultureInfo.InvariantCulture, format, args);
            }

            return true;
        }
    }
}
