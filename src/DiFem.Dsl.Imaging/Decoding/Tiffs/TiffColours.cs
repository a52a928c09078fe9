using BitMiracle.LibTiff.Classic;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding.Tiffs;

/// <summary>Reads what the samples of a TIFF image mean.</summary>
internal static class TiffColours
{
    public static ColourModel Read(InputFile file, TiffDirectory directory, TiffSamples samples, bool isJpeg)
    {
        Photometric meaning = (Photometric)directory.Number(TiffTag.PHOTOMETRIC, (int)Photometric.MINISBLACK);
        ColourSpace space = meaning switch
        {
            Photometric.MINISBLACK => ColourSpace.Grey,
            Photometric.MINISWHITE => ColourSpace.WhiteIsZero,
            Photometric.PALETTE when samples.Kind == SampleKind.Narrow => ColourSpace.Palette,
            Photometric.RGB => ColourSpace.Rgb,
            Photometric.YCBCR when isJpeg => ColourSpace.Rgb,
            Photometric.SEPARATED => ColourSpace.Cmyk,
            _ => throw file.Fault("header", $"The colour space {meaning} cannot be read. Save it as grey or RGB."),
        };
        ColourModel model = new(space, samples.Max)
        {
            Kind = samples.Kind,
            Palette = space == ColourSpace.Palette ? ReadPalette(file, directory) : [],
        };

        int channels = directory.Number(TiffTag.SAMPLESPERPIXEL, 1);
        if (channels == model.Colours)
        {
            return model;
        }

        if (channels != model.Colours + 1)
        {
            throw file.Fault("header", InvariantText.Of(
                $"A pixel has {channels} samples for {model.Colours} colours: the image is 3D or multi-channel.",
                $"Save the one channel that shows the materials."));
        }

        ExtraChannel extra = (ExtraSample)directory.Number(TiffTag.EXTRASAMPLES, 0) switch
        {
            ExtraSample.UNSPECIFIED => ExtraChannel.Unknown,
            ExtraSample.ASSOCALPHA => ExtraChannel.PremultipliedAlpha,
            _ => ExtraChannel.Alpha,
        };
        return model with { Extra = extra };
    }

    private static ushort[] ReadPalette(InputFile file, TiffDirectory directory)
    {
        long[] map = directory.Numbers(TiffTag.COLORMAP);
        if (map.Length == 0 || map.Length % 3 != 0)
        {
            throw file.Fault("header", "The palette is missing or damaged.");
        }

        // Some writers leave 8-bit colours in the 16-bit map.
        int max = map.Max() <= byte.MaxValue ? byte.MaxValue : ushort.MaxValue;
        ushort[] greys = new ushort[map.Length / 3];
        for (int k = 0; k < greys.Length; k++)
        {
            greys[k] = ColourModel.PaletteGrey(map[k], map[k + greys.Length], map[k + 2 * greys.Length], max);
        }

        return greys;
    }
}
