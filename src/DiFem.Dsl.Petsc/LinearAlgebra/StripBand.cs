using DiFem.Discretization;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;
using DiFem.Petsc.Strips;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>
/// The band, as two overlapping blocks that are solved in turn. The inner one stops short of the rank below, so no two ranks' are
/// coupled. The other straddles the borders, and is solved alike on both sides. Every sliver lies well within one of them.
/// </summary>
internal sealed class StripBand
{
    private readonly DiscreteSystem system;
    private readonly StripPartition partition;
    private readonly StripMatrix matrix;
    private readonly int reach;

    public StripBand(DiscreteSystem system, StripPartition partition, StripMatrix matrix, IEnumerable<int> ghosts, SolveContext context)
    {
        (this.system, this.partition, this.matrix) = (system, partition, matrix);

        // The rows must be complete, and the blocks on two borders must not touch.
        reach = Math.Min(Strip.Overlap - 1, partition.Strip.Ny / partition.Strip.Ranks / 2 - 1);
        int[] own = [.. Enumerable.Range(matrix.First, matrix.End - matrix.First).Where(node => system.Places[node].InBand)];
        double[] inBand = matrix.Scratch;
        Array.Clear(inBand);
        Array.ForEach(own, node => inBand[node] = 1);
        matrix.Halo.Fill(inBand);
        Inner = new(matrix, Array.FindAll(own, IsClearOfLowerRanks), Position, context);
        Border = new(matrix, [.. own.Concat(ghosts).Where(node => inBand[node] == 1 && RowsFromBorder(node) <= reach).Order()], Position, context);
    }

    public BandBlock Inner { get; }

    public BandBlock Border { get; }

    private Triangulation Mesh => system.Nodes.Mesh;

    /// <summary>How each own unknown follows the vertices. Those of the band need not, unless the border's block is held by them.</summary>
    public Blend[] Blends(Surrogate surrogate)
    {
        var blends = new Blend[matrix.End - matrix.First];
        for (int node = matrix.First; node < matrix.End; node++)
        {
            NodePlace place = system.Places[node];
            blends[node - matrix.First] = new(place.InBand ? -1 : Mesh.Representative(place.From), Mesh.Representative(place.To), place.Fraction);
        }

        Nodes nodes = system.Nodes;
        foreach (int triangle in partition.Own(nodes.Cut.Band))
        {
            for (int k = 0; k < 3; k++)
            {
                HalfEdge edge = new(triangle, k);
                (int from, int to) = Mesh.Ends(edge);
                int third = Mesh.Vertices(triangle)[Triple.Previous(k)];
                Follow(nodes.Cut.Has(triangle, nodes.Primal) ? nodes.Corner(edge, from) : -1, nodes.Primal, [from, to, third]);
                Follow(nodes.OnTrace[Nodes.Owner(edge, Mesh.Twin(edge)).Id], nodes.Mixed, [from, to, third]);
            }
        }

        return blends;

        // A value from across the interface would be far off on the scale of a stiff material.
        void Follow(int node, Side side, ReadOnlySpan<int> vertices)
        {
            if (!matrix.Owns(node) || !blends[node - matrix.First].InBand || RowsFromBorder(node) > reach + 1)
            {
                return;
            }

            NodePlace place = system.Places[node];
            (int from, int to) = (place.From, place.To);
            for (int k = 0; k < vertices.Length && (surrogate.SideOf(from) != side || surrogate.SideOf(to) != side); k++)
            {
                (from, to) = surrogate.SideOf(vertices[k]) == side ? (vertices[k], vertices[k]) : (from, to);
            }

            blends[node - matrix.First] = new(Mesh.Representative(from), Mesh.Representative(to), place.Fraction);
        }
    }

    private bool IsClearOfLowerRanks(int node) =>
        matrix.Window.RowStart[node] == matrix.Window.RowStart[node + 1] || matrix.Window.Columns[matrix.Window.RowStart[node]] >= matrix.First;

    private int RowsFromBorder(int node) => Math.Max(partition.RowsFromBorder(system.Places[node].From), partition.RowsFromBorder(system.Places[node].To));

    private Point Position(int node) => (Mesh.Vertex(system.Places[node].From) + Mesh.Vertex(system.Places[node].To)) / 2;
}
