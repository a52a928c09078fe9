using BitMiracle.LibTiff.Classic;
using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Volumes;

/// <summary>A TIFF whose pages are slices, or whose one directory is followed by the pixels of them all.</summary>
internal sealed class TiffStack : VolumeFile
{
    private readonly List<TiffPage> pages = [];

    public TiffStack(InputFile file)
        : base(file)
    {
        using FileStream stream = System.IO.File.OpenRead(file.Path);
        TiffReader reader = new(file, stream);
        TiffDirectory first = TiffPage.FirstImage(file, reader);
        if (first.Number(TiffTag.IMAGEDEPTH, 1) != 1)
        {
            throw file.Fault("header", "A page has a depth of its own (ImageDepth). Save one page for each slice.");
        }

        pages.Add(new(file, first));
        file.RequireSize(pages[0].Width, pages[0].Height);
        Form = FormOf(pages[0]);
        StackDescription description = StackDescription.Of(file, first, pages[0]);
        if (description.IsShuffled)
        {
            throw file.Fault("header", InvariantText.Of(
                $"The {description.Writer} description puts the slices in other files, or in another order than the",
                $"pages. Save the volume as one stack, or give the folder if each slice has a file."));
        }

        VoxelSize = description.VoxelSize;
        foreach (TiffDirectory directory in reader.Directories().Where(image => !image.IsAuxiliary).Skip(1))
        {
            RequireSlices(file, pages.Count + 1);
            InSlice(pages.Count, () => Add(new(file, directory)));
        }

        Nz = CountSlices(description);
    }

    public override int Nz { get; }

    public override SliceForm Form { get; }

    public override string Axes =>
        Nz == 1 ? $"{PictureAxes}." : $"{PictureAxes}, and z from the first page to the last.";

    private long PageBytes => (long)pages[0].LineBytes * pages[0].Height * pages[0].Planes;

    protected override Func<int, ImageDecoder> Opener(int end, bool needsColour) =>
        slice => new TiffDecoder(File, slice < pages.Count ? pages[slice] : pages[0].Shifted(slice * PageBytes));

    protected override string SliceName(int slice) => $"page {slice + 1}";

    private static SliceForm FormOf(TiffPage page) =>
        SliceForm.Of(page.Width, page.Height, page.Orientation, page.Model);

    private void Add(TiffPage page)
    {
        Form.Require(File, FormOf(page), SliceName(0), comparesPalettes: false);
        pages.Add(page);
    }

    private int CountSlices(StackDescription description)
    {
        if (description.Slices is not { } slices || slices == pages.Count)
        {
            return pages.Count;
        }

        string claim = $"The {description.Writer} description gives {slices} slices";
        if (slices < pages.Count)
        {
            // Programs that add pages one by one repeat the description of a single picture.
            if (slices != 1)
            {
                File.Warn("header", $"{claim}, but there are {pages.Count} pages. All were read as one volume.");
            }

            return pages.Count;
        }

        bool isPlain = pages is [{ Compression: Compression.NONE, IsTiled: false }];
        if (!isPlain || !description.MayShareDirectory)
        {
            throw File.Fault("header", InvariantText.Of(
                $"{claim}, but the pages number {pages.Count}: the file is truncated, or is a part of the volume.",
                $"If each slice has a file, give their folder."));
        }

        long room = (pages[0].FileLength - pages[0].Offsets[0]) / PageBytes;
        if (room < slices)
        {
            throw File.Fault("header", $"{claim}, but the file has room for {Math.Max(0, room)}: it is truncated.");
        }

        RequireSlices(File, slices);
        return (int)slices;
    }
}
