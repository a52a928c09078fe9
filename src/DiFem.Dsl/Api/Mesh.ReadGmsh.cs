using DiFem.Formats.Gmsh;

namespace DiFem;

public sealed partial class Mesh
{
    /// <summary>
    /// Reads a 2D mesh in Gmsh's MSH format, version 2.2, 4.0 or 4.1, text or binary. Quadrilaterals are split, and
    /// curved elements give their corners. Physical curves name the boundary, by number where they have no name; with
    /// none, the sides of the bounding box are named as in <see cref="Boundary"/>. Doubts about the file, such as
    /// curved walls made straight, are among the warnings of every solve on the mesh.
    /// </summary>
    /// <exception cref="InputFormatException">
    /// The file is damaged, 3D, over 1 GiB or too large for memory, or its mesh has a seam or an overlap.
    /// </exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static Mesh ReadGmsh(string path) => new(MshReader.Read(new(path)));
}
