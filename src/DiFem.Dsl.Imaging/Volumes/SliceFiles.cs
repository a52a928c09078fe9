using DiFem.Formats;
using DiFem.Imaging.Decoding;
using DiFem.Imaging.Decoding.Tiffs;

namespace DiFem.Imaging.Volumes;

/// <summary>A volume with a picture file for each slice. Only the first is opened before it is read.</summary>
internal sealed class SliceFiles : VolumeFile
{
    private readonly string[] paths;
    private readonly SliceForm greyForm;

    public SliceFiles(InputFile folder, string[] paths)
        : base(folder)
    {
        RequireSlices(folder, paths.Length);
        this.paths = paths;
        InputFile first = new(paths[0]);
        Form = SliceForm.Of(ImageFile.Open(first, needsColour: true));
        greyForm = SliceForm.Of(ImageFile.Open(first));
        VoxelSize = ImageFile.IsTiff(first) ? StatedSize(first) : null;
    }

    public override int Nz => paths.Length;

    public override SliceForm Form { get; }

    public override string Axes => Nz == 1
        ? $"{PictureAxes}."
        : $"{PictureAxes}, and z from {SliceName(0)} to {SliceName(Nz - 1)}.";

    protected override Func<int, ImageDecoder> Opener(int end, bool needsColour) =>
        slice => ImageFile.Open(new(paths[slice]), needsColour);

    protected override string SliceName(int slice) => Path.GetFileName(paths[slice]);

    protected override SliceForm FormFor(bool needsColour) => needsColour ? Form : greyForm;

    private static VoxelSize? StatedSize(InputFile tiff)
    {
        using FileStream stream = System.IO.File.OpenRead(tiff.Path);
        TiffDirectory image = TiffPage.FirstImage(tiff, new(tiff, stream));
        return StackDescription.Of(tiff, image, new(tiff, image)).VoxelSize;
    }
}
