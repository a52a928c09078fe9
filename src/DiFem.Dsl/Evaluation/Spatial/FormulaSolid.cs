using System.Runtime.CompilerServices;
using DiFem.Runtime;

namespace DiFem.Evaluation.Spatial;

/// <summary>The inside of a level set that the user wrote as a formula.</summary>
[SkipLocalsInit]
internal sealed class FormulaSolid(IKernels kernels, string problem, FormulaLayer layer) : Solid
{
    internal override bool HasBounds => !layer.Role.Is(RoleTraits.Opaque);

    internal override double At(Point3 point)
    {
        Span<double> row = [point.X, point.Y, point.Z, 0];
        kernels.LevelSet(layer.LevelSet, new(row, 1, 1), new(row[3..], 1, 1));
        return double.IsNaN(row[3])
            ? throw ProblemErrors.Value(problem, layer.Role, "The level set", point, row[3], "finite")
            : row[3];
    }

    internal override Solid Near(in Box3D box)
    {
        if (!HasBounds)
        {
            return this;
        }

        Interval range = kernels.LevelSetBounds(
            layer.LevelSet, new(box.XMin, box.XMax), new(box.YMin, box.YMax), new(box.ZMin, box.ZMax));
        return range.Lower >= 0 ? Nothing : Within(range.Lower, range.Upper);
    }
}
