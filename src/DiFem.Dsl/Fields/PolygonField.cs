using DiFem.Geometry;
using DiFem.Runtime;

namespace DiFem.Fields;

/// <summary>
/// The signed distance to closed rings, by the even-odd rule. Each bucket has an anchor whose side is known, so the
/// side of any point follows from the few walls between it and that anchor.
/// </summary>
internal sealed partial class PolygonField : LevelSetField
{
    /// <summary>The peak while rings are checked and indexed.</summary>
    public const int BytesPerCorner = 400;

    // In roundings of a wall's coordinates: how near it a point gives no direction, how far beside it the sides are
    // certain, and how far from its ends the next wall does not interfere.
    private const double OnWall = 4, BesideWall = 8, ClearOfEnds = 1e4;

    private readonly SiteIndex<Wall> index;
    private readonly (Point Place, bool Inside)[] anchors;

    public PolygonField(Wall[] walls)
    {
        index = new(walls, 0);
        anchors = new (Point, bool)[index.Buckets.Count];
        for (int bucket = 0; bucket < anchors.Length; bucket++)
        {
            // The first column lies to the left of every wall.
            Point place = ClearPoint(bucket);
            bool isFirst = bucket % index.Buckets.Columns == 0;
            anchors[bucket] = (place, !isFirst && IsInside(place, anchors[bucket - 1], Buckets.None));
        }
    }

    /// <summary>The field of rings that are not flat, with the doubts about them and any others.</summary>
    /// <param name="rings">The corners of each ring.</param>
    /// <param name="name">How a message speaks of a ring, given its index.</param>
    /// <param name="others">Doubts about the rings' source.</param>
    public static LevelSetField Of(IReadOnlyList<Point[]> rings, Func<int, string> name, IEnumerable<string> others)
    {
        string[] warnings = [.. others, .. new RingOverlaps(rings).Doubts(name)];
        Wall[] walls = EvenOdd.Walls(rings);
        LevelSetField field = walls.Length > 0 ? new PolygonField(walls) : new UniformField();
        field.Warnings = warnings;
        return field;
    }

    /// <summary>
    /// Appends every side that may meet a box, each once and in no particular direction. Stretches that two rings share
    /// are no sides, and a side is split where a corner lies on it.
    /// </summary>
    public void SidesMeeting(Box box, List<(Point From, Point To)> found)
    {
        WallsMeeting search = new(index, box, found);
        index.Search(ref search, index.Buckets.Holding(box), box.Middle());
    }

    public override double Value(double x, double y)
    {
        double distance = index.Nearest(new(x, y)).Distance;
        return distance > 0 && IsInside(new(x, y)) ? -distance : distance;
    }

    internal override Point Gradient(double x, double y)
    {
        Point p = new(x, y);
        (int nearest, double distance) = index.Nearest(p);
        Segment line = index[nearest].Line;
        double rounding = line.Bounds.RoundingError();
        if (distance > OnWall * rounding)
        {
            return line.Offset(p) / (IsInside(p) ? -distance : distance);
        }

        // On the wall itself, look just beside it, and clear of its ends, to see which way is out.
        double length = line.Direction.Length;
        double margin = Math.Min(0.5, ClearOfEnds * rounding / length);
        double t = Math.Clamp((p - line.From).Dot(line.Direction) / (length * length), margin, 1 - margin);
        Point normal = line.Direction.Normal / length;
        return IsInside(line.From + t * line.Direction + BesideWall * rounding * normal) ? -normal : normal;
    }

    internal override Interval Bounds(Interval x, Interval y)
    {
        if (FiniteBox(x, y) is not { } box)
        {
            return Interval.Entire;
        }

        Interval range = index.Range(box);
        Point middle = box.Middle();
        if (range.Lower > 0)
        {
            return IsInside(middle) ? new(-range.Upper, -range.Lower) : range;
        }

        double value = Value(middle.X, middle.Y);
        double reach = new Point(box.Width, box.Height).Length / 2 - 2 * range.Lower;
        return new(Math.Max(value - reach, -range.Upper), Math.Min(value + reach, range.Upper));
    }

    internal override IEnumerable<string> WarningsOn(Box domain)
    {
        // A wall that lies along the domain's edge parts nothing in it.
        Box interior = domain.Widened(-ClearOfEnds * domain.RoundingError());
        if (index.Any(wall => wall.Line.MayMeet(interior)))
        {
            return Warnings;
        }

        if (!IsInside(domain.Middle()))
        {
            return [.. Warnings, DomainDoubts.Missed("polygons", index.Bounds, domain)];
        }

        // An outline that runs along the domain's edge was drawn to fill it.
        return index.Any(wall => wall.Line.MayMeet(domain))
            ? Warnings
            : [.. Warnings, DomainDoubts.Covered("polygons", index.Bounds, domain)];
    }

    private bool IsInside(Point p)
    {
        int bucket = index.Buckets.Of(p);
        return bucket != Buckets.None && IsInside(p, anchors[bucket], bucket);
    }

    private bool IsInside(Point p, (Point Place, bool Inside) anchor, int bucket)
    {
        Crossings crossings = new(index, new(anchor.Place, p));
        index.Search(ref crossings, bucket, p);
        return anchor.Inside != crossings.Odd;
    }

    // Steps by irrational fractions of the bucket, which no arrangement of straight walls keeps meeting.
    private Point ClearPoint(int bucket)
    {
        Box box = index.Buckets[bucket];
        for (int k = 1; ; k++)
        {
            double across = Fraction(k * Math.Sqrt(2)), up = Fraction(k * Math.Sqrt(3));
            Point p = new(box.XMin + box.Width * across, box.YMin + box.Height * up);
            Contact contact = new(index, p);
            index.Search(ref contact, bucket, p);
            if (!contact.Found)
            {
                return p;
            }
        }

        static double Fraction(double value) => 0.1 + 0.8 * (value % 1);
    }

    private readonly struct WallsMeeting(SiteIndex<Wall> walls, Box box, List<(Point, Point)> found) : IBoxSearch
    {
        public bool Enters(in Box bounds) => bounds.Meets(box);

        public void Visit(int item)
        {
            Segment line = walls[item].Line;
            if (line.MayMeet(box))
            {
                found.Add((line.From, line.To));
            }
        }
    }

    private struct Contact(SiteIndex<Wall> walls, Point p) : IBoxSearch
    {
        public bool Found { get; private set; }

        public readonly bool Enters(in Box bounds) => bounds.Meets(Boxes.Around(p));

        public void Visit(int item) => Found |= walls[item].Line.Holds(p);
    }

    private struct Crossings(SiteIndex<Wall> walls, Segment path) : IBoxSearch
    {
        private readonly Box extent = path.Bounds;

        public bool Odd { get; private set; }

        public readonly bool Enters(in Box bounds) => bounds.Meets(extent);

        // A corner on the path counts as lying to its right, the same for both of its walls.
        public void Visit(int item)
        {
            Segment wall = walls[item].Line;
            Odd ^= Enters(wall.Bounds) && Parts(path, wall) && Parts(wall, path);
        }

        private static bool Parts(Segment line, Segment other) => IsLeft(line, other.From) != IsLeft(line, other.To);

        private static bool IsLeft(Segment line, Point p) => Predicates.Orientation(line.From, line.To, p) > 0;
    }
}
