using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace DiFem.Imaging.Decoding;

/// <summary>An open TIFF file, which keeps what LibTiff says about it rather than letting that go to the console.</summary>
internal sealed class TiffSource(string path) : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read)
{
    static TiffSource()
    {
        Listener listener = new();
        listener.Previous = Tiff.SetErrorHandler(listener) ?? listener.Previous;
    }

    /// <summary>The first error or warning since this was cleared.</summary>
    public string? Complaint { get; set; }

    /// <summary>LibTiff has one handler for the whole process, so messages about anyone else's files are passed on.</summary>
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

        public override void ErrorHandlerExt(Tiff tif, object clientData, string method, string format, params object[] args) =>
            Previous.ErrorHandlerExt(tif, clientData, method, format, args);

        public override void WarningHandlerExt(Tiff tif, object clientData, string method, string format, params object[] args) =>
            Previous.WarningHandlerExt(tif, clientData, method, format, args);

        private static bool Keep(Tiff? tif, string format, object[] args)
        {
            if (tif?.Clientdata() is not TiffSource source)
            {
                return false;
            }

            // The old LZW bit order draws a warning, but decodes correctly.
            if (!format.StartsWith("Old-style", StringComparison.Ordinal))
            {
                source.Complaint ??= string.Format(CultureInfo.InvariantCulture, format, args);
            }

            return true;
        }
    }
}
