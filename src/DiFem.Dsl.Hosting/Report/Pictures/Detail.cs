using DiFem.Geometry;
using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Report.Pictures;

/// <summary>
/// Finds the part of a solution that is worth enlarging: where the flux changes both across and up. That is at corners
/// and small features, and not along plain layers.
/// </summary>
internal sealed class Detail
{
    // A domain this much longer than wide is always shown in part, at its full width.
    private const double Long = 3;

    // Any other is enlarged by one of these, the most that keeps this share of its detail in view.
    private const double KeptShare = 0.6;

    // Detail under this share of the whole flux is the solver's tolerance, in a field that has none.
    private const double Noise = 1e-7;

    // The window is tried at this many places along each axis.
    private const int Places = 200;

    private static readonly int[] Enlargements = [32, 16, 8, 4];

    private readonly Pixels pixels;

    // The detail above and to the left of each corner of the samples.
    private readonly double[,] sums;

    private Detail(Pixels pixels)
    {
        this.pixels = pixels;
        sums = new double[pixels.Height + 1, pixels.Width + 1];
        for (int row = 0; row < pixels.Height; row++)
        {
            double inRow = 0;
            for (int column = 0; column < pixels.Width; column++)
            {
                inRow += At(column, row);
                sums[row + 1, column + 1] = sums[row, column + 1] + inRow;
            }
        }
    }

    /// <summary>A square to enlarge, or null if the whole shows enough.</summary>
    public static Box? Find(Pixels pixels)
    {
        Detail detail = new(pixels);
        Box whole = pixels.Window;
        double shorter = Math.Min(whole.Width, whole.Height);
        double longer = Math.Max(whole.Width, whole.Height);
        double total = detail.Within(whole);
        if (longer >= Long * shorter)
        {
            return detail.Richest(shorter);
        }

        if (total <= Noise * pixels.Flux.Where(double.IsFinite).Sum())
        {
            return null;
        }

        IEnumerable<Box?> windows = Enlargements.Select(factor => (Box?)detail.Richest(longer / factor));
        return windows.FirstOrDefault(window => detail.Within(window!.Value) >= KeptShare * total);
    }

    private double At(int column, int row)
    {
        if (column == 0 || row == 0)
        {
            return 0;
        }

        int pixel = column + row * pixels.Width;
        double across = Math.Abs(pixels.Flux[pixel] - pixels.Flux[pixel - 1]);
        double up = Math.Abs(pixels.Flux[pixel] - pixels.Flux[pixel - pixels.Width]);
        return double.IsFinite(across + up) ? Math.Min(across, up) : 0;
    }

    /// <summary>Counting the middle of the square again puts a small feature there, and not at an edge.</summary>
    private Box Richest(double side)
    {
        Box whole = pixels.Window;
        IEnumerable<Box> squares =
            from i in Enumerable.Range(0, Places + 1)
            from j in Enumerable.Range(0, Places + 1)
            let x = whole.XMin + (whole.Width - side) * i / Places
            let y = whole.YMin + (whole.Height - side) * j / Places
            select new Box(x, x + side, y, y + side);
        return squares.MaxBy(square => Within(square) + Within(square.Widened(-side / 3)) / 4);
    }

    private double Within(Box box)
    {
        Box whole = pixels.Window;
        (int left, int right) = (Column(box.XMin), Column(box.XMax));
        (int top, int bottom) = (Row(box.YMax), Row(box.YMin));
        return sums[bottom, right] - sums[bottom, left] - sums[top, right] + sums[top, left];

        int Column(double x) => Nearest((x - whole.XMin) / whole.Width, pixels.Width);

        int Row(double y) => Nearest((whole.YMax - y) / whole.Height, pixels.Height);

        static int Nearest(double share, int count) => (int)Math.Round(Math.Clamp(share, 0, 1) * count);
    }
}
