using DiFem.Cutting;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>Finds barriers and conductors that pass between the vertices, unseen by a coarse grid.</summary>
internal static class HiddenLayers
{
    // Thickness in cells times contrast: below this, multigrid on the vertices needs no more iterations than usual.
    private const double Strong = 10;

    // A corner or a tip hides in fewer triangles than this, and costs an iteration or two.
    private const int Many = 32;

    public static bool Exist(CutMesh cut, Contrast contrast)
    {
        int found = 0;
        foreach (int triangle in cut.Band)
        {
            bool fragmented = cut.Piece(triangle, 0).Shape == PieceShape.Fragment;
            found += fragmented && Hides(cut, contrast, triangle) ? 1 : 0;
            if (found == Many)
            {
                return true;
            }
        }

        return false;
    }

    private static bool Hides(CutMesh cut, Contrast contrast, int triangle)
    {
        Span<double> atCorners = stackalloc double[3];
        for (int k = 0; k < 3; k++)
        {
            atCorners[k] = contrast[cut.PieceAtCorner(new(triangle, k)).Material];
        }

        double least = Math.Min(atCorners[0], Math.Min(atCorners[1], atCorners[2]));
        double most = Math.Max(atCorners[0], Math.Max(atCorners[1], atCorners[2]));
        Triangle shape = cut.Mesh.Shape(triangle);
        foreach (Piece piece in cut.Pieces(triangle))
        {
            double beta = contrast[piece.Material];
            double share = cut.Area(piece, shape) / shape.Area;
            bool bars = piece.IsVoid ? least > 0 : share * least > Strong * beta;
            if (bars || share * beta > Strong * most)
            {
                return true;
            }
        }

        return false;
    }
}
