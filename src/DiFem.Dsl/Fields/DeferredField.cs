using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Fields;

/// <summary>Reads the part of a field between two heights, where it is then the same as the whole.</summary>
internal delegate LevelSetField BandReader(double yMin, double yMax);

/// <summary>
/// A field that is read only when it is needed: by a distributed solve in bands, and by anything else whole.
/// </summary>
/// <param name="open">
/// Learns what must be known of the whole, given the heights that each process is to look at for that.
/// </param>
internal sealed class DeferredField(Func<Partition, double, double, BandReader> open) : LevelSetField
{
    private const double Far = double.PositiveInfinity;

    private readonly Lazy<LevelSetField> whole = new(() => open(Partition.Whole, -Far, Far)(-Far, Far));

    /// <summary>Called by every process at once, with stretches of y that tile the whole line.</summary>
    public BandReader Open(Partition partition, double yMin, double yMax) => open(partition, yMin, yMax);

    public override double Value(double x, double y) => whole.Value.Value(x, y);

    internal override Point Gradient(double x, double y) => whole.Value.Gradient(x, y);

    internal override Interval Bounds(Interval x, Interval y) => whole.Value.Bounds(x, y);

    internal override IEnumerable<string> WarningsOn(Box domain) => whole.Value.WarningsOn(domain);
}
