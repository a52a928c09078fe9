using DiFem.Execution;
using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Evaluation;

/// <summary>
/// How well whatever lies at a point conducts, for finding the places where a contrast meets a narrow gap.
/// </summary>
internal sealed class Stiffness(Triangulation mesh, Formulas formulas)
{
    /// <summary>The material beyond the walls.</summary>
    public const int Outside = -1;

    /// <summary>The true material at a point, which may lie across a periodic seam.</summary>
    public int MaterialAt(Point point)
    {
        point = mesh.Wrapped(point);
        bool isWhole = mesh.Partition == Partition.Whole;
        bool isInside = isWhole ? mesh.Locate(point) >= 0 : mesh.Bounds.Nearest(point) == point;
        return isInside ? formulas.Regions.MaterialAt(point) : Outside;
    }

    /// <summary>The mean of β's eigenvalues; NaN for a hole, beyond the walls, and wherever β is not valid.</summary>
    public double Of(int material, Point point)
    {
        bool conducts = material != Outside && formulas[material].Coefficient is not null;
        double beta = conducts ? formulas.RawCoefficient(material, mesh.Wrapped(point)).Mean : double.NaN;
        return beta > 0 ? beta : double.NaN;
    }

    /// <summary>The larger β over the smaller; infinite if either is not a conductor.</summary>
    public double Ratio(int first, int second, Point point)
    {
        double ratio = Of(first, point) / Of(second, point);
        return double.IsNaN(ratio) ? double.PositiveInfinity : Math.Max(ratio, 1 / ratio);
    }
}
