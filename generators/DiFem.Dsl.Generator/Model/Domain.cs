using System.Globalization;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Model;

/// <summary>A box, a polygon, or neither.</summary>
/// <param name="Box">A rectangle or a box, as the tuple xMin, xMax, yMin, yMax and so on.</param>
/// <param name="Member">The member that gives the box, if any does.</param>
/// <param name="Polygon">The corners of a polygon.</param>
internal sealed record Domain(Expr? Box = null, string? Member = null, Sequence<(double X, double Y)>? Polygon = null)
{
    /// <summary>Counter-clockwise from the corner (xMin, yMin).</summary>
    public static readonly IReadOnlyList<string> RectangleSides = ["Bottom", "Right", "Top", "Left"];

    public static readonly IReadOnlyList<string> BoxWalls = ["XMin", "XMax", "YMin", "YMax", "ZMin", "ZMax"];

    public static string PolygonSide(int index) => index.ToString(CultureInfo.InvariantCulture);
}
