using DiFem.Fields;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Petsc.Strips;

/// <summary>The level set on a window that wraps round a periodic cell: one band of it below a height, and another above.</summary>
internal sealed class WindowField(LevelSetField lower, LevelSetField upper, double split) : LevelSetField
{
    /// <summary>Reads as much of a field as a window needs.</summary>
    public static LevelSetField Read(DeferredField field, Grid window, StripPartition partition)
    {
        (Strip strip, int[] lines, double[] ys) = (partition.Strip, partition.Lines, window.Ys);
        BandReader read = field.Open(partition, Height(strip.FirstRow), Height(strip.EndRow));

        // Mending an invalid value looks up to four cells away from an assembled one.
        double margin = 2 * Math.Max(strip.Box.Width / strip.Nx, strip.Box.Height / strip.Ny);
        int gap = Enumerable.Range(1, window.Ny).FirstOrDefault(j => lines[j] > lines[j - 1] + 1);
        return gap == 0
            ? read(ys[0] - margin, ys[^1] + margin)
            : new WindowField(read(ys[0] - margin, ys[gap - 1] + margin), read(ys[gap] - margin, ys[^1] + margin), (ys[gap - 1] + ys[gap]) / 2);

        double Height(int line) => line == 0 ? double.NegativeInfinity : line == strip.Ny ? double.PositiveInfinity : ys[Array.BinarySearch(lines, line)];
    }

    public override double Value(double x, double y) => (y < split ? lower : upper).Value(x, y);

    internal override Point Gradient(double x, double y) => (y < split ? lower : upper).Gradient(x, y);

    internal override Interval Bounds(Interval x, Interval y) =>
        y.Upper < split ? lower.Bounds(x, y) : y.Lower >= split ? upper.Bounds(x, y) : RangePyramid.Hull(lower.Bounds(x, y), upper.Bounds(x, y));
}
