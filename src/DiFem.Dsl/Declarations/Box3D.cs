namespace DiFem;

/// <summary>A box with faces along the axes.</summary>
/// <param name="XMin">The least x.</param>
/// <param name="XMax">The greatest x.</param>
/// <param name="YMin">The least y.</param>
/// <param name="YMax">The greatest y.</param>
/// <param name="ZMin">The least z.</param>
/// <param name="ZMax">The greatest z.</param>
public readonly record struct Box3D(double XMin, double XMax, double YMin, double YMax, double ZMin, double ZMax)
{
    internal Point3 Low => new(XMin, YMin, ZMin);

    internal Point3 High => new(XMax, YMax, ZMax);

    internal Point3 Size => High - Low;

    internal Point3 Middle => Low + Size / 2;

    internal double Volume => Size.X * Size.Y * Size.Z;

    /// <summary>Whether the box is finite, and neither empty nor reversed.</summary>
    internal bool IsProper => Size is { X: > 0, Y: > 0, Z: > 0, IsFinite: true };

    /// <summary>The box as messages show it.</summary>
    internal string Text => InvariantText.Of($"[{XMin}, {XMax}] × [{YMin}, {YMax}] × [{ZMin}, {ZMax}]");

    internal static Box3D Between(Point3 low, Point3 high) => new(low.X, high.X, low.Y, high.Y, low.Z, high.Z);

    /// <summary>A corner, whose bits choose the greater x, y and z.</summary>
    internal Point3 Corner(int corner) =>
        new((corner & 1) == 0 ? XMin : XMax, (corner & 2) == 0 ? YMin : YMax, (corner & 4) == 0 ? ZMin : ZMax);

    /// <summary>The point of the box that is nearest to a given one.</summary>
    internal Point3 Clamp(Point3 point) => Point3.Max(Low, Point3.Min(High, point));
}
