using System.Globalization;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Model;

/// <summary>A rectangle, a polygon, or neither.</summary>
/// <param name="Box">A rectangle, as the tuple xMin, xMax, yMin, yMax.</param>
/// <param name="Member">The member that gives the rectangle, if any does.</param>
/// <param name="Polygon">The corners of a polygon.</param>
internal sealed record Domain(Expr? Box = null, string? Member = null, Sequence<(double X, double Y)>? Polygon = null)
{
    /// <summary>Counter-clockwise from the corner (xMin, yMin).</summary>
    public static readonly IReadOnlyList<string> RectangleSides = ["Bottom", "Right", "Top", "Left"];

    public static string PolygonSide(int index) => index.ToString(CultureInfo.InvariantCulture);
}
