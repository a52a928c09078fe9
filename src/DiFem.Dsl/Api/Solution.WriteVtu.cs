using DiFem.Formats.Vtu;

namespace DiFem;

public sealed partial class Solution
{
    /// <summary>
    /// Writes a binary VTK unstructured grid, for ParaView and the like. Cut elements are split along the interface,
    /// and above order 1 every element is subdivided. Points carry <c>u</c>, <c>flux</c> (−β∇u) and, with an exact
    /// solution, <c>error</c> (computed less exact). Cells carry <c>material</c>: 0 for Minus and 1 for Plus; or else
    /// 0 for the background, then the members in order.
    /// </summary>
    /// <param name="path">The file. One that exists is replaced only once the new one is complete.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The file or its folder is protected.</exception>
    public void WriteVtu(string path) => new VtuWriter(Field).Write(path, Range.All, CancellationToken.None);
}
