using DiFem.Cutting;
using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;
using DiFem.Meshes;
using DiFem.Tests.LinearAlgebra;

namespace DiFem.Tests.Materials;

/// <summary>
/// Two textbook solves on the triangulated pieces of a unit square, from u = 1 on the left to 0 on the right. Linear
/// elements give too much energy, and the lowest mixed ones, here in Crouzeix and Raviart's form, too little.
/// </summary>
internal sealed class PieceNetworks
{
    private readonly List<(Point[] Corners, double Beta)> triangles = [];

    public PieceNetworks(Solution solution)
    {
        CutMesh cut = solution.Discrete.Cut;
        for (int triangle = 0; triangle < cut.Mesh.TriangleCount; triangle++)
        {
            Triangle shape = cut.Mesh.Shape(triangle);
            foreach (Piece piece in cut.Pieces(triangle))
            {
                PieceWriter writer = new();
                new PolygonSplitter().Split(cut.Facets(piece, new Facet[3]), shape, piece.Material, writer);
                double beta = solution.Discrete.Coefficient(piece, shape, default).Mean;
                foreach (Facet[] sides in writer.Flush().Facets.Chunk(3))
                {
                    triangles.Add((Array.ConvertAll(sides, side => shape.Origin + shape.Offset(side.From)), beta));
                }
            }
        }
    }

    public double ConformingEnergy => Energy(1, (corners, k) => corners[k]);

    public double MixedEnergy => Energy(4, (corners, k) => (corners[(k + 1) % 3] + corners[(k + 2) % 3]) / 2);

    private double Energy(double scale, Func<Point[], int, Point> placeOf)
    {
        List<Point> places = [];
        List<(int A, int B, double Conductance)> links = [];
        foreach ((Point[] corners, double beta) in triangles)
        {
            int[] nodes = [.. Enumerable.Range(0, 3).Select(k => Node(placeOf(corners, k)))];
            for (int k = 0; k < 3; k++)
            {
                Point a = corners[(k + 1) % 3] - corners[k];
                Point b = corners[(k + 2) % 3] - corners[k];
                links.Add((nodes[(k + 1) % 3], nodes[(k + 2) % 3], scale * beta * a.Dot(b) / (2 * a.Cross(b))));
            }
        }

        double[] u = Solve(places, links);
        return links.Sum(link => link.Conductance * Math.Pow(u[link.A] - u[link.B], 2));

        int Node(Point place)
        {
            int known = places.FindLastIndex(other => (other - place).Dot(other - place) < 1e-22);
            places.AddRange(known < 0 ? [place] : []);
            return known < 0 ? places.Count - 1 : known;
        }
    }

    /// <summary>The walls are tied hard to their values, and all else faintly to 0 in case it is loose.</summary>
    private static double[] Solve(List<Point> places, List<(int A, int B, double Conductance)> links)
    {
        const double Hard = 1e20, Faint = 1e-14;
        var network = new Network([.. places]);
        links.ForEach(link => network.Join(link.A, link.B, link.Conductance));
        for (int node = 0; node < places.Count; node++)
        {
            network.Ground(node, places[node].X is < 1e-12 or > 1 - 1e-12 ? Hard : Faint);
        }

        using var context = new SolveContext(1);
        double[] load = [.. places.Select(place => place.X < 1e-12 ? Hard : 0)];
        return SparseCholesky.Factor(network.ToMatrix(), network.Positions, context).Applied(load);
    }
}
