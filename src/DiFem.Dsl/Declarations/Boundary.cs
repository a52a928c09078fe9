namespace DiFem;

/// <summary>The names of a rectangle's sides.</summary>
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
}
