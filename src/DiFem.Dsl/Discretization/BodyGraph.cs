using DiFem.Cutting;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>
/// Joins the sets of pieces that each process found into bodies: across the borders between processes, across periodic
/// seams and through conductors. A body that meets itself in another cell runs on for ever.
/// </summary>
internal sealed class BodyGraph
{
    private readonly int offset;
    private readonly int[] bodies;

    /// <param name="cut">This process's mesh.</param>
    /// <param name="count">Its number of sets.</param>
    /// <param name="setOf">The set of a piece.</param>
    /// <param name="outsiders">Pieces of other processes that are in its sets.</param>
    /// <param name="outward">Its own pieces' facets that lead to a conductor, a seam or another process.</param>
    public BodyGraph(
        CutMesh cut, int count, Func<Piece, int> setOf, List<Piece> outsiders, List<(Piece Piece, Facet Facet)> outward)
    {
        Partition partition = cut.Mesh.Partition;
        (long before, long total) = partition.Rank(count);
        offset = (int)before;
        List<Call> calls = outsiders.ConvertAll(
            piece => new Call(offset + setOf(piece), partition.Global(piece.Triangle), piece.Index, default));
        List<(int Set, int Hole)> conductors = [];
        foreach ((Piece piece, Facet facet) in outward)
        {
            if (facet.Kind == FacetKind.Hole)
            {
                conductors.Add((offset + setOf(piece), facet.Beyond));
                continue;
            }

            Point shift = CellShift(cut.Mesh, new(piece.Triangle, facet.Edge));
            calls.Add(new(offset + setOf(piece), partition.Global(facet.AcrossTriangle), facet.AcrossIndex, shift));
        }

        // Each call is answered by the process that owns the piece called.
        IEnumerable<Link> answers = partition.Gather(calls.ToArray())
            .Where(call => partition.Owns(partition.Local(call.Triangle)))
            .Select(call => (call.Set, call.Shift, Called: cut.Piece(partition.Local(call.Triangle), call.Piece)))
            .Select(call => new Link(call.Set, offset + setOf(call.Called), call.Shift));
        IEnumerable<Link> wires = partition.Gather(conductors.Distinct().ToArray())
            .GroupBy(touch => touch.Hole, touch => touch.Set)
            .SelectMany(sets => sets.Select(set => new Link(sets.First(), set, default)));
        Link[] links = [.. partition.Gather(answers.Distinct().ToArray()), .. wires];

        bodies = new int[total];
        Array.Fill(bodies, -1);
        ILookup<int, Link> leaving = links.Concat(links.Select(link => link.Reversed)).ToLookup(link => link.From);
        var cells = new Point[total];
        for (int set = 0; set < total; set++)
        {
            if (bodies[set] < 0)
            {
                Spread(set, leaving, cells);
                Count++;
            }
        }
    }

    public int Count { get; }

    public bool SpansX { get; private set; }

    public bool SpansY { get; private set; }

    public int BodyOf(int set) => bodies[offset + set];

    /// <summary>The step in whole cells from an edge to its twin: zero unless it is on a seam.</summary>
    private static Point CellShift(Triangulation mesh, HalfEdge edge)
    {
        Point gap = mesh.Vertex(mesh.Ends(edge).From) - mesh.Vertex(mesh.Ends(mesh.Twin(edge)).To);
        return new(Math.Sign(gap.X), Math.Sign(gap.Y));
    }

    /// <summary>Gives the next body all that a set leads to, noting the cell that each set is reached in.</summary>
    private void Spread(int start, ILookup<int, Link> leaving, Point[] cells)
    {
        bodies[start] = Count;
        Stack<int> open = new([start]);
        while (open.TryPop(out int set))
        {
            foreach (Link link in leaving[set])
            {
                Point cell = cells[set] + link.Shift;
                if (bodies[link.To] < 0)
                {
                    bodies[link.To] = Count;
                    cells[link.To] = cell;
                    open.Push(link.To);
                }

                SpansX |= cells[link.To].X != cell.X;
                SpansY |= cells[link.To].Y != cell.Y;
            }
        }
    }

    /// <summary>A set's request to be joined to that of a piece.</summary>
    private readonly record struct Call(int Set, long Triangle, int Piece, Point Shift);

    private readonly record struct Link(int From, int To, Point Shift)
    {
        public Link Reversed => new(To, From, -Shift);
    }
}
