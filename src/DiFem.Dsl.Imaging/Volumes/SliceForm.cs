using System.Numerics;
using DiFem.Formats;
using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Volumes;

/// <summary>What the slices of a volume have in common: their upright size, and the meaning of their samples.</summary>
internal sealed record SliceForm(int Width, int Height, ColourModel Model)
{
    /// <summary>The samples as messages name them. Slices whose samples have one name are alike.</summary>
    private string Samples
    {
        get
        {
            string depth = Model.Kind switch
            {
                SampleKind.Float => "floating-point",
                SampleKind.SignedOrWide => Model.Max == byte.MaxValue ? "signed 8-bit" : "signed or wide",
                _ => $"{BitOperations.Log2((uint)Model.Max) + 1}-bit",
            };
            string colours = Model.Space switch
            {
                ColourSpace.Palette => "palette indices",
                ColourSpace.Grey => $"{depth} grey",
                ColourSpace.WhiteIsZero => $"{depth} grey with white as zero",
                ColourSpace.Rgb => $"{depth} RGB",
                _ => $"{depth} CMYK",
            };
            return Model.Extra == ExtraChannel.None ? colours : $"{colours} and a further channel";
        }
    }

    public static SliceForm Of(ImageDecoder slice) => Of(slice.Width, slice.Height, slice.Orientation, slice.Model);

    public static SliceForm Of(int width, int height, int orientation, ColourModel model) =>
        Pixels.Raster.Transposes(orientation) ? new(height, width, model) : new(width, height, model);

    /// <summary>Refuses a slice that is unlike this one, which is called <paramref name="name"/>.</summary>
    public void Require(InputFile file, SliceForm slice, string name, bool comparesPalettes)
    {
        if ((slice.Width, slice.Height) != (Width, Height))
        {
            throw file.Fault(InvariantText.Of(
                $"The slice is {slice.Width} × {slice.Height} pixels, but {name} is {Width} × {Height}.",
                $"All slices must have one size."));
        }

        if (slice.Samples != Samples)
        {
            throw file.Fault($"The slice holds {slice.Samples}, but {name} holds {Samples}. Save all slices alike.");
        }

        // Writers that choose a palette for each picture give one material different indices in different slices.
        if (comparesPalettes && Model.Palette.Zip(slice.Model.Palette).Any(pair => pair.First != pair.Second))
        {
            throw file.Fault(InvariantText.Of(
                $"The palette differs from that of {name}, so an index may not be one material throughout.",
                $"Save the slices as grey or RGB, or with one palette."));
        }
    }
}
