using DiFem.Geometry;
using DiFem.Results;

namespace DiFem.Hosting.Solutions;

/// <summary>The whole of a plane problem's solution.</summary>
internal sealed class Plane(IField solution) : ISection
{
    public Box Bounds => solution.Bounds;

    public (int Across, int Up) Axes => (0, 1);

    public string? Slice => null;

    public Pixels Sample(Box window, int width, int height)
    {
        FieldRaster raster = solution.Raster(window, width, height);
        double[] sizes = [.. raster.Flux.Zip(raster.U, Size)];
        return new(window, width, raster.U, sizes, raster.Materials)
        {
            Directions = raster.Flux,
            Elements = raster.Elements,
        };
    }

    public IEnumerable<Segment> Interfaces() => solution.Interfaces();

    public IEnumerable<Segment> Boundary(string? name) =>
        name is null ? solution.Boundaries() : solution.Boundary(name);

    private static double Size(Point flux, double u) => double.IsNaN(u) ? u : double.Hypot(flux.X, flux.Y);
}
