namespace DiFem.Fields.Shapes;

/// <summary>Whole pixels that fill a box, each holding a label from 0 up. Row 0 is at the bottom.</summary>
internal sealed class LabelImage(ushort[] pixels, int columns, Box box)
{
    /// <summary>The label of the plane beyond the image.</summary>
    public const int Outside = -1;

    /// <summary>What <see cref="LabelOver"/> gives for a box with more than one label.</summary>
    public const int Several = -2;

    private readonly int rows = pixels.Length / columns;

    public Box Box => box;

    public int LabelAt(Point point) => this[Column(point.X), Row(point.Y)];

    public int LabelOver(Box window)
    {
        (int left, int right) = (Column(window.XMin), Column(window.XMax));
        (int bottom, int top) = (Row(window.YMin), Row(window.YMax));
        if (right < 0 || left == columns || top < 0 || bottom == rows)
        {
            return Outside;
        }

        if (left < 0 || right == columns || bottom < 0 || top == rows)
        {
            return Several;
        }

        ushort label = pixels[left + bottom * columns];
        for (int j = bottom; j <= top; j++)
        {
            if (pixels.AsSpan(left + j * columns, right - left + 1).ContainsAnyExcept(label))
            {
                return Several;
            }
        }

        return label;
    }

    /// <summary>Appends the borders between different labels near a box, each straight run as one.</summary>
    public void SidesMeeting(Box window, List<(Point From, Point To)> found)
    {
        (int left, int right) = (Column(window.XMin), Column(window.XMax));
        (int bottom, int top) = (Row(window.YMin), Row(window.YMax));
        for (int i = left + 1; i <= right; i++)
        {
            for (int j = bottom; j <= top; j++)
            {
                if (this[i - 1, j] != this[i, j])
                {
                    Extend(found, Corner(i, j), Corner(i, j + 1), joins: j > bottom);
                }
            }
        }

        for (int j = bottom + 1; j <= top; j++)
        {
            for (int i = left; i <= right; i++)
            {
                if (this[i, j - 1] != this[i, j])
                {
                    bool joins = i > left && this[i - 1, j - 1] != this[i - 1, j];
                    Extend(found, Corner(i, j), Corner(i + 1, j), joins);
                }
            }
        }
    }

    private int this[int i, int j] => (uint)i < columns && (uint)j < rows ? pixels[i + j * columns] : Outside;

    private static void Extend(List<(Point From, Point To)> sides, Point from, Point to, bool joins)
    {
        if (joins && sides.Count > 0 && sides[^1].To == from)
        {
            sides[^1] = (sides[^1].From, to);
        }
        else
        {
            sides.Add((from, to));
        }
    }

    /// <summary>The pixel at a fraction of the way across: −1 before the first, and the count after the last.</summary>
    private static int Index(double fraction, int count) => (int)Math.Clamp(Math.Floor(fraction * count), -1, count);

    private int Column(double x) => Index((x - box.XMin) / box.Width, columns);

    private int Row(double y) => Index((y - box.YMin) / box.Height, rows);

    private Point Corner(int i, int j) => new(box.XMin + box.Width * i / columns, box.YMin + box.Height * j / rows);
}
