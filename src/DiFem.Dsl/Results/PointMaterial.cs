using DiFem.Cutting;
using DiFem.Meshes;

namespace DiFem.Results;

/// <summary>Says which material answers a query at a point.</summary>
internal sealed class PointMaterial(DiscreteField field)
{
    // The directions in which a point looks for other materials. A corner of more than 22° is sure to be seen.
    private const int Directions = 16;

    /// <summary>The triangle that holds a point.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is none.</exception>
    public int Triangle(Point point) => field.Mesh.Locate(point) is >= 0 and int triangle
        ? triangle
        : throw new ArgumentOutOfRangeException(nameof(point), $"The point {point} is outside the domain.");

    /// <summary>The true material or hole, where the shapes can still be asked; else that of the mesh.</summary>
    public int At(Point point) =>
        field.Formulas.Regions.IsOpaque ? OnMesh(point) : field.Formulas.Regions.MaterialAt(point);

    /// <summary>The material or hole of the piece that holds a point; −1 outside the mesh.</summary>
    public int OnMesh(Point point)
    {
        int triangle = field.Mesh.Locate(point);
        Triangle shape = triangle < 0 ? default : field.Mesh.Shape(triangle);
        return triangle < 0 ? -1 : field.Cut.PieceAt(triangle, shape, point - shape.Origin).Material;
    }

    /// <summary>The material at a point. On a hole's outline it is one of those round it.</summary>
    /// <param name="point">The point.</param>
    /// <param name="forValue">Whether, on an interface across which u is continuous, the better side is wanted.</param>
    /// <exception cref="ArgumentOutOfRangeException">The point is outside the domain, or in a hole.</exception>
    public int Find(Point point, bool forValue)
    {
        int triangle = Triangle(point);
        bool plain = field.Cut.IsPlain(triangle);
        int own = plain ? field.Cut.Materials[triangle] : At(point);
        int best = own;
        if (!plain && (forValue || field.Formulas.IsHole(own)))
        {
            foreach (int other in Around(point, field.Mesh.Shape(triangle).Diameter))
            {
                best = Replaces(other, best) ? other : best;
            }
        }

        if (field.Formulas.IsHole(best))
        {
            string hole = field.Formulas[best].Name;
            string message = $"The point {point} is outside the domain, in the hole \"{hole}\".";
            throw new ArgumentOutOfRangeException(nameof(point), message);
        }

        return best;
    }

    /// <summary>The materials within snapping distance of a point.</summary>
    private IEnumerable<int> Around(Point point, double size)
    {
        double reach = Math.Max(Chord.Snap * size, 16 * field.Mesh.Rounding);
        for (int k = 0; k < Directions; k++)
        {
            (double sin, double cos) = double.SinCosPi((2.0 * k + 1) / Directions);
            yield return At(point + reach * new Point(cos, sin));
        }
    }

    private bool Replaces(int other, int best)
    {
        if (other < 0 || other == best || field.Problem.Contrast[other] == 0)
        {
            return false;
        }

        if (field.Formulas.IsHole(best))
        {
            return true;
        }

        bool continuous = field.Formulas.Between(best, other) is null or { ValueJump: null, Resistance: null };
        return continuous && field.Problem.Contrast.Outranks(other, best);
    }
}
