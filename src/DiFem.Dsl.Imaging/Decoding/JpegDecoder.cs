using System.Globalization;
using BitMiracle.LibJpeg.Classic;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding;

/// <summary>Decodes JPEG through LibJpeg, which would make up lost data and only warn. Here that is an error.</summary>
internal sealed class JpegDecoder : ImageDecoder
{
    // A block of 64 pixels takes at least one bit.
    private const int MostPixelsPerByte = 512;

    // A file of several scans is held whole, as 16-bit coefficients in one small object for each block.
    private const int BytesPerCoefficient = 3;

    // The bytes that LibJpeg may have read ahead of the last block, and so does not count as left over.
    private const int ReadAhead = 8;

    private readonly byte[] bytes;
    private readonly Listener listener = new();
    private readonly jpeg_decompress_struct jpeg;

    public JpegDecoder(InputFile file, bool needsColour)
        : base(file)
    {
        bytes = ImageFile.ReadAll(file);
        jpeg = new(listener);
        Guarded(() =>
        {
            jpeg.jpeg_stdio_src(new MemoryStream(bytes));
            jpeg.jpeg_save_markers((int)JPEG_MARKER.APP1, ushort.MaxValue);
            jpeg.jpeg_read_header(require_image: true);
        });

        Width = jpeg.Image_width;
        Height = jpeg.Image_height;
        file.RequireSize(Width, Height);
        file.RequireData(Width, Height, (long)Width * Height <= (long)MostPixelsPerByte * bytes.Length);
        IsLossy = true;

        IEnumerable<byte[]> notes = jpeg.Marker_list.Select(marker => marker.Data);
        byte[] exif = notes.FirstOrDefault(data => data.AsSpan().StartsWith(Exif.Signature), []);
        Orientation = Exif.Orientation(file, exif);

        if (jpeg.Jpeg_color_space == J_COLOR_SPACE.JCS_YCbCr && !needsColour)
        {
            jpeg.Out_color_space = J_COLOR_SPACE.JCS_GRAYSCALE;
        }

        Model = jpeg.Out_color_space switch
        {
            J_COLOR_SPACE.JCS_GRAYSCALE => new(ColourSpace.Grey, 255),
            J_COLOR_SPACE.JCS_RGB => new(ColourSpace.Rgb, 255),
            J_COLOR_SPACE.JCS_CMYK => new(ColourSpace.Cmyk, 255),
            _ => throw file.Fault("header", "The colours are unknown. Save the image as grey or RGB."),
        };
    }

    public override ColourModel Model { get; }

    public override double WorkingBytes =>
        jpeg.jpeg_has_multiple_scans() ? (double)Width * Height * jpeg.Num_components * BytesPerCoefficient : 0;

    public override void Decode(PixelSink sink)
    {
        // Stray bytes between the header's segments cannot have touched a pixel.
        listener.StrayBytes = 0;
        Guarded(() => ReadRows(sink));
        if (listener.StrayBytes > 0 && !IsPadding(listener.StrayBytes))
        {
            File.Warn(InvariantText.Of(
                $"{listener.StrayBytes} bytes of the JPEG's image data were left over, so part of the picture may be",
                $"damaged. Look at it in a viewer, and save it again."));
        }
    }

    private void ReadRows(PixelSink sink)
    {
        jpeg.jpeg_start_decompress();
        if (jpeg.Output_width != Width || jpeg.Output_height != Height)
        {
            throw new InvalidDataException("The scan and the header differ in size");
        }

        byte[][] line = [new byte[Width * Model.Channels]];
        double[] samples = new double[line[0].Length];
        bool storesInksInverted = Model.Space == ColourSpace.Cmyk;
        for (int j = 0; j < Height; j++)
        {
            jpeg.jpeg_read_scanlines(line, 1);
            for (int k = 0; k < samples.Length; k++)
            {
                samples[k] = storesInksInverted ? 255 - line[0][k] : line[0][k];
            }

            sink(j, 0, 1, samples);
        }

        jpeg.jpeg_finish_decompress();
    }

    /// <summary>Whether the stray bytes are zeros before the end marker, none of which was taken for pixels.</summary>
    private bool IsPadding(long strayBytes)
    {
        ReadOnlySpan<byte> endMarker = [0xFF, 0xD9];
        ReadOnlySpan<byte> data = bytes.AsSpan(0, Math.Max(0, bytes.AsSpan().LastIndexOf(endMarker)));
        int zeros = data.Length - 1 - data.LastIndexOfAnyExcept((byte)0);
        return zeros >= strayBytes && zeros <= strayBytes + ReadAhead;
    }

    private void Guarded(Action step)
    {
        try
        {
            step();
        }
        catch (Exception exception) when (ImageFile.IsDamage(exception))
        {
            string cause = $"The JPEG is truncated, damaged or of a kind that cannot be read ({exception.Message}).";
            throw File.Fault($"row {jpeg.Output_scanline}", cause, exception);
        }
    }

    private sealed class Listener : jpeg_error_mgr
    {
        private J_MESSAGE_CODE code;

        public long StrayBytes { get; set; }

        public override void error_exit() => throw new InvalidDataException(format_message());

        public override void emit_message(int msg_level)
        {
            bool isTrace = msg_level >= 0;
            if (isTrace)
            {
                return;
            }

            string message = format_message();
            switch (code)
            {
                case J_MESSAGE_CODE.JWRN_EXTRANEOUS_DATA:
                    string count = message.Split(' ').First(word => word.Length > 0 && word.All(char.IsAsciiDigit));
                    StrayBytes += long.Parse(count, CultureInfo.InvariantCulture);
                    break;

                // These are about header fields that writers fill in wrongly and that decoding does not need.
                case J_MESSAGE_CODE.JWRN_NOT_SEQUENTIAL or J_MESSAGE_CODE.JWRN_JFIF_MAJOR:
                    break;
                default:
                    throw new InvalidDataException(message);
            }
        }

        // LibJpeg shows a message's code only here, while it formats the message.
        protected override string GetMessageText(int code)
        {
            this.code = (J_MESSAGE_CODE)code;
            return base.GetMessageText(code);
        }
    }
}
