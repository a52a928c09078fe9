using DiFem.Estimation.Fitted;
using DiFem.Execution;

namespace DiFem.Estimation.Spaces;

/// <summary>A constraint that u at one node is u at another plus an offset.</summary>
/// <param name="Inner">The one node.</param>
/// <param name="Outer">The other.</param>
/// <param name="Face">The face that gives the offset, or −1 if it is zero.</param>
/// <param name="Point">Which point of that face's rule.</param>
internal readonly record struct Tie(int Inner, int Outer, int Face, int Point);

/// <summary>Gives the nodes that are tied together one unknown, and those that are tied to the ground none.</summary>
internal sealed class Ties
{
    // A spanning forest of the ties, each after the one that reaches its near end.
    private readonly List<(Tie Tie, bool IsOutward)> forest = [];

    public Ties(int nodeCount, IReadOnlyList<Tie> ties)
    {
        DisjointSets sets = new(nodeCount);
        List<(int Node, Tie Tie)> ends = [];
        foreach (Tie tie in ties.Where(tie => sets.Root(tie.Inner) != sets.Root(tie.Outer)))
        {
            sets.Join(tie.Inner, tie.Outer);
            ends.AddRange((tie.Inner, tie), (tie.Outer, tie));
        }

        Unknowns = new int[nodeCount];
        Unknowns[FittedMesh.Ground] = -1;
        for (int node = 1; node < nodeCount; node++)
        {
            int root = sets.Root(node);
            Unknowns[node] = root == node ? Count++ : Unknowns[root];
        }

        ILookup<int, Tie> atNode = ends.ToLookup(end => end.Node, end => end.Tie);
        HashSet<int> reached = [.. atNode.Select(node => node.Key).Where(node => sets.Root(node) == node)];
        for (Queue<int> open = new(reached); open.TryDequeue(out int node);)
        {
            foreach (Tie tie in atNode[node])
            {
                int far = tie.Inner == node ? tie.Outer : tie.Inner;
                if (reached.Add(far))
                {
                    forest.Add((tie, far == tie.Outer));
                    open.Enqueue(far);
                }
            }
        }
    }

    /// <summary>The unknown of each node, or −1.</summary>
    public int[] Unknowns { get; }

    public int Count { get; }

    /// <summary>The nodes' values when every unknown is zero.</summary>
    public double[] Lift(Func<Tie, double> offsetOf)
    {
        double[] values = new double[Unknowns.Length];
        foreach ((Tie tie, bool isOutward) in forest)
        {
            double offset = tie.Face < 0 ? 0 : offsetOf(tie);
            (int near, int far) = isOutward ? (tie.Inner, tie.Outer) : (tie.Outer, tie.Inner);
            values[far] = values[near] + (isOutward ? offset : -offset);
        }

        return values;
    }
}
