using DiFem.Formats.Tables;

namespace DiFem;

public abstract partial class LevelSetField
{
    /// <summary>
    /// Reads delimited text with one circle to a row, as <see cref="FromCircles"/>. A header may name the columns x, y
    /// and radius (or diameter) in any order; without one there must be exactly those three. Doubts about the file are
    /// among the warnings of every solve that uses the field.
    /// </summary>
    /// <exception cref="InputFormatException">
    /// The file is damaged, ambiguous, over 128 MiB or too large for memory.
    /// </exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static LevelSetField ReadCircles(string path) => BallTable.ReadCircles(new(path));

    /// <summary>
    /// Reads delimited text with one corner to a row, as <see cref="FromPolygons"/>. A column such as "polygon" or
    /// "ring" tells the rings apart; without one, a ring ends where it repeats its first corner, or at a blank row or a
    /// comment.
    /// </summary>
    /// <exception cref="InputFormatException">
    /// The file is damaged, ambiguous, over 128 MiB or too large for memory.
    /// </exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static LevelSetField ReadPolygons(string path) => PolygonTable.Read(new(path));
}
