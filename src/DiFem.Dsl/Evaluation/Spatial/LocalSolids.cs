using System.Runtime.CompilerServices;
using DiFem.Runtime;

namespace DiFem.Evaluation.Spatial;

/// <summary>The solids that may show in some box, front first, and the material behind them.</summary>
internal sealed record LocalSolids((Solid Solid, int Material)[] Layers, int Behind)
{
    public bool HasBounds => Array.TrueForAll(Layers, layer => layer.Solid.HasBounds);

    public static LocalSolids Of(SpatialFormulas formulas) => new(
        [.. formulas.Regions.Layers.Cast<SolidLayer>().Reverse().Select(layer => (layer.Solid, layer.Material))],
        formulas.Problem.Background);

    /// <summary>The same within a smaller box. It has no layers if the box is all of one material.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LocalSolids Within(in Box3D box)
    {
        if (Layers is [var only] && only.Solid.Near(box) is var simpler)
        {
            return simpler == only.Solid ? this
                : simpler == Solid.Everything ? new([], only.Material)
                : new(simpler == Solid.Nothing ? [] : [(simpler, only.Material)], Behind);
        }

        List<(Solid Solid, int Material)> kept = [];
        int behind = Behind;
        foreach ((Solid solid, int material) in Layers)
        {
            Solid near = solid.Near(box);
            if (near == Solid.Everything)
            {
                behind = material;
                break;
            }

            if (near != Solid.Nothing)
            {
                kept.Add((near, material));
            }
        }

        while (kept.Count > 0 && kept[^1].Material == behind)
        {
            kept.RemoveAt(kept.Count - 1);
        }

        return new([.. kept], behind);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int MaterialAt(Point3 point)
    {
        foreach ((Solid solid, int material) in Layers)
        {
            if (solid.At(point) < 0)
            {
                return material;
            }
        }

        return Behind;
    }
}
