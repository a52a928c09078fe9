using BitMiracle.LibTiff.Classic;

/// <summary>
/// Draws a stand-in for a micrograph, a row at a time: a square array of dark discs that cover 30% of it.
/// </summary>
internal static class Fibres
{
    private const double Pitch = 64, Fraction = 0.3;

    public static void Draw(string path, int pixels)
    {
        using (Tiff tiff = Tiff.Open(path + ".part", "w") ?? throw new IOException($"{path} cannot be written."))
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, pixels);
            tiff.SetField(TiffTag.IMAGELENGTH, pixels);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 8);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COMPRESSION, Compression.LZW);
            tiff.SetField(TiffTag.ROWSPERSTRIP, 16);
            for (int j = 0; j < pixels; j++)
            {
                if (!tiff.WriteScanline([.. Enumerable.Range(0, pixels).Select(i => Grey(i + 0.5, j + 0.5))], j))
                {
                    throw new IOException($"Row {j} of {path} cannot be written.");
                }
            }
        }

        File.Move(path + ".part", path, overwrite: true);
    }

    private static byte Grey(double x, double y)
    {
        double radius = Pitch * Math.Sqrt(Fraction / Math.PI);
        double outside = double.Hypot(x % Pitch - Pitch / 2, y % Pitch - Pitch / 2) - radius;
        return (byte)Math.Round(40 + 175 * Math.Clamp(0.5 + outside / 2, 0, 1));
    }
}
