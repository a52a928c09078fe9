using DiFem.Geometry;

namespace DiFem.Fields;

/// <summary>A cover of a box by about a given number of equal squares, numbered row by row.</summary>
internal readonly struct Buckets
{
    /// <summary>Stands for a place that is in no one bucket.</summary>
    public const int None = -1;

    // A bucket spans at least this many roundings, so that a margin of 0.1% holds every point that is assigned to it.
    private const double FewestRoundings = 1e4, HalfWidth = 0.501;

    private readonly Point origin;
    private readonly double size, density;

    public Buckets(Box box, int count)
    {
        // With its border even a flat box has three rows, and must share the count among them.
        double longer = Math.Max(box.Width, box.Height);
        size = Math.Max(Math.Sqrt(box.Width * box.Height / count), 3 * longer / count);
        size = Math.Max(size, FewestRoundings * box.RoundingError() + 1e-300);
        density = 1 / size;

        // A border of one bucket surrounds the box.
        origin = new(box.XMin - size, box.YMin - size);
        Columns = (int)(box.Width * density) + 3;
        Rows = (int)(box.Height * density) + 3;
    }

    public int Columns { get; }

    public int Rows { get; }

    public int Count => Columns * Rows;

    /// <summary>A bucket, widened to hold every point that rounding may assign to it.</summary>
    public Box this[int bucket]
    {
        get
        {
            (int j, int i) = Math.DivRem(bucket, Columns);
            return Boxes.Around(origin + size * new Point(i + 0.5, j + 0.5)).Widened(HalfWidth * size);
        }
    }

    /// <summary>The bucket that holds the whole of a box, or <see cref="None"/>.</summary>
    public int Holding(in Box box)
    {
        int bucket = Of(box.Corner(0));
        return bucket == Of(box.Corner(3)) ? bucket : None;
    }

    /// <summary>The bucket of a point, or <see cref="None"/>.</summary>
    public int Of(Point p)
    {
        double i = (p.X - origin.X) * density, j = (p.Y - origin.Y) * density;
        return i >= 0 && i < Columns && j >= 0 && j < Rows ? (int)i + (int)j * Columns : None;
    }
}
