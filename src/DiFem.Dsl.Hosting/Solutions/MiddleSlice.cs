using DiFem.Geometry;

namespace DiFem.Hosting.Solutions;

/// <summary>The plane through the middle of a box, across one of its axes.</summary>
internal sealed class MiddleSlice(Solution3D solution, int normal, int? threads) : ISection
{
    private readonly Box3D box = solution.Domain;

    public Box Bounds => new(box.Low[Axes.Across], box.High[Axes.Across], box.Low[Axes.Up], box.High[Axes.Up]);

    public (int Across, int Up) Axes => (normal == 0 ? 1 : 0, normal == 2 ? 1 : 2);

    public string Slice => $"{AxisNames.Of(normal)} = {box.Middle[normal]:g6}";

    public Pixels Sample(Box window, int width, int height)
    {
        int count = width * height;
        Pixels pixels = new(window, width, new double[count], new double[count], new int[count]);
        Parallel.For(0, height, new() { MaxDegreeOfParallelism = threads ?? -1 }, row =>
        {
            for (int column = 0; column < width; column++)
            {
                Fill(pixels, column + row * width, InSpace(pixels.At(column, row)));
            }
        });
        return pixels;
    }

    public IEnumerable<Segment>? Interfaces() => null;

    public IEnumerable<Segment> Boundary(string? name)
    {
        Box bounds = Bounds;
        (string Name, Segment Side)[] walls =
        [
            (Wall(Axes.Across, "Min"), new(bounds.Corner(2), bounds.Corner(0))),
            (Wall(Axes.Up, "Min"), new(bounds.Corner(0), bounds.Corner(1))),
            (Wall(Axes.Across, "Max"), new(bounds.Corner(1), bounds.Corner(3))),
            (Wall(Axes.Up, "Max"), new(bounds.Corner(3), bounds.Corner(2))),
        ];
        return walls.Where(wall => name is null || wall.Name == name).Select(wall => wall.Side);

        static string Wall(int axis, string end) => AxisNames.Capital(axis) + end;
    }

    private Point3 InSpace(Point point) =>
        Point3.Along(Axes.Across, point.X) + Point3.Along(Axes.Up, point.Y) + Point3.Along(normal, box.Middle[normal]);

    private void Fill(Pixels pixels, int pixel, Point3 point)
    {
        int material = solution.Field.MaterialAt(point);
        var sample = solution.Problem.Materials[material].IsHole ? null : solution.Field.Sample(point, material);
        pixels.Materials[pixel] = material;
        pixels.U[pixel] = sample?.Value ?? double.NaN;
        pixels.Flux[pixel] = sample?.Flux.Length ?? double.NaN;
    }
}
