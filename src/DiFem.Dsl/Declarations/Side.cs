namespace DiFem;

/// <summary>One of the two materials.</summary>
public enum Side
{
    /// <summary>Where the level set is negative.</summary>
    Minus,

    /// <summary>Everywhere else.</summary>
    Plus,
}

internal static class SideExtensions
{
    public static Side Other(this Side side) => side == Side.Minus ? Side.Plus : Side.Minus;

    /// <summary>The sign of φ on this side.</summary>
    public static int Sign(this Side side) => side == Side.Minus ? -1 : 1;
}
