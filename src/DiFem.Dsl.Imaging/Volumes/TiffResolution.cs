using BitMiracle.LibTiff.Classic;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Volumes;

/// <summary>Reads the size of a pixel from the resolution tags of a TIFF.</summary>
internal static class TiffResolution
{
    private const double MillimetresPerInch = 25.4, MillimetresPerCentimetre = 10;

    // Programs write these dots per inch for screens and printers, whatever the picture shows.
    private static readonly double[] Defaults = [1, 72, 75, 96, 100, 120, 144, 150, 180, 200, 240, 300, 600, 1200];

    public static (double X, double Y)? PixelsPerUnit(TiffDirectory directory)
    {
        double? across = directory.Fraction(TiffTag.XRESOLUTION);
        double? down = directory.Fraction(TiffTag.YRESOLUTION) ?? across;
        return (across, down) is ( > 0 and double x, > 0 and double y) ? (x, y) : null;
    }

    /// <summary>The size in millimetres, if the tags are a measurement.</summary>
    public static VoxelSize? PixelSize(TiffDirectory directory)
    {
        ResUnit unit = (ResUnit)directory.Number(TiffTag.RESOLUTIONUNIT, (int)ResUnit.INCH);
        if (PixelsPerUnit(directory) is not var (x, y) || unit is not (ResUnit.INCH or ResUnit.CENTIMETER))
        {
            return null;
        }

        double millimetres = unit == ResUnit.INCH ? MillimetresPerInch : MillimetresPerCentimetre;
        double dotsPerInch = Math.Round(x * MillimetresPerInch / millimetres);
        bool isDefault = x == y && Defaults.Contains(dotsPerInch);
        return isDefault ? null : new(millimetres / x, millimetres / y, Z: null, "mm");
    }
}
