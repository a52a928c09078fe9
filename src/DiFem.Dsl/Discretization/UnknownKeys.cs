using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>Names the unknowns of order 1 by the first triangle that has each, and its slot there.</summary>
internal static class UnknownKeys
{
    /// <summary>A corner and a trace for each edge.</summary>
    public const int Slots = 6;

    public static UnknownKey[] OfNodes(Nodes nodes) =>
        FirstUses(nodes.Mesh, nodes.Count, Slots, (triangle, slot) => NodeAt(nodes, triangle, slot).Node);

    public static UnknownKey[] OfVertices(Triangulation mesh) =>
        FirstUses(mesh, mesh.VertexCount, 3, (triangle, corner) => mesh.Representative(mesh.Vertices(triangle)[corner]));

    /// <summary>The node in a slot, which is negative if it is fixed or absent, and the side that it belongs to.</summary>
    public static (int Node, Side Side) NodeAt(Nodes nodes, int triangle, int slot)
    {
        HalfEdge edge = new(triangle, slot / 2);
        Side side = slot % 2 == 0 ? nodes.Primal : nodes.Mixed;
        if (!nodes.Cut.Has(triangle, side))
        {
            return (-1, side);
        }

        return side == nodes.Primal
            ? (nodes.Corner(edge, nodes.Mesh.Ends(edge).From), side)
            : (nodes.OnTrace[Nodes.Owner(edge, nodes.Mesh.Twin(edge)).Id], side);
    }

    private static UnknownKey[] FirstUses(Triangulation mesh, int count, int slots, Func<int, int, int> nodeAt)
    {
        var keys = new UnknownKey[count];
        Array.Fill(keys, UnknownKey.None);
        for (int triangle = 0; triangle < mesh.TriangleCount; triangle++)
        {
            for (int slot = 0; slot < slots; slot++)
            {
                int node = nodeAt(triangle, slot);
                if (node >= 0 && !keys[node].Exists)
                {
                    keys[node] = new(mesh.Partition.Global(triangle), slot);
                }
            }
        }

        return keys;
    }
}
