using DiFem.Fields;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Petsc.Strips;

/// <summary>
/// The level set on a window that wraps round a periodic cell: one band of it below a height, and another above.
/// </summary>
internal sealed class WindowField(LevelSetField lower, LevelSetField upper, double split) : LevelSetField
{
    /// <summary>Reads as much of a field as a window needs.</summary>
    public static LevelSetField Read(DeferredField field, Grid window, StripPartition partition)
    {
        Strip strip = partition.Strip;
        int[] lines = partition.Lines;
        double[] ys = window.Ys;
        double ownBottom = strip.FirstRow == 0 ? double.NegativeInfinity : Height(strip.FirstRow);
        double ownTop = strip.EndRow == strip.Ny ? double.PositiveInfinity : Height(strip.EndRow);
        BandReader read = field.Open(partition, ownBottom, ownTop);

        // Mending an invalid value looks up to four cells away from an assembled one, and the rim covers three.
        double margin = 2 * Math.Max(strip.Box.Width / strip.Nx, strip.Box.Height / strip.Ny);
        int gap = Enumerable.Range(1, window.Ny).FirstOrDefault(j => lines[j] > lines[j - 1] + 1);
        if (gap == 0)
        {
            return read(ys[0] - margin, ys[^1] + margin);
        }

        LevelSetField bottom = read(ys[0] - margin, ys[gap - 1] + margin);
        LevelSetField top = read(ys[gap] - margin, ys[^1] + margin);
        return new WindowField(bottom, top, (ys[gap - 1] + ys[gap]) / 2);

        double Height(int line) => ys[Array.BinarySearch(lines, line)];
    }

    public override double Value(double x, double y) => (y < split ? lower : upper).Value(x, y);

    internal override Point Gradient(double x, double y) => (y < split ? lower : upper).Gradient(x, y);

    internal override Interval Bounds(Interval x, Interval y)
    {
        if (y.Upper < split)
        {
            return lower.Bounds(x, y);
        }

        return y.Lower >= split ? upper.Bounds(x, y) : RangePyramid.Hull(lower.Bounds(x, y), upper.Bounds(x, y));
    }

    /// <summary>Every band has the warnings of the whole.</summary>
    internal override IEnumerable<string> WarningsOn(Box domain) => lower.WarningsOn(domain);
}
