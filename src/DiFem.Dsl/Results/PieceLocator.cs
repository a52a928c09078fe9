using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Results;

/// <summary>Finds the piece that answers a query at a point.</summary>
internal static class PieceLocator
{
    // Steps across edges: enough to go half way round a vertex, and one cell further.
    private const int Reach = 4;

    public static (int Triangle, Side Side, Point Origin) Find(DiscreteField field, Point point, Side? wanted)
    {
        int triangle = field.Mesh.Locate(point);
        if (triangle < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(point), $"The point {point} is outside the domain.");
        }

        Triangle shape = field.Mesh.Shape(triangle);
        if (wanted is null && field.Cut.IsPlain(triangle))
        {
            return (triangle, (Side)field.Cut.Kinds[triangle], shape.Origin);
        }

        // Where the interface runs along an edge or through a vertex, the side of the point may be that of a neighbour.
        Side side = wanted ?? (field.Formulas.LevelSet.IsOpaque ? field.SideAt(triangle, shape, point) : field.Formulas.LevelSet.SideAt(point));
        bool inside = field.Cut.Has(triangle, side) && field.SideAt(triangle, shape, point) == side && Share(field, triangle, side).Area > 1e-6;
        int found = inside ? triangle : Nearest(field, triangle, point, side);
        return found >= 0 ? (found, side, field.Mesh.Shape(found).Origin)
            : wanted is null ? (triangle, side.Other(), shape.Origin)
            : throw new ArgumentOutOfRangeException(nameof(point), $"The point {point} is not on or next to the {side} side.");
    }

    /// <summary>The best piece of a side near a point. A speck's polynomial holds only on the speck, so distance counts in its own widths.</summary>
    private static int Nearest(DiscreteField field, int start, Point point, Side side)
    {
        List<int> found = [start];
        for (int step = 0, from = 0; step < Reach; step++)
        {
            for (int end = found.Count; from < end; from++)
            {
                for (int k = 0; k < 3; k++)
                {
                    HalfEdge edge = new(found[from], k), twin = field.Mesh.Twin(edge);
                    if (twin.Exists && !field.Mesh.IsSeam(edge) && !found.Contains(twin.Triangle))
                    {
                        found.Add(twin.Triangle);
                    }
                }
            }
        }

        return found.Where(t => field.Cut.Has(t, side)).DefaultIfEmpty(-1).MinBy(t => t < 0 ? 0 : Remoteness(t));

        double Remoteness(int triangle)
        {
            Triangle shape = field.Mesh.Shape(triangle);
            (double area, Discretization.Frame frame) = Share(field, triangle, side);
            (double xi, double eta) = shape.Reference(point - shape.Origin);
            double outside = Math.Max(0, Math.Max(xi + eta - 1, -Math.Min(xi, eta)));
            return area > 0 ? Math.Max(2, frame.Local(point - shape.Origin).Length) + outside + (area > 1e-6 ? 0 : 2) : double.MaxValue;
        }
    }

    /// <summary>A piece's share of its triangle's area, and its principal frame.</summary>
    private static (double Area, Discretization.Frame Frame) Share(DiscreteField field, int triangle, Side side)
    {
        Triangle shape = field.Mesh.Shape(triangle);
        AreaRule rule = field.Cut.Rule(triangle, shape, side, stackalloc Point[AreaRule.TrianglePoints], stackalloc double[AreaRule.TrianglePoints]);
        return (rule.Area / shape.Area, Discretization.Frame.Of(rule));
    }
}
