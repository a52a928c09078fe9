using DiFem.Formats.Gmsh;

namespace DiFem;

public sealed partial class Mesh
{
    /// <summary>
    /// Reads a 2D mesh in Gmsh's MSH format, version 2.2, 4.0 or 4.1, text or binary. Quadrilaterals are split, and curved
    /// elements give their corners. Physical curves name the boundary, by number where they have no name; with none, the sides
    /// of the bounding box are named as in <see cref="Boundary"/>.
    /// </summary>
    /// <exception cref="InputFormatException">The file is damaged, 3D or over 1 GiB, or its mesh has a seam or an overlap.</exception>
    /// <exception cref="IOException">The file is absent or cannot be opened.</exception>
    public static Mesh ReadGmsh(string path) => MshReader.Read(new(path));
}
