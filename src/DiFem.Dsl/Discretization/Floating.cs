using DiFem.Cutting;
using DiFem.Discretization.Stencil;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization;

/// <summary>Whether anything fixes the level of u.</summary>
internal static class Floating
{
    /// <summary>True if no boundary is held. A mesh in several parts must have each one held, as their levels would be unrelated.</summary>
    public static bool Check(Triangulation mesh, double[] holds, ProblemDescription problem)
    {
        bool floating = mesh.Partition.Sum(Array.Exists(holds, hold => hold > 0) ? 1 : 0) == 0;
        if (mesh is Grid)
        {
            return floating;
        }

        var reached = new System.Collections.BitArray(mesh.TriangleCount);
        Queue<int> front = new();
        for (int part = 0; part < holds.Length; part++)
        {
            Reach(holds[part] > 0 ? mesh.BoundaryEdges[part / 2].Triangle : floating ? 0 : -1);
        }

        while (front.TryDequeue(out int triangle))
        {
            for (int k = 0; k < 3; k++)
            {
                Reach(mesh.Twin(new(triangle, k)).Triangle);
            }
        }

        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            if (!reached[t])
            {
                throw ProblemErrors.Problem(
                    $"The part of the mesh around {mesh.Shape(t).Centroid} is not joined to the rest and has no Dirichlet or Robin condition,",
                    $"so {problem.Name} does not determine u there.");
            }
        }

        return floating;

        void Reach(int triangle)
        {
            if (triangle >= 0 && !reached[triangle])
            {
                reached[triangle] = true;
                front.Enqueue(triangle);
            }
        }
    }

    /// <summary>Grounds one node, on the stiffer side if it can. Since the load sums to zero, nothing flows through it.</summary>
    public static int Pin(Nodes nodes, Contrast contrast, ReadOnlySpan<int> triangles, BlockList blocks)
    {
        int best = triangles[0], bestScore = -1;
        for (int k = 0; k < triangles.Length && bestScore < 3; k++)
        {
            int score = (nodes.Cut.IsPlain(triangles[k]) ? 2 : 0) + (nodes.Cut.Kinds[triangles[k]] == (ElementKind)contrast.Stiff ? 1 : 0);
            (best, bestScore) = score > bestScore ? (triangles[k], score) : (best, bestScore);
        }

        Partition partition = nodes.Mesh.Partition;
        best = partition.Local(partition.Gather((Score: bestScore, Triangle: partition.Global(best))).MaxBy(offer => offer.Score).Triangle);
        if (best < 0)
        {
            return -1;
        }

        HalfEdge edge = new(best, GridLayout.Diagonal(best));
        Side side = nodes.Cut.Split(edge).First;
        int vertex = nodes.Mesh.Ends(edge).From;
        int node = side == nodes.Primal ? nodes.Corner(edge, vertex) : nodes.OnTrace[Nodes.Owner(edge, nodes.Mesh.Twin(edge)).Id];
        blocks.Link(Math.Max(node, 0), Nodes.Ground, contrast[side], default);
        return vertex;
    }
}
