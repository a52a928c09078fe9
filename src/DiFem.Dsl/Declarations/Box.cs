namespace DiFem;

/// <summary>A rectangle with sides along the axes.</summary>
/// <param name="XMin">The left side.</param>
/// <param name="XMax">The right side.</param>
/// <param name="YMin">The bottom side.</param>
/// <param name="YMax">The top side.</param>
public readonly record struct Box(double XMin, double XMax, double YMin, double YMax)
{
    internal double Width => XMax - XMin;

    internal double Height => YMax - YMin;

    /// <summary>Whether the box is finite, and neither empty nor reversed.</summary>
    internal bool IsProper => Width > 0 && Height > 0 && double.IsFinite(Width) && double.IsFinite(Height);
}
