namespace DiFem.Geometry;

/// <summary>A closed chain of corners.</summary>
internal static class Ring
{
    public static Segment Side(IReadOnlyList<Point> corners, int k) =>
        new(corners[k], corners[(k + 1) % corners.Count]);

    /// <summary>The area enclosed, negative if the corners run clockwise.</summary>
    public static double Area(IReadOnlyList<Point> corners)
    {
        double twiceArea = 0;
        for (int k = 2; k < corners.Count; k++)
        {
            twiceArea += (corners[k - 1] - corners[0]).Cross(corners[k] - corners[0]);
        }

        return twiceArea / 2;
    }

    /// <summary>The corners, less each that the next one repeats.</summary>
    public static Point[] WithoutRepeats(Point[] corners) =>
        [.. corners.Where((corner, k) => corner != corners[(k + 1) % corners.Length])];

    /// <summary>Whether all the corners are in one line, as any fewer than three are.</summary>
    public static bool IsFlat(IReadOnlyList<Point> corners)
    {
        Point second = corners.FirstOrDefault(p => p != corners[0]);
        return corners.All(p => p == corners[0] || Predicates.Orientation(corners[0], second, p) == 0);
    }

    /// <summary>
    /// Two sides that cross, or come within <paramref name="clearance"/> other than at a corner they share.
    /// </summary>
    public static (int First, int Second)? FindContact(IReadOnlyList<Point> corners, double clearance)
    {
        BoxTree tree = new(corners.Count, k => Side(corners, k).Bounds);
        List<int> near = [];
        for (int k = 0; k < corners.Count; k++)
        {
            Segment side = Side(corners, k);
            tree.Near(side.Bounds.Widened(clearance), near);
            foreach (int other in near)
            {
                bool isOwnEnd = other == k || other == (k + 1) % corners.Count;
                if (isOwnEnd)
                {
                    continue;
                }

                if (side.Distance(corners[other]) <= clearance || side.Crosses(Side(corners, other)))
                {
                    return (k, other);
                }
            }
        }

        return null;
    }
}
