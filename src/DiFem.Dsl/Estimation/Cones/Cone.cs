using DiFem.Estimation.Spaces;
using DiFem.Meshes;

namespace DiFem.Estimation.Cones;

/// <summary>A polygon round a point contact, which keeps its size as the mesh is refined.</summary>
/// <param name="Apex">The contact.</param>
/// <param name="Outline">The polygon's corners as offsets from it, counter-clockwise.</param>
internal sealed record ConeSite(Point Apex, Point[] Outline)
{
    public double Radius { get; } = Outline.Max(corner => corner.Length);

    /// <summary>The polygon is star-shaped, so a point is inside if it is in one of the triangles of its fan.</summary>
    public bool Holds(Point offset) => Outline.Where((from, k) => IsInFan(from, Next(k), offset)).Any();

    public Point Next(int corner) => Outline[(corner + 1) % Outline.Length];

    private static bool IsInFan(Point from, Point to, Point offset) =>
        from.Cross(offset) >= 0 && offset.Cross(to) >= 0 && (to - from).Cross(offset - from) > 0;
}

/// <summary>A side of a fitted triangle on the rim of a cone.</summary>
/// <param name="Side">The side, from within.</param>
/// <param name="Outside">The triangle beyond it.</param>
/// <param name="From">Its start, as an offset from the apex.</param>
/// <param name="To">Its end.</param>
/// <param name="Shift">The periods by which it was moved to lie beside the apex.</param>
/// <param name="Beta">β in its sector.</param>
internal sealed record RimSide(int Side, int Outside, Point From, Point To, Point Shift, SymmetricTensor Beta)
{
    public double Angle => Math.Atan2(From.Cross(To), From.Dot(To));
}

/// <summary>
/// The self-similar element at a point contact. Its materials are sectors, so it can be meshed by rings that are scaled
/// copies of one another, and in the plane such copies have the same matrix. Doubling a ring n times, and eliminating
/// what is between, gives 2ⁿ of them: deeper than any mesh in doubles could go. Both spaces keep their bound.
/// </summary>
internal sealed class Cone
{
    // The share of the radius that the first ring takes. Its own error is about the square of this.
    private const double FirstDepth = 1.0 / 256;

    // Values inside are found on rings that many doublings deep, and interpolated between them.
    private const int StepDoublings = 5;

    private readonly Lazy<Conductances> step;

    /// <param name="site">Where it is.</param>
    /// <param name="rim">Its outline, counter-clockwise.</param>
    /// <param name="triangles">The fitted triangles that it stands in for.</param>
    /// <param name="variation">The share by which β varies within a sector.</param>
    public Cone(ConeSite site, RimSide[] rim, int[] triangles, double variation)
    {
        Site = site;
        Rim = rim;
        Triangles = triangles;
        Variation = variation;

        // u goes as r to a power of about the contrast's inverse root, and the rings reach e⁻⁴⁸ of it.
        double contrast = rim.Max(side => side.Beta.Norm) * rim.Max(side => side.Beta.Inverse().Norm);
        int doublings = (int)Math.Ceiling(Math.Log2(48 * Math.Sqrt(contrast) / FirstDepth));

        // The innermost ring has one value of u, or no flux through it.
        int count = rim.Length;
        Conductances stiff = Doubled(ConformingRing(), doublings);
        Conforming = new Conductances(count + 1).With(stiff, node => Math.Min(node, count)).Keep(count);
        Balanced = new Conductances(count).With(Doubled(BalancedRing(), doublings).Keep(count), node => node);
        step = new(() => new Conductances(2 * count)
            .With(Doubled(ConformingRing(), StepDoublings), node => node)
            .With(Conforming, node => count + node)
            .Keep(count));
    }

    public ConeSite Site { get; }

    public RimSide[] Rim { get; }

    public int[] Triangles { get; }

    public double Variation { get; }

    /// <summary>Between the corners at the starts of the rim's sides.</summary>
    public Conductances Conforming { get; }

    /// <summary>Between the traces on the rim's sides.</summary>
    public Conductances Balanced { get; }

    /// <summary>The conforming solution inside, by offset from the apex, given its values on the rim.</summary>
    public Func<Point, double> Interior(double[] onRim)
    {
        List<double[]> rings = [onRim];
        double stepDepth = -(1 << StepDoublings) * Math.Log(1 - FirstDepth);
        return offset =>
        {
            int sector = Array.FindIndex(Rim, side => side.From.Cross(offset) >= 0 && offset.Cross(side.To) >= 0);
            (_, _, Point from, Point to, _, _) = Rim[Math.Max(sector, 0)];
            Point shares = new Triangle(default, from, to).Reference(offset);
            double radius = Math.Clamp(shares.X + shares.Y, 1e-16, 1);
            double depth = -Math.Log(radius) / stepDepth;
            while (rings.Count < depth + 2)
            {
                rings.Add(step.Value.Extend(rings[^1])[Rim.Length..]);
            }

            return double.Lerp(OnRing((int)depth), OnRing((int)depth + 1), depth % 1);

            double OnRing(int ring) => double.Lerp(
                rings[ring][Math.Max(sector, 0)], rings[ring][(sector + 1) % Rim.Length], shares.Y / radius);
        };
    }

    private static void Add(Conductances network, int first, int second, int third, Links links)
    {
        network.Add(second, third, links.First);
        network.Add(first, third, links.Second);
        network.Add(first, second, links.Third);
    }

    /// <summary>The two triangles between a side a → b and its copy a′ → b′: (a, b, a′) and (b, b′, a′).</summary>
    private static (Triangle Outer, Triangle Inner) Halves(RimSide side)
    {
        Point along = side.To - side.From;
        Point diagonal = -along - FirstDepth * side.From;
        return (new(default, along, -FirstDepth * side.From), new(default, -FirstDepth * side.To, diagonal));
    }

    /// <summary>A ring's nodes are those of its outer rim and then those of its inner one.</summary>
    private Conductances Doubled(Conductances ring, int times)
    {
        int count = Rim.Length;
        for (int time = 0; time < times; time++)
        {
            ring = new Conductances(3 * count)
                .With(ring, node => node < count ? node : node + count)
                .With(ring, node => node < count ? node + 2 * count : node)
                .Keep(2 * count);
        }

        return ring;
    }

    private Conductances ConformingRing()
    {
        int count = Rim.Length;
        Conductances ring = new(2 * count);
        foreach ((int k, RimSide side) in Rim.Index())
        {
            int next = (k + 1) % count;
            (Triangle outer, Triangle inner) = Halves(side);
            Add(ring, k, next, count + k, Links.Conforming(outer, side.Beta.Scaled(outer.Area)));
            Add(ring, next, count + next, count + k, Links.Conforming(inner, side.Beta.Scaled(inner.Area)));
        }

        return ring;
    }

    private Conductances BalancedRing()
    {
        int count = Rim.Length;
        Conductances ring = new(4 * count);
        foreach ((int k, RimSide side) in Rim.Index())
        {
            int ray = 2 * count + k;
            int nextRay = 2 * count + (k + 1) % count;
            int diagonal = 3 * count + k;
            (Triangle outer, Triangle inner) = Halves(side);
            Add(ring, k, diagonal, ray, Links.Balanced(outer, side.Beta.Inverse().Scaled(outer.Area)));
            Add(ring, nextRay, count + k, diagonal, Links.Balanced(inner, side.Beta.Inverse().Scaled(inner.Area)));
        }

        return ring.Keep(2 * count);
    }
}
