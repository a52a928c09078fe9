namespace DiFem.Imaging.Pixels;

/// <summary>Rows of greys from the top down, with 0 for black and 65535 for white whatever the file's depth.</summary>
internal sealed record GreyImage(ushort[][] Rows, bool HasTransparency = false)
{
    public const int White = ushort.MaxValue;

    public int Width => Rows[0].Length;

    public int Height => Rows.Length;

    /// <summary>The image as it is meant to be seen, given the TIFF or EXIF code for how it is stored. It takes over the rows.</summary>
    public GreyImage Upright(int orientation)
    {
        ushort[][] rows = orientation is >= 5 and <= 8 ? Transposed() : Rows;
        if (orientation is 2 or 3 or 6 or 7)
        {
            Array.ForEach(rows, Array.Reverse);
        }

        if (orientation is 3 or 4 or 7 or 8)
        {
            Array.Reverse(rows);
        }

        return this with { Rows = rows };
    }

    private ushort[][] Transposed() => [.. Enumerable.Range(0, Width).Select(i => Array.ConvertAll(Rows, row => row[i]))];
}
