using DiFem.Evaluation;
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
}
