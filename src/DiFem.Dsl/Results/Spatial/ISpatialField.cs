using DiFem.Meshes;

namespace DiFem.Results.Spatial;

/// <summary>The solution at a point.</summary>
/// <param name="Value">u.</param>
/// <param name="Gradient">∇u.</param>
/// <param name="Flux">−β∇u.</param>
internal readonly record struct PointSample(double Value, Point3 Gradient, Point3 Flux);

/// <summary>The volume or area of a set, and the integral and the range of u on it.</summary>
internal readonly record struct Tally(double Measure, double Integral, double Min, double Max)
{
    public static Tally Empty => new(0, 0, double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>A value that stands for some of the set; with no measure, it counts only for the range.</summary>
    public static Tally Of(double value, double measure = 0) => new(measure, measure * value, value, value);

    public static Tally operator +(Tally a, Tally b) =>
        new(a.Measure + b.Measure, a.Integral + b.Integral, Math.Min(a.Min, b.Min), Math.Max(a.Max, b.Max));
}

/// <summary>The sums over a whole field.</summary>
/// <param name="Energy">∫β∇u·∇u.</param>
/// <param name="InterfaceArea">The area between different materials, holes excepted.</param>
/// <param name="Materials">For each material. A hole has only its volume.</param>
/// <param name="Boundaries">For each wall and hole, by name, over the part that materials touch.</param>
internal sealed record FieldTotals(
    double Energy, double InterfaceArea, Tally[] Materials, IReadOnlyDictionary<string, Tally> Boundaries);

/// <summary>The integrals of squares over one material: of the error, its gradient, u and ∇u.</summary>
internal readonly record struct SquaredErrors(double L2, double Gradient, double ExactL2, double ExactGradient)
{
    public static SquaredErrors operator +(SquaredErrors a, SquaredErrors b) =>
        new(a.L2 + b.L2, a.Gradient + b.Gradient, a.ExactL2 + b.ExactL2, a.ExactGradient + b.ExactGradient);
}

/// <summary>
/// A solved field in 3D, on cut cells or on voxels. A material is an index among the problem's. Its members may be
/// called on several threads at once, with points that are in the domain's box.
/// </summary>
internal interface ISpatialField
{
    BoxGrid Grid { get; }

    /// <summary>The material or hole at a point. On the surface of a hole it is the material.</summary>
    int MaterialAt(Point3 point);

    /// <summary>The solution in a material, or null if the point is over a cell away from it.</summary>
    PointSample? Sample(Point3 point, int material);

    /// <summary>Called at most once.</summary>
    FieldTotals Totals();

    /// <summary>For each material. Called at most once, and only if there is an exact solution.</summary>
    SquaredErrors[] Errors();

    /// <summary>Adds one layer of the grid's cells, without the holes, to a mesh for pictures.</summary>
    void AddLayer(int layer, LayerMesh mesh);
}
