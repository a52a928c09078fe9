namespace DiFem.Geometry;

/// <summary>The coordinates that geometry accepts: those whose squares and products stay finite.</summary>
internal static class Coordinate
{
    public const string Rule = "Coordinates must be finite numbers, no larger than 1e150.";

    public static bool IsUsable(double value) => Math.Abs(value) <= 1e150;

    public static bool IsUsable(Point p) => IsUsable(p.X) && IsUsable(p.Y);
}
