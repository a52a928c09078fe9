using DiFem.Discretization;
using DiFem.Meshes;

namespace DiFem.Petsc.Strips;

/// <summary>
/// Numbers the unknowns across ranks. An unknown belongs to the rank of the first triangle that has it, so a rank's own are
/// consecutive in its window. The others are matched by where they sit: at which corner or edge of which triangle.
/// </summary>
internal sealed class GlobalNodes
{
    private const int Seats = 6;
    private const long Vacant = -1, Unknown = -2;

    private readonly DiscreteSystem system;
    private readonly Nodes nodes;
    private readonly StripPartition partition;
    private readonly int first, end;
    private readonly long offset;

    public GlobalNodes(DiscreteSystem system, StripPartition partition)
    {
        (this.system, nodes, this.partition, first, end) = (system, system.Nodes, partition, system.Own.Start.Value, system.Own.End.Value);
        (offset, Count) = partition.Rank(end - first);
        partition.World.Build.RequireIndices(Count);

        // A neighbour's triangles may hold unknowns of the rank beyond it, which it learns in the first round and passes on in the second.
        Strip strip = partition.Strip;
        for (int round = 0; round < 2 && strip.Ranks > 1; round++)
        {
            Learn(partition.World.Shift(Tell(strip.EndRow - Strip.Overlap), 1), strip.FirstRow - Strip.Overlap, strip.HasBelow);
            Learn(partition.World.Shift(Tell(strip.FirstRow), -1), strip.EndRow, strip.HasAbove);
        }
    }

    public long Count { get; }

    /// <summary>The global number of each unknown of another rank in the rows that overlap.</summary>
    public Dictionary<int, long> Ghosts { get; } = [];

    private long Number(int node) => node < 0 ? Vacant : node >= first && node < end ? offset + node - first : Ghosts.GetValueOrDefault(node, Unknown);

    private long[] Tell(int row) => [.. Seated(row).Select(seat => Number(seat.Node))];

    private void Learn(long[] told, int row, bool isNeighbour)
    {
        foreach ((int k, (int triangle, int node)) in isNeighbour ? Seated(row).Index() : [])
        {
            long known = Number(node);
            if (known == Unknown && told[k] >= 0)
            {
                Ghosts[node] = told[k];
            }
            else if (known != told[k] && (told[k] != Unknown || known == Vacant) && !(known == Unknown && IsOutermost(node)))
            {
                throw new InvalidProblemException(
                    $"Two ranks disagree about the interface or the boundary conditions near {nodes.Mesh.Shape(triangle).Centroid}. " +
                    $"The problem and its data must be the same on every rank.");
            }
        }
    }

    /// <summary>Whether a node is on the far edge of the overlap, where a wall that this rank does not see may fix it. Nothing here needs it.</summary>
    private bool IsOutermost(int node) => partition.RowsFromBorder(system.Places[node].From) >= Strip.Overlap;

    /// <summary>The node, or a negative number, at each corner and edge of the triangles in the overlap that starts at a row.</summary>
    private IEnumerable<(int Triangle, int Node)> Seated(int row)
    {
        int perRow = 2 * partition.Strip.Nx, start = partition.Local((long)perRow * partition.Strip.Wrapped(row));
        for (int triangle = start; triangle < start + Strip.Overlap * perRow; triangle++)
        {
            for (int seat = 0; seat < Seats; seat++)
            {
                HalfEdge edge = new(triangle, seat / 2);
                yield return (triangle, !nodes.Cut.Has(triangle, seat % 2 == 0 ? nodes.Primal : nodes.Mixed) ? -1
                    : seat % 2 == 0 ? nodes.Corner(edge, nodes.Mesh.Ends(edge).From)
                    : nodes.OnTrace[Nodes.Owner(edge, nodes.Mesh.Twin(edge)).Id]);
            }
        }
    }
}
