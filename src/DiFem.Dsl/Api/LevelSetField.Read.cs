using DiFem.Fields;
using DiFem.Formats.Tables;

namespace DiFem;

public abstract partial class LevelSetField
{
    /// <summary>
    /// Reads delimited text with one circle to a row, as <see cref="FromCircles"/>. A header may name the columns x, y and
    /// radius (or diameter) in any order; without one there must be exactly those three.
    /// </summary>
    /// <exception cref="InputFormatException">The file is damaged, ambiguous or over 128 MiB.</exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static LevelSetField ReadCircles(string path) => new CircleField(CircleTable.Discs(new(new(path))));

    /// <summary>
    /// Reads delimited text with one corner to a row, as <see cref="FromPolygons"/>. A column such as "polygon" or "ring" tells
    /// the rings apart; without one, a ring ends where it repeats its first corner, or at a blank row.
    /// </summary>
    /// <exception cref="InputFormatException">The file is damaged, ambiguous or over 128 MiB.</exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static LevelSetField ReadPolygons(string path) => FromRings(PolygonTable.Rings(new(new(path))));
}
