using DiFem.Formats.Vtu;
using DiFem.Results.Spatial;

namespace DiFem;

public sealed partial class Solution3D
{
    /// <summary>
    /// Writes a binary VTK file for ParaView and the like, with cut cells split along the interface. It holds
    /// <c>u</c>, <c>flux</c> (−β∇u), <c>material</c> and, with an exact solution, <c>error</c> (computed less exact).
    /// </summary>
    /// <param name="path">
    /// The file. For a label volume, a name that ends in <c>.vti</c> gives a compact image with a value for each cell.
    /// A file that exists is replaced only once the new one is complete.
    /// </param>
    /// <exception cref="ArgumentException">The name ends in <c>.vti</c>, and this is not a label volume.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The file or its folder is protected.</exception>
    public void WriteVtu(string path) => WriteVtu(path, CancellationToken.None);

    internal void WriteVtu(string path, CancellationToken cancellation)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (!path.EndsWith(".vti", StringComparison.OrdinalIgnoreCase))
        {
            new SolidVtuWriter(this).Write(path, cancellation);
            return;
        }

        VoxelField voxels = Field as VoxelField ?? throw new ArgumentException(
            $"Only a label volume can be an image, and {Problem.Name} has cut cells. Name a .vtu file.", nameof(path));
        VtiWriter.Write(path, voxels, Formulas, cancellation);
    }
}
