using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Estimation.Fitted;
using DiFem.Estimation.Spaces;
using DiFem.Meshes;
using DiFem.Results;

namespace DiFem.Estimation.Cones;

/// <summary>
/// The conforming trial as a solution. Where there are cones it is the only field that has the contacts right, since
/// the ordinary elements take each for a short circuit or a gap.
/// </summary>
internal sealed class ConformingField
{
    private readonly Trial trial;
    private readonly FittedMesh mesh;
    private readonly Dictionary<int, (Cone Cone, Func<Point, double> At)> cones = [];

    private ConformingField(Trial trial)
    {
        this.trial = trial;
        mesh = trial.Problem.Mesh;
        foreach (Cone cone in trial.Problem.Cones)
        {
            double[] onRim = new ConformingSpace(trial.Problem).OnRim(cone, trial.Values, trial.Data.Gradient);
            Func<Point, double> interior = cone.Interior(onRim);
            Array.ForEach(cone.Triangles, triangle => cones[triangle] = (cone, interior));
        }
    }

    /// <summary>Puts a trial in place of a field on the same background mesh, as a plane on each piece.</summary>
    public static DiscreteField Replacing(DiscreteField field, Trial trial)
    {
        ConformingField source = new(trial);
        var planes = new LocalSolution[field.Cut.PlaceCount];
        for (int parent = 0; parent < field.Mesh.TriangleCount; parent++)
        {
            foreach (Piece piece in field.Cut.Pieces(parent))
            {
                planes[field.Cut.PlaceOf(parent, piece.Index)] = source.PlaneOn(field.Cut, piece);
            }
        }

        return new(field, planes);
    }

    /// <summary>That of the fitted triangle of the piece's material whose centroid is nearest to the piece's.</summary>
    private LocalSolution PlaneOn(CutMesh cut, in Piece piece)
    {
        Triangle parent = cut.Mesh.Shape(piece.Triangle);
        Point centre = parent.Origin + cut.Centroid(piece, parent);
        int material = piece.Material;
        int first = mesh.Firsts[piece.Triangle];
        int triangle = Enumerable.Range(first, mesh.Firsts[piece.Triangle + 1] - first)
            .OrderBy(other => (mesh.Materials[other] != material, (mesh.Shapes[other].Centroid - centre).Length))
            .FirstOrDefault(Math.Min(first, mesh.Count - 1));

        Triangle shape = mesh.Shapes[triangle];
        double[] u = [.. Enumerable.Range(0, 3).Select(corner => AtCorner(triangle, corner))];
        LocalSolution plane = LocalSolution.Plane(shape, u[0] + trial.Data.Level, u[1] - u[0], u[2] - u[0]);
        (double value, Point gradient) = plane.At(parent.Origin - shape.Origin);
        return LocalSolution.Plane(parent, value, gradient.Dot(parent.A), gradient.Dot(parent.B));
    }

    private double AtCorner(int triangle, int corner)
    {
        if (!cones.TryGetValue(triangle, out (Cone Cone, Func<Point, double> At) inside))
        {
            return trial.Values[mesh.Corners[3 * triangle + corner]];
        }

        // At the apex u has a limit that it comes near to nowhere on the mesh, so it is read a little way out.
        Triangle shape = mesh.Shapes[triangle];
        Point place = shape.Origin + shape[corner];
        Point offset = mesh.Background.Between(inside.Cone.Site.Apex, place);
        Point shift = inside.Cone.Site.Apex + offset - place;
        offset += offset.Length < 1e-6 * shape.Diameter ? 0.5 * (shape.Centroid - place) : default;
        return inside.At(offset) - trial.Data.Gradient.Dot(shift);
    }
}
