using BitMiracle.LibTiff.Classic;
using DiFem.Formats;

namespace DiFem.Imaging.Volumes;

/// <summary>Opens a file of one byte for each voxel and nothing else, x fastest.</summary>
internal static class RawFile
{
    public static void RequireProper((int X, int Y, int Z) shape)
    {
        if (shape is not (X: > 0, Y: > 0, Z: > 0))
        {
            throw new ArgumentOutOfRangeException(nameof(shape), shape, "The shape must be positive along each axis.");
        }
    }

    public static bool Fits(InputFile file, (int X, int Y, int Z) shape) =>
        File.Exists(file.Path) && Length(file) == Voxels(shape);

    public static ArrayFile Open(InputFile file, (int X, int Y, int Z) shape)
    {
        long length = Length(file);
        Int128 voxels = Voxels(shape);
        if (length == voxels)
        {
            RowLength.Check(file, shape);
            return new(file, shape, new(SampleFormat.UINT, bits: 8, isBigEndian: false), start: 0, isZFastest: false);
        }

        long width = (long)(length / voxels);
        string advice = length % voxels == 0 && width is 2 or 4 or 8
            ? $"If a voxel has {width} bytes, save the volume as .npy or TIFF, which state the kind of number."
            : $"Check the shape, and that the file has no header.{CubeHint(length)}";
        throw file.Fault(InvariantText.Of(
            $"The file has {length} bytes, but {shape.X} × {shape.Y} × {shape.Z} voxels of one byte are {voxels}.",
            $"{advice}"));
    }

    public static InputFormatException MissingShape(InputFile file)
    {
        long length = Length(file);
        if (length == 0)
        {
            return file.Fault("The file is empty.");
        }

        bool isArchive = Path.GetExtension(file.Path).ToUpperInvariant() is ".NPZ" or ".ZIP" or ".GZ";
        string advice = isArchive ? "Unpack it first." : $"If it is raw bytes, give its shape.{CubeHint(length)}";
        return file.Fault("byte 0", $"This is not the start of a TIFF stack, a .npy array or a picture. {advice}");
    }

    // FileInfo would give the length of a symbolic link itself.
    private static long Length(InputFile file)
    {
        using FileStream stream = File.OpenRead(file.Path);
        return stream.Length;
    }

    private static Int128 Voxels((int X, int Y, int Z) shape) => (Int128)shape.X * shape.Y * shape.Z;

    private static string CubeHint(long length)
    {
        long side = (long)Math.Round(Math.Cbrt(length));
        return side > 1 && side * side * side == length ? $" Its length is that of {side} × {side} × {side}." : "";
    }
}
