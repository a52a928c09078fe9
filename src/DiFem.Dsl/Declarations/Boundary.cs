namespace DiFem;

/// <summary>The names of a rectangle's sides, and of the walls of a box in 3D.</summary>
public static class Boundary
{
    /// <summary>The side at the least x.</summary>
    public const string Left = "Left";

    /// <summary>The side at the greatest x.</summary>
    public const string Right = "Right";

    /// <summary>The side at the least y.</summary>
    public const string Bottom = "Bottom";

    /// <summary>The side at the greatest y.</summary>
    public const string Top = "Top";

    /// <summary>In 3D, the wall at the least x.</summary>
    public const string XMin = "XMin";

    /// <summary>In 3D, the wall at the greatest x.</summary>
    public const string XMax = "XMax";

    /// <summary>In 3D, the wall at the least y.</summary>
    public const string YMin = "YMin";

    /// <summary>In 3D, the wall at the greatest y.</summary>
    public const string YMax = "YMax";

    /// <summary>In 3D, the wall at the least z.</summary>
    public const string ZMin = "ZMin";

    /// <summary>In 3D, the wall at the greatest z.</summary>
    public const string ZMax = "ZMax";

    /// <summary>The walls of a box. That of an axis is at twice the axis, plus one for the far end.</summary>
    internal static readonly string[] Walls = [XMin, XMax, YMin, YMax, ZMin, ZMax];
}
