using DiFem.Geometry;
using DiFem.Runtime;

namespace DiFem.Fields.Shapes;

/// <summary>A union or an intersection. A chain of one operator is flattened, as a loop may make it long.</summary>
internal abstract class JoinedShape : Shape
{
    private readonly LevelSetField first;
    private readonly LevelSetField second;
    private LevelSetField[]? parts;

    private protected JoinedShape(LevelSetField first, LevelSetField second)
    {
        this.first = first;
        this.second = second;
    }

    private protected LevelSetField[] Parts => parts ??= Flatten();

    internal override Point Gradient(double x, double y)
    {
        double value = Value(x, y);
        LevelSetField deciding = Array.Find(Parts, part => part.Value(x, y) == value) ?? Parts[0];
        return deciding.Gradient(x, y);
    }

    internal override IEnumerable<string> WarningsOn(Box domain) => Parts.SelectMany(part => part.WarningsOn(domain));

    private LevelSetField[] Flatten()
    {
        List<LevelSetField> found = [];
        Stack<LevelSetField> open = new([second, first]);
        while (open.TryPop(out LevelSetField? part))
        {
            if (part is JoinedShape joined && joined.GetType() == GetType())
            {
                open.Push(joined.second);
                open.Push(joined.first);
            }
            else
            {
                found.Add(part);
            }
        }

        return [.. found];
    }
}

/// <summary>The least of its parts' level sets.</summary>
internal sealed class UnionShape(LevelSetField first, LevelSetField second) : JoinedShape(first, second)
{
    private ExtentIndex? index;

    internal override Box? Extent { get; } = first.Extent is { } a && second.Extent is { } b ? a.Union(b) : null;

    private ExtentIndex Index => index ??= new(Array.ConvertAll(Parts, part => part.Extent));

    public override double Value(double x, double y) => Parts.Min(part => part.Value(x, y));

    internal override Interval Bounds(Interval x, Interval y) =>
        Parts.Select(part => part.Bounds(x, y)).Aggregate(Interval.Min);

    internal override int SignOver(Box box)
    {
        int sign = 1;
        using ExtentIndex.Hits hits = Index.Meeting(box);
        foreach (int part in hits.Items)
        {
            sign = Math.Min(sign, Parts[part].SignOver(box));
        }

        return sign;
    }

    internal override Region Describe(LocalOutline outline)
    {
        Region region = Region.Empty;
        using ExtentIndex.Hits hits = Index.Meeting(outline.Box);
        foreach (int part in hits.Items)
        {
            region = outline.Union(region, Parts[part].Describe(outline));
        }

        return region;
    }
}

/// <summary>The greatest of its parts' level sets.</summary>
internal sealed class IntersectionShape(LevelSetField first, LevelSetField second) : JoinedShape(first, second)
{
    internal override Box? Extent { get; } = first.Extent ?? second.Extent;

    public override double Value(double x, double y) => Parts.Max(part => part.Value(x, y));

    internal override Interval Bounds(Interval x, Interval y) =>
        Parts.Select(part => part.Bounds(x, y)).Aggregate(Interval.Max);

    internal override int SignOver(Box box)
    {
        int sign = -1;
        foreach (LevelSetField part in Parts)
        {
            sign = Math.Max(sign, part.SignOver(box));
        }

        return sign;
    }

    internal override Region Describe(LocalOutline outline)
    {
        Region region = Region.Everywhere;
        foreach (LevelSetField part in Parts)
        {
            region = outline.Intersection(region, part.Describe(outline));
        }

        return region;
    }
}
