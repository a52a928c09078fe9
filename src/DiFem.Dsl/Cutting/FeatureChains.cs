using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>A triangle with a piece of interface that its vertices miss.</summary>
/// <param name="Triangle">The triangle, numbered as in the whole mesh.</param>
/// <param name="Beyond">The neighbours that the piece runs on into, with −1 for an edge that it does not cross.</param>
/// <param name="IsAnchor">Whether it lies by the known interface.</param>
/// <param name="Tapers">Whether its walls close in like those of a corner.</param>
internal readonly record struct ChainLink(long Triangle, (long A, long B, long C) Beyond, bool IsAnchor, bool Tapers)
{
    public long[] Next => [Beyond.A, Beyond.B, Beyond.C];
}

/// <summary>Follows missed pieces of interface across triangles, to see whether they lead to the known one.</summary>
internal static class FeatureChains
{
    // In triangles. A longer stretch of parallel walls is a lost layer rather than the neck between two bodies.
    private const int LongestNeck = 40;

    /// <summary>The triangles by the known interface, or joined to it as a corner's tip or a gap's neck.</summary>
    public static HashSet<long> Attached(List<ChainLink> own, Partition partition)
    {
        Dictionary<long, ChainLink> steps = own.ToDictionary(step => step.Triangle);

        // Only the trails that leave this process's triangles need to be known to the others.
        bool IsForeign(long triangle) => triangle >= 0 && !partition.Owns(partition.Local(triangle));
        HashSet<long> leaving = Spread(own.Where(step => step.Next.Any(IsForeign)), _ => true);
        foreach (ChainLink step in partition.Gather(leaving.Select(triangle => steps[triangle]).ToArray()))
        {
            steps[step.Triangle] = step;
        }

        HashSet<long> attached = Spread(steps.Values.Where(step => step.IsAnchor), next => next.Tapers);
        HashSet<long> seen = [];
        bool IsNew(long triangle) => !attached.Contains(triangle) && !seen.Contains(triangle);
        foreach (long start in steps.Keys.Order().Where(IsNew))
        {
            HashSet<long> stretch = Spread([steps[start]], next => !attached.Contains(next.Triangle));
            int ends = stretch.Sum(triangle => steps[triangle].Next.Count(attached.Contains));
            (ends >= 2 && stretch.Count <= LongestNeck ? attached : seen).UnionWith(stretch);
        }

        return attached;

        HashSet<long> Spread(IEnumerable<ChainLink> seeds, Func<ChainLink, bool> admits)
        {
            Queue<ChainLink> queue = new(seeds);
            HashSet<long> reached = [.. queue.Select(step => step.Triangle)];
            while (queue.TryDequeue(out ChainLink step))
            {
                foreach (long triangle in step.Next)
                {
                    if (steps.TryGetValue(triangle, out ChainLink next) && admits(next) && reached.Add(triangle))
                    {
                        queue.Enqueue(next);
                    }
                }
            }

            return reached;
        }
    }
}
