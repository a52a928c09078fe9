namespace DiFem.Evaluation.Data;

/// <summary>A segment, triangle or tetrahedron over which data are integrated. In the plane, z is 0.</summary>
/// <param name="Corners">Two to four points.</param>
/// <param name="Normal">The unit normal, on a boundary or an interface.</param>
internal readonly record struct Patch(Point3[] Corners, Point3 Normal = default)
{
    /// <summary>Whether part of it may lie beyond the true material, between a curve and its chord.</summary>
    public bool IsCut { get; init; }

    public Point3 Centre => Corners.Aggregate((a, b) => a + b) / Corners.Length;

    public double Measure => Corners.Length switch
    {
        2 => Edge(1).Length,
        3 => Edge(1).Cross(Edge(2)).Length / 2,
        _ => Math.Abs(Edge(1).Cross(Edge(2)).Dot(Edge(3))) / 6,
    };

    /// <summary>Its bounds, drawn in by a hair, so that a step exactly on a side is not inside.</summary>
    public Zone Bounds
    {
        get
        {
            Point3 low = Corners.Aggregate(Point3.Min);
            Point3 high = Corners.Aggregate(Point3.Max);
            const double Hair = 1e-9;
            return new(low.Towards(high, Hair), high.Towards(low, Hair), (high - low).Largest, Normal);
        }
    }

    /// <summary>The points, of equal weight, of the rule of degree 2 that the elements use.</summary>
    public Point3[] RulePoints()
    {
        Point3 centre = Centre;
        double share = 1 / Math.Sqrt(Corners.Length + 1);
        return Array.ConvertAll(Corners, corner => centre.Towards(corner, share));
    }

    /// <summary>The two parts either side of the middle of the longest edge.</summary>
    public Patch[] Halves()
    {
        (int from, int to) = (0, 1);
        for (int a = 0; a < Corners.Length; a++)
        {
            for (int b = a + 1; b < Corners.Length; b++)
            {
                bool longer = (Corners[b] - Corners[a]).Length > (Corners[to] - Corners[from]).Length;
                (from, to) = longer ? (a, b) : (from, to);
            }
        }

        Point3 middle = Corners[from].Towards(Corners[to], 0.5);
        return [Moved(from, middle), Moved(to, middle)];
    }

    private Point3 Edge(int corner) => Corners[corner] - Corners[0];

    private Patch Moved(int corner, Point3 place)
    {
        Point3[] corners = [.. Corners];
        corners[corner] = place;
        return this with { Corners = corners };
    }
}

/// <summary>A box that holds patches.</summary>
/// <param name="Low">Its least corner.</param>
/// <param name="High">Its greatest.</param>
/// <param name="Cell">The size of the largest patch in it.</param>
/// <param name="Normal">The normal that they share, if they have one.</param>
internal readonly record struct Zone(Point3 Low, Point3 High, double Cell, Point3 Normal = default);

/// <summary>Where one member's data act, as the mesh divides it.</summary>
/// <param name="Measure">The size of the whole that the samples stand for.</param>
/// <param name="Samples">Patches spread evenly over it; null for those where the data do not act.</param>
/// <param name="Search">Lists the patches, but may skip any zone that a test clears.</param>
/// <param name="Holds">Whether the data truly act at a point of a cut patch.</param>
internal sealed record DataSite(
    double Measure, Patch?[] Samples, Func<Func<Zone, bool>, IEnumerable<Patch>> Search, Func<Point3, bool> Holds)
{
    /// <summary>Enough to know the typical size of data to a tenth or so.</summary>
    public const int SampleCount = 128;

    public static DataSite Of(IReadOnlyList<Patch> patches) => new(
        patches.Sum(patch => patch.Measure),
        [.. Spread(patches.Count, SampleCount).Select(index => (Patch?)patches[(int)index])],
        _ => patches,
        _ => true);

    /// <summary>Up to so many of a number of indices, in step with no grid.</summary>
    public static IEnumerable<long> Spread(long count, int most) => count <= most
        ? Enumerable.Range(0, (int)count).Select(index => (long)index)
        : Enumerable.Range(1, most).Select(k => (long)(k * 0.6180339887498949 % 1 * count));
}
