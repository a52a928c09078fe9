using DiFem.Geometry;

namespace DiFem.Fields;

/// <summary>
/// Finds rings that cross themselves or each other, where the even-odd rule may not give what was meant. Rings that are
/// nested, that share sides or that touch are sound. Besides sides that cross outright, a ring may pass through another
/// at a corner or along a shared stretch: it then leaves their contacts to both sides of the other.
/// </summary>
internal sealed class RingOverlaps
{
    private readonly Point[][] rings;
    private readonly (int Ring, int Corner)[] sides;
    private readonly BoxTree tree;
    private readonly List<int> near = [];

    public RingOverlaps(IReadOnlyList<Point[]> given)
    {
        rings = [.. given.Select(Ring.WithoutRepeats)];
        sides = [.. rings.SelectMany((ring, r) => ring.Select((_, k) => (r, k)))];
        tree = new(sides.Length, i => Ring.Side(rings[sides[i].Ring], sides[i].Corner).Bounds);
    }

    /// <summary>The sides of another ring to which a ring leaves the places where they meet.</summary>
    [Flags]
    private enum Ways
    {
        Along = 0,
        Left = 1,
        Right = 2,
        Through = Left | Right,
    }

    /// <summary>At most one warning for rings that cross themselves, and one for rings that overlap.</summary>
    public IEnumerable<string> Doubts(Func<int, string> name)
    {
        string? crossing = null, overlap = null;
        int crossings = 0, overlaps = 0;
        for (int ring = 0; ring < rings.Length; ring++)
        {
            foreach ((int other, (Ways ways, Point place)) in Meetings(ring))
            {
                if (ways is Ways.Left or Ways.Right)
                {
                    continue;
                }

                if (other == ring)
                {
                    crossings++;
                    string verb = ways == Ways.Along ? "retraces" : "crosses";
                    crossing ??= $"{name(ring)} {verb} itself near {place}";
                }
                else
                {
                    overlaps++;
                    string verb = ways == Ways.Along ? "repeats" : "overlaps";
                    overlap ??= $"{name(ring)} {verb} {name(other)} near {place}";
                }
            }
        }

        if (crossing is not null)
        {
            yield return $"An outline is not simple: {crossing}{Others(crossings)}. What it encloses twice counts as "
                + "outside. Check the order of its corners, and that several rings were not taken for one.";
        }

        if (overlap is not null)
        {
            yield return $"Outlines overlap: {overlap}{Others(overlaps)}. By the even-odd rule, what lies in both "
                + "counts as outside. For their union, merge them, or make a field of each and join those with |.";
        }

        static string Others(int count) => count > 1 ? $", the first of {count} such cases" : "";
    }

    /// <summary>How a ring meets itself and each earlier ring, and where.</summary>
    private Dictionary<int, (Ways Ways, Point Place)> Meetings(int ring)
    {
        Dictionary<int, (Ways Ways, Point Place)> meetings = [];
        for (int k = 0; k < rings[ring].Length; k++)
        {
            Segment side = Ring.Side(rings[ring], k);
            tree.Near(side.Bounds, near);
            foreach (int i in near)
            {
                (int other, int corner) = sides[i];
                if (other > ring || (other == ring && corner == k))
                {
                    continue;
                }

                if (Meeting(rings[ring], k, rings[other], corner) is not (Ways ways, Point place))
                {
                    continue;
                }

                Ways before = meetings.GetValueOrDefault(other).Ways;
                if (before != Ways.Through)
                {
                    meetings[other] = (before | ways, place);
                }
            }
        }

        return meetings;
    }

    // Each side answers for its start but not its end, so that every contact is met once.
    private static (Ways Ways, Point Place)? Meeting(Point[] ring, int k, Point[] otherRing, int otherK)
    {
        Segment side = Ring.Side(ring, k), other = Ring.Side(otherRing, otherK);
        if (!side.Bounds.Meets(other.Bounds))
        {
            return null;
        }

        if (side.Crosses(other))
        {
            double t = (other.From - side.From).Cross(other.Direction) / side.Direction.Cross(other.Direction);
            return (Ways.Through, double.IsFinite(t) ? side.From + t * side.Direction : side.From);
        }

        bool startsOnOther = side.From != other.To && other.Holds(side.From);
        bool holdsOtherStart = other.From != side.To && side.Holds(other.From);
        if (!startsOnOther && !holdsOtherStart)
        {
            return null;
        }

        Ways ways = startsOnOther ? WaysAt(side.From) : Ways.Along;
        ways |= holdsOtherStart ? WaysAt(other.From) : Ways.Along;
        return (ways, startsOnOther ? side.From : other.From);

        Ways WaysAt(Point contact)
        {
            Point behind = Behind(otherRing, otherK, contact);
            return Way(behind, contact, other.To, Behind(ring, k, contact)) | Way(behind, contact, other.To, side.To);
        }
    }

    /// <summary>The last corner before a point of side k.</summary>
    private static Point Behind(Point[] ring, int k, Point p) =>
        p == ring[k] ? ring[(k + ring.Length - 1) % ring.Length] : ring[k];

    /// <summary>The side of the path from a by way of b to c on which the ray from b to a point starts.</summary>
    private static Ways Way(Point a, Point b, Point c, Point point)
    {
        int ofIncoming = Predicates.Orientation(a, b, point), ofOutgoing = Predicates.Orientation(b, c, point);
        bool runsBack = ofIncoming == 0 && (point - b).Dot(a - b) > 0;
        bool runsOn = ofOutgoing == 0 && (point - b).Dot(c - b) > 0;
        if (runsBack || runsOn)
        {
            return Ways.Along;
        }

        bool turnsLeft = Predicates.Orientation(a, b, c) >= 0;
        bool isLeft = turnsLeft ? ofIncoming > 0 && ofOutgoing > 0 : ofIncoming > 0 || ofOutgoing > 0;
        return isLeft ? Ways.Left : Ways.Right;
    }
}
