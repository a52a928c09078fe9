using DiFem.Runtime;

namespace DiFem.Evaluation.Spatial;

/// <summary>Which material or hole is where in a box: the layers, each painted over those before it.</summary>
internal sealed class SpatialRegions
{
    private readonly ProblemStatement problem;
    private readonly Layer[] layers;

    public SpatialRegions(IKernels kernels, ProblemStatement problem, Box3D domain)
    {
        this.problem = problem;
        layers = [.. problem.Layers.Select(AsSolid)];
        Point3 margin = new(
            WallInset.MarginOf(domain.XMin, domain.XMax),
            WallInset.MarginOf(domain.YMin, domain.YMax),
            WallInset.MarginOf(domain.ZMin, domain.ZMax));
        Inner = Box3D.Between(domain.Low + margin, domain.High - margin);

        Layer AsSolid(Layer layer) => layer is FormulaLayer formula
            ? new SolidLayer(layer.Role, formula.Material, new FormulaSolid(kernels, problem.Name, formula))
            : layer;
    }

    /// <summary>The domain, less a hair. A solid that is drawn flush with a wall has that stretch of wall.</summary>
    public Box3D Inner { get; }

    /// <summary>Each is a <see cref="SolidLayer"/> or a <see cref="VolumeLayer"/>.</summary>
    public IReadOnlyList<Layer> Layers => layers;

    /// <summary>The unit normal of the surface that is nearest to a point, turned to lean a given way.</summary>
    public Point3 NormalAt(Point3 point, Point3 leaning)
    {
        double step = 1e-6 * Inner.Size.Largest;
        Point3 slope = layers.OfType<SolidLayer>()
            .Select(layer => (Value: layer.Solid.At(point), Slope: layer.Solid.SlopeAt(point, step)))
            .Where(near => near.Slope != default)
            .OrderBy(near => Math.Abs(near.Value) / near.Slope.Length)
            .Select(near => near.Slope)
            .FirstOrDefault(leaning);
        return (slope.Dot(leaning) < 0 ? -1 : 1) / slope.Length * slope;
    }

    /// <summary>The material or hole at a point.</summary>
    public int MaterialAt(Point3 point)
    {
        point = Inner.Clamp(point);
        for (int k = layers.Length - 1; k >= 0; k--)
        {
            if (layers[k] is SolidLayer solid && solid.Solid.At(point) < 0)
            {
                return solid.Material;
            }

            if (layers[k] is VolumeLayer labels && labels.Volume.LabelAt(point) is >= 0 and int label)
            {
                return labels.Materials[label];
            }
        }

        return problem.Background;
    }
}
