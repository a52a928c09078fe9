using DiFem.Formats;
using DiFem.Imaging.Decoding;

namespace DiFem.Imaging.Volumes;

/// <summary>
/// A volume on disk, read a slice at a time. It holds no file open. A single picture is a volume of one slice.
/// </summary>
internal abstract class VolumeFile(InputFile file)
{
    public const int MaxSlices = 1 << 16;

    /// <summary>The limit for a volume that is held whole: nearly the most that one array can index.</summary>
    public const long MaxVoxels = 2_000_000_000;

    protected const string PictureAxes = "x runs from left to right, y from the bottom row to the top one";

    // A fault of the writer recurs in every slice, and a few examples say as much as all.
    private const int MostSliceWarnings = 3;

    private readonly List<string> sliceWarnings = [];

    public InputFile File => file;

    public int Nx => Form.Width;

    public int Ny => Form.Height;

    public abstract int Nz { get; }

    public long Voxels => (long)Nx * Ny * Nz;

    /// <summary>The size and the kind of the first slice, which the others must share.</summary>
    public abstract SliceForm Form { get; }

    /// <summary>The size of a voxel, if the file states one.</summary>
    public VoxelSize? VoxelSize { get; protected init; }

    /// <summary>A sentence that says which way x, y and z run in the file.</summary>
    public abstract string Axes { get; }

    /// <summary>The doubts raised so far, by opening and by reading.</summary>
    public IReadOnlyList<string> Warnings => [.. file.Warnings.Concat(sliceWarnings).Distinct()];

    /// <summary>Reads the headers. A shape means raw bytes; any other kind of file must agree with it.</summary>
    public static VolumeFile Open(string path, (int X, int Y, int Z)? shape = null)
    {
        InputFile file = new(path);
        if (shape is not { } given)
        {
            return file.WithinMemory(() => OpenDescribed(file)) ?? throw RawFile.MissingShape(file);
        }

        RawFile.RequireProper(given);

        // Raw bytes may begin like any format, so a length that fits decides.
        if (RawFile.Fits(file, given) || OpenDescribed(file) is not { } volume)
        {
            return RawFile.Open(file, given);
        }

        if ((volume.Nx, volume.Ny, volume.Nz) != given)
        {
            throw file.Fault(InvariantText.Of(
                $"This is not raw bytes: it holds {volume.Nx} × {volume.Ny} × {volume.Nz} voxels,",
                $"but the shape given is {given.X} × {given.Y} × {given.Z}. Leave the shape out."));
        }

        return volume;
    }

    /// <summary>False for a single PNG, TIFF, JPEG or BMP picture. Any other file could only be a volume.</summary>
    public static bool IsVolume(string path)
    {
        InputFile file = new(path);
        if (Directory.Exists(path) || !ImageFile.IsImage(file))
        {
            return true;
        }

        return ImageFile.IsTiff(file) && new TiffStack(file).Nz > 1;
    }

    /// <summary>The number of voxels with each label, by rising label. It holds one slice at a time.</summary>
    public IReadOnlyDictionary<int, long> CountLabels() =>
        file.WithinMemory(() => VolumeLabels.Read(this, 0, Nz, (_, _) => { }).Sorted());

    /// <summary>Fills <paramref name="labels"/> with whole slices from the one given: x fastest, y rising.</summary>
    public void ReadLabels(int firstSlice, Memory<int> labels)
    {
        (int slices, int rest) = Math.DivRem(labels.Length, Nx * Ny);
        ArgumentOutOfRangeException.ThrowIfNotEqual(rest, 0, nameof(labels));
        file.WithinMemory(() => VolumeLabels.Read(this, firstSlice, slices, Keep));

        void Keep(long row, int[] values) => values.CopyTo(labels[(int)(row * Nx)..]);
    }

    /// <summary>The whole volume as a map, which keeps the warnings.</summary>
    public MaterialMap3D ReadMaterials(Box3D box, IReadOnlyDictionary<int, double> coefficients) =>
        file.WithinMemory(() => VolumeLabels.ToMap(this, box, coefficients));

    /// <summary>Hands over the decoder of each slice in a range, with its index, by rising z.</summary>
    public void ReadSlices(int first, int count, bool needsColour, Action<int, ImageDecoder> read)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Nz - first);
        Func<int, ImageDecoder> open = Opener(first + count, needsColour);
        for (int k = first; k < first + count; k++)
        {
            InSlice(k, () =>
            {
                ImageDecoder slice = open(k);
                RequireLikeFirst(slice, needsColour);
                read(k, slice);
                KeepWarnings(slice.File);
            });
        }
    }

    /// <summary>Refuses a volume that cannot be held whole, and warns of a box that does not suit it.</summary>
    public void Admit(Box3D box, double bytesPerVoxel)
    {
        string size = InvariantText.Of($"{Nx} × {Ny} × {Nz} voxels");
        if (Voxels > MaxVoxels)
        {
            throw file.Fault($"The volume has {size}, but the limit is {MaxVoxels} in all. Crop or bin it.");
        }

        file.Reserve(bytesPerVoxel * Voxels, size);
        if (Nz == 1)
        {
            file.Warn("There is only one slice, which was stretched through the whole depth of the box.");
        }

        VoxelSize?.WarnOfOtherProportions(file, new(box.Size.X / Nx, box.Size.Y / Ny, box.Size.Z / Nz));
    }

    protected static void RequireSlices(InputFile file, long slices)
    {
        if (slices is < 1 or > MaxSlices)
        {
            throw file.Fault(slices < 1 ? "There are no slices." : $"The slices are past the limit of {MaxSlices}.");
        }
    }

    /// <summary>What opens slices, which are asked for in rising order and before <paramref name="end"/>.</summary>
    protected abstract Func<int, ImageDecoder> Opener(int end, bool needsColour);

    /// <summary>A slice as messages name it.</summary>
    protected abstract string SliceName(int slice);

    /// <summary>The form that every slice must have when it is opened in this way.</summary>
    protected virtual SliceForm FormFor(bool needsColour) => Form;

    /// <summary>Adds the slice to the place of a fault. The decoders know only the file and the row.</summary>
    protected void InSlice(int slice, Action work)
    {
        try
        {
            work();
        }
        catch (InputFormatException fault) when (Nz != 1 && NamesWholeFile(fault.Message))
        {
            throw new InputFormatException(fault.Message.Insert(file.Path.Length, $", {SliceName(slice)}"), fault);
        }
    }

    private static VolumeFile? OpenDescribed(InputFile file)
    {
        if (Directory.Exists(file.Path))
        {
            return new SliceFiles(file, SliceSeries.In(file));
        }

        if (ImageFile.IsTiff(file))
        {
            return new TiffStack(file);
        }

        if (NpyFile.IsNpy(file))
        {
            return NpyFile.Open(file);
        }

        return ImageFile.IsImage(file) ? new SliceFiles(file, [file.Path]) : null;
    }

    private bool NamesWholeFile(string message) =>
        message.StartsWith(file.Path, StringComparison.Ordinal) && message[file.Path.Length] is ',' or ':';

    private void RequireLikeFirst(ImageDecoder slice, bool readsLabels) =>
        FormFor(readsLabels).Require(slice.File, SliceForm.Of(slice), SliceName(0), comparesPalettes: readsLabels);

    private void KeepWarnings(InputFile slice)
    {
        if (slice != file)
        {
            sliceWarnings.AddRange(slice.Warnings.Take(MostSliceWarnings - sliceWarnings.Count));
        }
    }
}
