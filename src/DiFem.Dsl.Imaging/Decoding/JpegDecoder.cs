using BitMiracle.LibJpeg.Classic;
using DiFem.Formats;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Decoding;

/// <summary>Decodes JPEG through LibJpeg, which would pad damaged data with grey and only warn: here that is an error.</summary>
internal static class JpegDecoder
{
    // A block of 64 pixels takes at least one bit.
    private const int MostPixelsPerByte = 512;

    public static GreyImage Decode(InputFile file)
    {
        using MemoryStream stream = new(file.ReadBytes(ImageFile.MaxMebibytes));
        jpeg_decompress_struct jpeg = new(new StrictErrors());
        try
        {
            jpeg.jpeg_stdio_src(stream);
            jpeg.jpeg_save_markers((int)JPEG_MARKER.APP1, ushort.MaxValue);
            jpeg.jpeg_read_header(require_image: true);
            (long width, long height) = (jpeg.Image_width, jpeg.Image_height);
            file.RequireSize(width, height);
            file.RequireData(width, height, width * height <= MostPixelsPerByte * stream.Length);

            byte[] exif = jpeg.Marker_list.Select(marker => marker.Data).FirstOrDefault(data => data.AsSpan().StartsWith("Exif\0\0"u8), []);
            return ReadRows(jpeg, file).Upright(TiffDirectory.ExifOrientation(file, exif));
        }
        catch (Exception exception) when (ImageFile.IsDamage(exception))
        {
            string cause = $"The JPEG is truncated, damaged or of a kind that cannot be read ({exception.Message}).";
            throw file.Fault($"row {jpeg.Output_scanline}", cause, exception);
        }
    }

    private static GreyImage ReadRows(jpeg_decompress_struct jpeg, InputFile file)
    {
        if (jpeg.Jpeg_color_space == J_COLOR_SPACE.JCS_YCbCr)
        {
            jpeg.Out_color_space = J_COLOR_SPACE.JCS_GRAYSCALE;
        }

        jpeg.jpeg_start_decompress();
        int channels = jpeg.Output_components;
        ColourModel model = channels is 1 or 3 or 4 ? new(channels, channels, 255) : throw file.Fault("header", "The colours are unknown.");
        byte[][] line = [new byte[jpeg.Output_width * channels]];
        ushort[] samples = new ushort[line[0].Length];
        ushort[][] rows = new ushort[jpeg.Output_height][];
        for (int j = 0; j < rows.Length; j++)
        {
            jpeg.jpeg_read_scanlines(line, 1);
            for (int k = 0; k < samples.Length; k++)
            {
                // JPEG stores inks inverted.
                samples[k] = channels == 4 ? (byte)~line[0][k] : line[0][k];
            }

            model.ToGrey(samples, rows[j] = new ushort[jpeg.Output_width]);
        }

        jpeg.jpeg_finish_decompress();
        return new(rows);
    }

    private sealed class StrictErrors : jpeg_error_mgr
    {
        public override void error_exit() => throw new InvalidDataException(format_message());

        public override void emit_message(int msg_level)
        {
            if (msg_level < 0)
            {
                error_exit();
            }
        }
    }
}
