using System.Text;
using BitMiracle.LibTiff.Classic;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding.Tiffs;

/// <summary>
/// The layout of one image in a TIFF file. Its pixels lie in blocks: tiles, or strips, which are tiles as wide as the
/// image. A block holds every channel, or one if the channels are stored in separate planes.
/// </summary>
internal sealed class TiffPage
{
    // The tags that a decompressor may need, beyond those of the layout.
    private static readonly TiffTag[] CodecTags =
    [
        TiffTag.PHOTOMETRIC, TiffTag.FILLORDER, TiffTag.GROUP3OPTIONS, TiffTag.GROUP4OPTIONS, TiffTag.YCBCRSUBSAMPLING,
    ];

    public TiffPage(InputFile file, TiffDirectory directory)
    {
        Width = directory.Number(TiffTag.IMAGEWIDTH, 0);
        Height = directory.Number(TiffTag.IMAGELENGTH, 0);
        file.RequireSize(Width, Height, maxPixels: long.MaxValue);
        Orientation = directory.Number(TiffTag.ORIENTATION, 1);
        Compression = (Compression)directory.Number(TiffTag.COMPRESSION, (int)Compression.NONE);
        Samples = new(file, directory, Compression);
        Model = TiffColours.Read(file, directory, Samples, Compression == Compression.JPEG);
        CodecSettings = CodecTags.Where(directory.Has).ToDictionary(tag => tag, directory.Numbers);
        JpegTables = directory.Bytes(TiffTag.JPEGTABLES);

        bool isPlanar = directory.Number(TiffTag.PLANARCONFIG, 0) == (int)PlanarConfig.SEPARATE;
        Planes = isPlanar ? Model.Channels : 1;
        IsTiled = directory.Has(TiffTag.TILEWIDTH);
        int stripHeight = Math.Min(Height, directory.Number(TiffTag.ROWSPERSTRIP, Height));
        BlockWidth = directory.Number(TiffTag.TILEWIDTH, Width);
        BlockHeight = IsTiled ? directory.Number(TiffTag.TILELENGTH, 0) : stripHeight;
        if (BlockWidth is < 1 or > ImageFile.MaxSide || BlockHeight is < 1 or > ImageFile.MaxSide)
        {
            throw file.Fault("header", "The size of the strips or tiles is damaged.");
        }

        // Some writers give the places of tiles under the tags for strips.
        bool hasTileTags = directory.Has(TiffTag.TILEOFFSETS);
        FileLength = directory.Reader.Length;
        Offsets = directory.Numbers(hasTileTags ? TiffTag.TILEOFFSETS : TiffTag.STRIPOFFSETS);
        ByteCounts = directory.Numbers(hasTileTags ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS);
        if (ByteCounts is [] or [0])
        {
            ByteCounts = Array.ConvertAll(Offsets, offset => FileLength - offset);
        }

        long blocks = (long)BlocksAcross * BlocksDown * Planes;
        file.RequireData(Width, Height, blocks <= Math.Min(Offsets.Length, ByteCounts.Length));
        Offsets = Offsets[..(int)blocks];
        ByteCounts = ByteCounts[..(int)blocks];
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The length of the file as it was opened. FileInfo would give that of a symbolic link.</summary>
    public long FileLength { get; }

    public int Orientation { get; }

    public Compression Compression { get; }

    public bool IsLossy => Compression is Compression.JPEG or Compression.OJPEG;

    public TiffSamples Samples { get; }

    public ColourModel Model { get; }

    public Dictionary<TiffTag, long[]> CodecSettings { get; }

    public byte[] JpegTables { get; }

    public int Planes { get; }

    public bool IsTiled { get; }

    public int BlockWidth { get; }

    public int BlockHeight { get; }

    public long[] Offsets { get; private set; }

    public long[] ByteCounts { get; }

    /// <summary>The samples that a pixel has in one block.</summary>
    public int BlockChannels => Model.Channels / Planes;

    public int LineBytes => (int)PackedSamples.Bytes(BlockWidth * BlockChannels, Samples.Bits);

    private int BlocksAcross => (Width + BlockWidth - 1) / BlockWidth;

    private int BlocksDown => (Height + BlockHeight - 1) / BlockHeight;

    /// <summary>The image of a file that must hold just one, thumbnails and masks aside.</summary>
    public static TiffPage Only(InputFile file)
    {
        using FileStream stream = File.OpenRead(file.Path);
        TiffReader reader = new(file, stream);
        TiffDirectory image = FirstImage(file, reader);
        if (reader.Directories().Where(directory => !directory.IsAuxiliary).Skip(1).Any() || HoldsSlices(image))
        {
            throw file.Fault(
                "header", "The file has several pages or slices: it is a 3D stack. Save one slice, or use ReadVolume.");
        }

        return new(file, image);
    }

    /// <summary>The first image that is no thumbnail or mask, or else the first of those.</summary>
    public static TiffDirectory FirstImage(InputFile file, TiffReader reader) =>
        reader.Directories().FirstOrDefault(directory => !directory.IsAuxiliary)
        ?? reader.Directories().FirstOrDefault()
        ?? throw file.Fault("header", "The file holds no image: it is truncated or damaged.");

    /// <summary>A page of the same layout, so many bytes further into the file.</summary>
    public TiffPage Shifted(long bytes)
    {
        TiffPage shifted = (TiffPage)MemberwiseClone();
        shifted.Offsets = Array.ConvertAll(Offsets, offset => offset + bytes);
        return shifted;
    }

    public int BlockAt(int column, int row, int plane) =>
        (plane * BlocksDown + row / BlockHeight) * BlocksAcross + column / BlockWidth;

    // ImageJ and tifffile may write a whole stack under a single directory, and say so only in its description.
    private static bool HoldsSlices(TiffDirectory image)
    {
        string description = Encoding.Latin1.GetString(image.Bytes(TiffTag.IMAGEDESCRIPTION)).TrimEnd('\0');
        bool isImageJStack = description.StartsWith("ImageJ=", StringComparison.Ordinal)
            && description.Split('\n').Any(line => line.Split('=') is ["images", not "1"]);
        return isImageJStack
            || description.Contains("\"truncated\": true", StringComparison.Ordinal)
            || image.Number(TiffTag.IMAGEDEPTH, 1) != 1;
    }
}
