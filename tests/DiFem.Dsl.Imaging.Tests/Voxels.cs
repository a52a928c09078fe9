using System.Text;

namespace DiFem.Imaging.Tests;

/// <summary>Samples given by their indices along x, y and z, which can be written in each format.</summary>
internal sealed record Voxels(int Nx, int Ny, int Nz, Func<int, int, int, double> Sample)
{
    /// <summary>The box in which each voxel is a unit cube.</summary>
    public Box3D Box => new(0, Nx, 0, Ny, 0, Nz);

    /// <summary>The indices with x fastest.</summary>
    public IEnumerable<(int I, int J, int K)> Places =>
        Enumerable.Range(0, Nx * Ny * Nz).Select(n => (n % Nx, n / Nx % Ny, n / Nx / Ny));

    public Picture Slice(int k) => Picture.Grey(Nx, Ny, (i, row) => (int)Sample(i, Ny - 1 - row, k));

    public byte[] Raw() => [.. Places.Select(place => (byte)Sample(place.I, place.J, place.K))];

    /// <summary>The type is as NumPy spells it, such as "&lt;u2".</summary>
    public byte[] Npy(string type = "|u1", bool isFortran = false, byte version = 1, string? shape = null)
    {
        shape ??= $"({Nz}, {Ny}, {Nx})";
        string text = $"{{'descr': '{type}', 'fortran_order': {isFortran}, 'shape': {shape}, }}";
        byte[] header = Encoding.ASCII.GetBytes(text.PadRight(117) + "\n");
        byte[] length = BitConverter.GetBytes(header.Length)[..(version == 1 ? 2 : 4)];
        var places = isFortran ? Places.OrderBy(place => place) : Places;
        IEnumerable<byte> data = places.SelectMany(place => Word(Sample(place.I, place.J, place.K), type));
        return [0x93, .. "NUMPY"u8, version, 0, .. length, .. header, .. data];
    }

    /// <summary>
    /// A TIFF laid out as ImageJ does: the first directory, all the pixels, and then the other directories.
    /// </summary>
    public byte[] Tif(string description = "", int? directories = null, int pixelsPerUnit = 72, int unit = 2)
    {
        const int Short = 3, Long = 4, Text = 2, Fraction = 5, Tags = 11, DirectoryBytes = 6 + 12 * Tags;
        const int FractionAt = 8 + DirectoryBytes, TextAt = FractionAt + 8;
        byte[] text = Encoding.UTF8.GetBytes(description.PadRight(5, '\0') + '\0');
        byte[] pixels = (this with { Sample = (i, row, k) => Sample(i, Ny - 1 - row, k) }).Raw();
        int pixelsAt = TextAt + text.Length, pages = directories ?? Nz;
        IEnumerable<byte> later = Enumerable.Range(1, pages - 1).SelectMany(Directory);
        return [.. "II*\0"u8, .. Words(8), .. Directory(0), .. Words(pixelsPerUnit, 1), .. text, .. pixels, .. later];

        byte[] Directory(int page)
        {
            (int Tag, int Type, int Count, int Value)[] entries =
            [
                (256, Long, 1, Nx), (257, Long, 1, Ny), (258, Short, 1, 8), (262, Short, 1, 1),
                (270, Text, text.Length, TextAt), (273, Long, 1, pixelsAt + page * Nx * Ny), (278, Long, 1, Ny),
                (279, Long, 1, Nx * Ny), (282, Fraction, 1, FractionAt), (283, Fraction, 1, FractionAt),
                (296, Short, 1, unit),
            ];
            int next = page + 1 < pages ? pixelsAt + pixels.Length + page * DirectoryBytes : 0;
            var fields = entries.SelectMany(entry => Words(entry.Tag | entry.Type << 16, entry.Count, entry.Value));
            return [Tags, 0, .. fields, .. Words(next)];
        }
    }

    private static byte[] Words(params int[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

    private static IEnumerable<byte> Word(double value, string type)
    {
        byte[] bytes = type[1..] switch
        {
            "f2" => BitConverter.GetBytes((Half)value),
            "f4" => BitConverter.GetBytes((float)value),
            "f8" => BitConverter.GetBytes(value),
            _ => BitConverter.GetBytes((long)value)[..(type[2] - '0')],
        };
        return type[0] == '>' ? Enumerable.Reverse(bytes) : bytes;
    }
}
