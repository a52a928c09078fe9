using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Discretization.Boundaries;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Estimation;

/// <summary>
/// Samples of whatever runs as written. An estimate asks the problem again, perhaps long after the solve, and such code
/// has no copy of the parameters that it had then.
/// </summary>
internal static class Fingerprint
{
    // Of each kind of place, at most this many are sampled.
    private const int Samples = 48;

    /// <summary>Empty if every member is translated.</summary>
    public static double[] Of(CutProblem problem)
    {
        Formulas formulas = problem.Formulas;
        bool hasOpaqueWalls = formulas.Problem.Conditions.SelectMany(wall => (Role?[])[wall.Data, wall.Transfer])
            .Concat(formulas.Problem.Materials.Select(material => material.Exact))
            .Any(role => role?.Is(RoleTraits.Opaque) == true);
        if (!formulas.IsVolatile && !formulas.Regions.IsOpaque && !hasOpaqueWalls)
        {
            return [];
        }

        CutMesh cut = problem.Cut;
        List<double> samples = [];
        IEnumerable<int> inBand = Spread(cut.Band.Length).Select(k => cut.Band[k]);
        IEnumerable<int> triangles = Spread(cut.Mesh.TriangleCount).Concat(inBand);
        foreach (int triangle in triangles)
        {
            AddTriangle(cut, formulas, triangle, samples);
        }

        BoundaryPart[] parts = BoundaryPart.All(cut);
        foreach (BoundaryPart part in parts.GroupBy(part => problem.Boundary.Condition(part.Site, part.Material))
            .SelectMany(alike => Spread(alike.Count()).Select(alike.ElementAt)))
        {
            Triangle shape = cut.Mesh.Shape(part.Piece.Triangle);
            FacetRule rule = part.Rule(cut, shape);
            (double data, double transfer) = rule.Count == 0
                ? default
                : problem.Boundary.At(part.Site, part.Material, shape.Origin + rule[0].Offset, rule[0].Normal.Unit);
            samples.AddRange(data, transfer);
        }

        return [.. samples];
    }

    private static IEnumerable<int> Spread(int count) =>
        Enumerable.Range(0, Math.Min(count, Samples))
            .Select(k => count <= Samples ? k : (int)(k * 0.618034 % 1 * count));

    private static void AddTriangle(CutMesh cut, Formulas formulas, int triangle, List<double> samples)
    {
        Triangle shape = cut.Mesh.Shape(triangle);
        RegionMap regions = formulas.Regions;
        samples.AddRange(regions.Formulas.Select(layer => regions.LevelSet(layer).At(shape.Centroid)));
        foreach (Piece piece in cut.Pieces(triangle))
        {
            Point offset = cut.Centroid(piece, shape);
            if (double.IsFinite(offset.X + offset.Y))
            {
                (double xx, double xy, double yy) = formulas.RawCoefficient(piece.Material, shape.Origin + offset);
                samples.AddRange(xx, xy, yy, formulas.RawSource(piece.Material, shape.Origin + offset));
            }
        }

        if (!cut.IsPlain(triangle))
        {
            cut.VisitInterfaces(triangle, (material, beyond, place, normal) =>
            {
                Jumps jumps = formulas.Between(material, beyond) is { } contact
                    ? formulas.RawInterface(contact, place, normal.Unit)
                    : default;
                samples.AddRange(jumps.Value, jumps.Flux, jumps.Resistance);
            });
        }
    }
}
