using DiFem.Formats.Tables;

namespace DiFem;

public abstract partial class Solid
{
    /// <summary>
    /// Reads delimited text with one sphere to a row, as <see cref="FromSpheres"/>. A header may name the columns x, y,
    /// z and radius (or diameter) in any order; without one there must be exactly those four. Doubts about the file are
    /// among the warnings of every solve that uses the solid.
    /// </summary>
    /// <exception cref="InputFormatException">
    /// The file is damaged, ambiguous, over 128 MiB or too large for memory.
    /// </exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static Solid ReadSpheres(string path) => BallTable.ReadSpheres(new(path));
}
