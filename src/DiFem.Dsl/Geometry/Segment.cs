namespace DiFem.Geometry;

/// <summary>A straight piece of line between two different points.</summary>
internal readonly record struct Segment(Point From, Point To)
{
    public Box Bounds => Boxes.Around(From, To);

    public Point Direction => To - From;

    public Point Midpoint => From + Direction / 2;

    /// <summary>The vector to a point from the nearest point of the segment.</summary>
    public Point Offset(Point p)
    {
        Point along = Direction, offset = p - From;
        double projection = offset.Dot(along);
        if (projection <= 0)
        {
            return offset;
        }

        double square = along.Dot(along);
        return projection >= square ? p - To : offset.Cross(along) / square * along.Normal;
    }

    /// <summary>Whether a point lies exactly on the segment, its ends included.</summary>
    public bool Holds(Point p) => Bounds.Meets(Boxes.Around(p)) && Predicates.Orientation(From, To, p) == 0;

    public double Distance(Point p) => Offset(p).Length;

    /// <summary>Whether the segment meets a box, or misses it only by rounding.</summary>
    public bool MayMeet(in Box box)
    {
        if (!Bounds.Meets(box))
        {
            return false;
        }

        // Both are distances from the line, times the segment's length.
        Point along = Direction;
        double toMiddle = Math.Abs(along.Cross(box.Middle() - From));
        double margin = 16 * Bounds.Union(box).RoundingError();
        double reach = Math.Abs(along.X) * (box.Height / 2 + margin) + Math.Abs(along.Y) * (box.Width / 2 + margin);
        return toMiddle <= reach;
    }

    /// <summary>Whether the two pass through each other, rather than touch or miss.</summary>
    public bool Crosses(Segment other) => Separates(other) && other.Separates(this);

    private bool Separates(Segment other) =>
        Predicates.Orientation(From, To, other.From) * Predicates.Orientation(From, To, other.To) < 0;
}
