using System.Xml;
using System.Xml.Linq;
using DiFem.Formats;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Volumes;

/// <summary>Reads the XML of an OME-TIFF.</summary>
internal static class OmeDescription
{
    private const string Writer = "OME", DefaultUnit = "µm";

    /// <summary>Null if the text is not OME's, or says nothing of the pixels.</summary>
    public static StackDescription? Read(InputFile file, string text, TiffPage page)
    {
        bool isOme = text.Contains("<OME", StringComparison.Ordinal) || text.Contains(":OME", StringComparison.Ordinal);
        if (!isOme || !text.TrimStart('\uFEFF', ' ', '\r', '\n').StartsWith('<'))
        {
            return null;
        }

        XElement[] images = Images(text);
        if (images is not [XElement pixels, ..])
        {
            file.Warn("header", InvariantText.Of(
                $"The OME description is damaged, or is kept in another file.",
                $"Every page was taken for a slice: check that they are not channels or times."));
            return null;
        }

        if (images.Length > 1)
        {
            throw file.Fault("header", $"The OME description lists {images.Length} images. Save just one of them.");
        }

        // The colours of an RGB page are counted among the channels.
        long channels = (Count(pixels, "SizeC") ?? 1) / page.Model.Channels;
        StackDescription.RequireOneVolume(file, Writer, channels, Count(pixels, "SizeT") ?? 1);
        bool isShuffled = Named(pixels, "TiffData").Any(IsOutOfOrder);
        return new(Writer, Count(pixels, "SizeZ"), SizeOfVoxel(file, pixels)) { IsShuffled = isShuffled };

        long? Count(XElement element, string name) =>
            StackDescription.Count(file, name, element.Attribute(name)?.Value);

        bool IsOutOfOrder(XElement planes) => (Count(planes, "IFD") ?? 0) != (Count(planes, "FirstZ") ?? 0);
    }

    private static XElement[] Images(string text)
    {
        try
        {
            using XmlReader reader = XmlReader.Create(new StringReader(text.TrimStart('\uFEFF').Trim()));
            return [.. Named(XElement.Load(reader), "Image").SelectMany(image => Named(image, "Pixels"))];
        }
        catch (XmlException)
        {
            return [];
        }
    }

    // Each version of the schema has a namespace of its own.
    private static IEnumerable<XElement> Named(XElement parent, string name) =>
        parent.Elements().Where(element => element.Name.LocalName == name);

    private static VoxelSize? SizeOfVoxel(InputFile file, XElement pixels)
    {
        if (Size('X') is not { } x || Size('Y') is not { } y)
        {
            return null;
        }

        return VoxelSize.Of(file, (x, Unit('X')), (y, Unit('Y')), (Size('Z'), Unit('Z')));

        double? Size(char axis) => StackDescription.Length(pixels.Attribute($"PhysicalSize{axis}")?.Value);

        string Unit(char axis) => pixels.Attribute($"PhysicalSize{axis}Unit")?.Value ?? DefaultUnit;
    }
}
