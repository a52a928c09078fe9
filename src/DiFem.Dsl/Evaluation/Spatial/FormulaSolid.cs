using System.Runtime.CompilerServices;
using DiFem.Fields.Spatial;
using DiFem.Runtime;

namespace DiFem.Evaluation.Spatial;

/// <summary>The inside of a level set that the user wrote as a formula.</summary>
[SkipLocalsInit]
internal sealed class FormulaSolid(IKernels kernels, string problem, FormulaLayer layer) : Solid
{
    internal override bool HasBounds => !layer.Role.Is(RoleTraits.Opaque);

    internal override double At(Point3 point)
    {
        double value = Evaluate(layer.LevelSet, point);
        return double.IsNaN(value)
            ? throw ProblemErrors.Value(problem, layer.Role, "The level set", point, value, "finite")
            : value;
    }

    /// <summary>The flat branches of the formula that are normal to an axis are faces.</summary>
    internal override void Describe(Landmarks landmarks)
    {
        Point3 origin = landmarks.Domain.Low;
        Point3 size = landmarks.Domain.Size;
        foreach (int branch in FlatBranches(layer.Outline).Distinct())
        {
            double first = Evaluate(branch, origin);
            double[] rises = [.. Enumerable.Range(0, 3)
                .Select(axis => Evaluate(branch, origin + Point3.Along(axis, size[axis])) - first)];
            if (rises.Count(rise => rise != 0) == 1 && Array.FindIndex(rises, rise => rise != 0) is int normal)
            {
                landmarks.Faces[normal].Add(origin[normal] - first / rises[normal] * size[normal]);
            }
        }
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

    private static IEnumerable<int> FlatBranches(Outline outline) =>
        outline.IsStraight ? [outline.LevelSet] : outline.Parts.SelectMany(FlatBranches);

    private double Evaluate(int levelSet, Point3 point)
    {
        Span<double> row = [point.X, point.Y, point.Z, 0];
        kernels.LevelSet(levelSet, new(row, 1, 1), new(row[3..], 1, 1));
        return row[3];
    }
}
