using System.Runtime.CompilerServices;
using DiFem.Fields.Shapes;
using DiFem.Runtime;

namespace DiFem.Evaluation;

/// <summary>A layer as one triangle sees it.</summary>
/// <param name="Index">Its place among the problem's layers.</param>
/// <param name="Region">Where it paints, unless it is an image.</param>
/// <param name="FirstCurve">The first of the curves that it added to the outline.</param>
/// <param name="EndCurve">One past the last.</param>
internal readonly record struct LocalLayer(int Index, Region Region, int FirstCurve, int EndCurve);

/// <summary>Which material or hole is where: the problem's layers, each painted over those before it.</summary>
internal sealed class RegionMap
{
    /// <summary>The material of a box that may hold more than one.</summary>
    public const int Several = -1;

    /// <summary>The material of a layer where it paints nothing.</summary>
    public const int Bare = -2;

    private readonly Layer[] layers;
    private readonly LevelSetField?[] fields;
    private readonly int[] materials;
    private readonly int background;
    private readonly ExtentIndex index;

    public RegionMap(IKernels kernels, ProblemStatement problem, Box domain)
    {
        layers = [.. problem.Layers];
        background = problem.Background;
        Walls = new(domain);
        fields = Array.ConvertAll(layers, layer => layer switch
        {
            FormulaLayer formula => new FormulaField(kernels, problem.Name, formula),
            _ => (layer as FieldLayer)?.Field,
        });
        materials = Array.ConvertAll(layers, layer => layer switch
        {
            FormulaLayer formula => formula.Material,
            FieldLayer field => field.Material,
            _ => Several,
        });
        index = new(Array.ConvertAll(fields, field => field?.Extent));
        Formulas = [.. Enumerable.Range(0, layers.Length).Where(layer => fields[layer] is FormulaField)];
        IsOpaque = Array.Exists(Formulas, layer => LevelSet(layer).IsOpaque);
    }

    public WallInset Walls { get; }

    /// <summary>The layers that are formulas.</summary>
    public int[] Formulas { get; }

    /// <summary>Whether any layer runs as written, and so cannot be asked once the solve has returned.</summary>
    public bool IsOpaque { get; }

    public IReadOnlyList<Layer> Layers => layers;

    /// <summary>The level set of a layer that is not an image.</summary>
    public LevelSet LevelSet(int layer) => new(fields[layer]!, Walls);

    /// <summary>The material of a layer that is not an image.</summary>
    public int MaterialOf(int layer) => materials[layer];

    public IEnumerable<string> Warnings(Box domain) => fields.SelectMany(field => field?.WarningsOn(domain) ?? []);

    /// <summary>The material or hole at a point.</summary>
    public int MaterialAt(Point point) => Frontmost(point).Material;

    /// <summary>The layer that shows at a point, or −1 for the background.</summary>
    public int LayerAt(Point point) => Frontmost(point).Layer;

    /// <summary>What one layer paints at a point, or <see cref="Bare"/>.</summary>
    public int MaterialAt(int layer, Point point)
    {
        if (layers[layer] is LabelLayer labels)
        {
            return OfLabel(labels, labels.Image.LabelAt(point));
        }

        return fields[layer]!.Value(point.X, point.Y) < 0 ? materials[layer] : Bare;
    }

    /// <summary>The material that fills a box, or <see cref="Several"/>.</summary>
    /// <param name="box">The box.</param>
    /// <param name="opaqueSign">For an opaque layer, its sign over the box as far as samples tell, or 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int MaterialOver(Box box, Func<int, int>? opaqueSign = null)
    {
        box = Walls.Inside(box);
        using ExtentIndex.Hits hits = index.Meeting(box);
        for (int k = hits.Items.Length - 1; k >= 0; k--)
        {
            int material = MaterialOver(hits.Items[k], box, opaqueSign);
            if (material != Bare)
            {
                return material;
            }
        }

        return background;
    }

    /// <summary>Lists the layers that may show in a triangle, front first, and gives the material behind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Describe(LocalOutline outline, List<LocalLayer> visible)
    {
        visible.Clear();
        using ExtentIndex.Hits hits = index.Meeting(outline.Box);
        for (int k = hits.Items.Length - 1; k >= 0; k--)
        {
            int layer = hits.Items[k];
            int firstCurve = outline.Curves.Length;
            if (layers[layer] is LabelLayer labels)
            {
                outline.Sides.Clear();
                labels.Image.SidesMeeting(outline.Box, outline.Sides);
                visible.Add(new(layer, Region.Empty, firstCurve, outline.AddSides().End));
                continue;
            }

            Region region = fields[layer]!.Describe(outline);
            if (region == Region.Everywhere)
            {
                return materials[layer];
            }

            if (region != Region.Empty)
            {
                visible.Add(new(layer, region, firstCurve, outline.Curves.Length));
            }
        }

        return background;
    }

    private static int OfLabel(LabelLayer layer, int label) => label switch
    {
        LabelImage.Outside => Bare,
        LabelImage.Several => Several,
        _ => layer.Materials[label],
    };

    private (int Layer, int Material) Frontmost(Point point)
    {
        point = Walls.Inside(point);
        using ExtentIndex.Hits hits = index.Meeting(new(point.X, point.X, point.Y, point.Y));
        for (int k = hits.Items.Length - 1; k >= 0; k--)
        {
            int material = MaterialAt(hits.Items[k], point);
            if (material != Bare)
            {
                return (hits.Items[k], material);
            }
        }

        return (-1, background);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MaterialOver(int layer, Box box, Func<int, int>? opaqueSign)
    {
        if (fields[layer] is not { } field)
        {
            var labels = (LabelLayer)layers[layer];
            return OfLabel(labels, labels.Image.LabelOver(box));
        }

        int sign = opaqueSign is not null && LevelSet(layer).IsOpaque ? opaqueSign(layer) : field.SignOver(box);
        return sign switch
        {
            < 0 => materials[layer],
            > 0 => Bare,
            _ => Several,
        };
    }
}
