using DiFem.Fields;
using DiFem.Fields.Shapes;
using DiFem.Geometry;

namespace DiFem;

/// <summary>
/// A region with exact edges and corners, which the solver resolves however coarse the mesh is. Join shapes with
/// <c>|</c>, <c>&amp;</c>, <c>-</c> and <c>~</c>.
/// </summary>
public abstract class Shape : LevelSetField
{
    private protected Shape()
    {
    }

    /// <summary>A rectangle. As a hole it may have no height or no width: a slit, or a thin conductor.</summary>
    /// <exception cref="ArgumentException">A side is not finite, or the rectangle is reversed or a point.</exception>
    public static Shape Rectangle(double xMin, double xMax, double yMin, double yMax)
    {
        string given = InvariantText.Of($"The rectangle [{xMin}, {xMax}] × [{yMin}, {yMax}]");
        if (!Coordinate.IsUsable(new Point(xMin, yMin)) || !Coordinate.IsUsable(new Point(xMax, yMax)))
        {
            throw new ArgumentException($"{given} is out of range. {Coordinate.Rule}");
        }

        if (xMin > xMax || yMin > yMax || (xMin == xMax && yMin == yMax))
        {
            throw new ArgumentException($"{given} is reversed or a single point. The order is xMin, xMax, yMin, yMax.");
        }

        return new RectangleShape(new(xMin, xMax, yMin, yMax));
    }

    /// <summary>A disc.</summary>
    /// <exception cref="ArgumentException">A number is not finite, or the radius is not positive.</exception>
    public static Shape Circle(double x, double y, double radius)
    {
        Point centre = new(x, y);
        if (!Coordinate.IsUsable(centre) || !Coordinate.IsUsable(radius) || radius <= 0)
        {
            throw new ArgumentException(InvariantText.Of(
                $"The circle has centre {centre} and radius {radius}. A radius must be positive. {Coordinate.Rule}"));
        }

        return new CircleShape(new Disc(centre, radius));
    }

    /// <summary>A polygon, convex or not. The corners may run either way, and the last may repeat the first.</summary>
    /// <exception cref="ArgumentException">A corner is not finite, or the corners enclose no area.</exception>
    public static Shape Polygon(IReadOnlyList<(double X, double Y)> corners)
    {
        ArgumentNullException.ThrowIfNull(corners);
        LevelSetField field = FromPolygons([corners]);
        return new PolygonShape(field, Boxes.Around([.. corners.Select(corner => new Point(corner.X, corner.Y))]));
    }
}
