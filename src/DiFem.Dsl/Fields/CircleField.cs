using System.Runtime.CompilerServices;
using DiFem.Runtime;

namespace DiFem.Fields;

/// <summary>The least signed distance to any of a set of discs.</summary>
internal sealed class CircleField(Disc[] discs) : LevelSetField
{
    private readonly SiteIndex<Disc> index = new(discs, -discs.Max(disc => disc.Radius));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Value(double x, double y) => index.Nearest(new(x, y)).Distance;

    internal override Point Gradient(double x, double y)
    {
        Point offset = new Point(x, y) - index[index.Nearest(new(x, y)).Site].Centre;
        return offset.Length == 0 ? new(1, 0) : offset / offset.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override Interval Bounds(Interval x, Interval y) => FiniteBox(x, y) is { } box ? index.Range(box) : Interval.Entire;
}
