using DiFem.Geometry;

namespace DiFem.Fields;

/// <summary>The boundary of the region that rings enclose an odd number of times.</summary>
internal static class EvenOdd
{
    /// <summary>
    /// The sides of the rings, less the stretches that two of them share: those have the same material on both sides.
    /// </summary>
    public static Wall[] Walls(IEnumerable<Point[]> rings)
    {
        Segment[] sides = [.. rings.SelectMany(Sides).Where(side => side.From != side.To)];
        BoxTree corners = new(sides.Length, i => Boxes.Around(sides[i].From));
        HashSet<Segment> pieces = new(sides.Length);
        List<int> near = [];
        List<Point> stops = [];
        foreach (Segment side in sides)
        {
            corners.Near(side.Bounds, near);
            stops.Clear();
            stops.AddRange(side.From, side.To);
            foreach (int i in near)
            {
                if (side.Holds(sides[i].From))
                {
                    stops.Add(sides[i].From);
                }
            }

            stops.Sort((a, b) => (a.X, a.Y).CompareTo((b.X, b.Y)));
            for (int k = 1; k < stops.Count; k++)
            {
                Segment piece = new(stops[k - 1], stops[k]);
                if (piece.From != piece.To)
                {
                    Toggle(pieces, piece);
                }
            }
        }

        return [.. pieces.Select(piece => new Wall(piece))];
    }

    private static IEnumerable<Segment> Sides(Point[] ring) => ring.Select((_, k) => Ring.Side(ring, k));

    private static void Toggle(HashSet<Segment> pieces, Segment piece)
    {
        if (!pieces.Add(piece))
        {
            pieces.Remove(piece);
        }
    }
}
