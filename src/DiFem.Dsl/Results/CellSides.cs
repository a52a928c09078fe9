namespace DiFem.Results;

/// <summary>With no source, what crosses a side of a periodic cell is the mean flux times its length.</summary>
internal static class CellSides
{
    /// <summary>
    /// For each side, the component of the mean of β∇u that crosses it, and what to multiply that by.
    /// </summary>
    public static Dictionary<string, (int Axis, double Factor)> Of(Box cell) => new()
    {
        [Boundary.Left] = (0, cell.Height),
        [Boundary.Right] = (0, -cell.Height),
        [Boundary.Bottom] = (1, cell.Width),
        [Boundary.Top] = (1, -cell.Width),
    };
}
