using DiFem.Geometry;

namespace DiFem.Fields;

/// <summary>A shape whose distance from a point is a convex function of the point.</summary>
internal interface ISite
{
    Box Bounds { get; }

    double Distance(Point p);

    /// <summary>The least distance from any point of a box.</summary>
    double Least(in Box box);
}

/// <summary>A disc, with distances negative inside.</summary>
internal readonly record struct Disc(Point Centre, double Radius) : ISite
{
    public bool IsUsable => Coordinate.IsUsable(Centre) && Coordinate.IsUsable(Radius) && Radius > 0;

    public Box Bounds => Boxes.Around(Centre).Widened(Radius);

    public double Distance(Point p) => (p - Centre).Length - Radius;

    public double Least(in Box box) => Distance(box.Nearest(Centre));
}

/// <summary>A side of a polygon.</summary>
internal readonly record struct Wall(Segment Line) : ISite
{
    public Box Bounds => Line.Bounds;

    public double Distance(Point p) => Line.Distance(p);

    // Two convex shapes that do not meet are nearest at a corner of one of them.
    public double Least(in Box box)
    {
        Point from = Line.From, to = Line.To;
        double least = double.MinNative(Square(from - box.Nearest(from)), Square(to - box.Nearest(to)));
        int cornersOnLeft = 0;
        for (int k = 0; k < 4; k++)
        {
            least = double.MinNative(least, Square(Line.Offset(box.Corner(k))));
            cornersOnLeft += Line.Direction.Cross(box.Corner(k) - from) > 0 ? 1 : 0;
        }

        return cornersOnLeft is > 0 and < 4 && box.Meets(Bounds) ? 0 : Math.Sqrt(least);

        static double Square(Point offset) => offset.Dot(offset);
    }
}
