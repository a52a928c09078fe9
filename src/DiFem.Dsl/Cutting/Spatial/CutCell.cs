using System.Runtime.CompilerServices;

namespace DiFem.Cutting.Spatial;

/// <summary>A cell whose corners are not all of one material.</summary>
internal sealed class CutCell
{
    /// <summary>A crossing keeps this share of its edge from either end, so that no piece is empty.</summary>
    public const double Clip = 1e-9;

    public CornerMaterials Materials;

    /// <summary>
    /// For each of <see cref="Kuhn.Edges"/> whose ends differ, the share of the way at which they change.
    /// </summary>
    public EdgeRoots Roots;

    [InlineArray(8)]
    public struct CornerMaterials
    {
        private ushort element;
    }

    [InlineArray(Kuhn.EdgeCount)]
    public struct EdgeRoots
    {
        private double element;
    }
}
