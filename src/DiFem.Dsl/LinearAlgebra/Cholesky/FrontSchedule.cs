using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>Consecutive fronts for one task. Only the last can have a parent outside them.</summary>
internal readonly record struct Job(int First, int Last);

/// <summary>
/// Splits the tree into waves of independent jobs: first whole subtrees, then the fronts above them, one each. A front
/// adds up its children in a fixed order wherever they were computed, so the split has no effect on rounding.
/// </summary>
internal static class FrontSchedule
{
    // Enough unknowns to outweigh the cost of starting a task.
    private const int SmallestJob = 8192;

    // Subtrees differ in cost, and several for each thread even that out.
    private const int JobsPerThread = 3;

    /// <summary>The waves, leaves first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<List<Job>> Waves(AssemblyTree tree, int threads)
    {
        Front[] fronts = tree.Fronts;
        int size = fronts[tree.Count - 1].End;
        int grain = threads == 1 ? size : Math.Max(SmallestJob, size / threads / JobsPerThread);
        List<List<Job>> waves = [[]];
        Dictionary<int, int> waveOf = [];
        for (int f = 0, first = 0; f < tree.Count; f++)
        {
            int parent = fronts[f].Parent;
            bool alone = IsAboveGrain(f);
            bool endsJob = alone || parent < 0 || IsAboveGrain(parent);
            if (!endsJob)
            {
                continue;
            }

            int wave = alone ? waveOf.GetValueOrDefault(f) : 0;
            if (wave == waves.Count)
            {
                waves.Add([]);
            }

            if (wave == 0 && waves[0] is [.., Job previous] && CanExtend(previous, first, f))
            {
                waves[0][^1] = previous with { Last = f };
            }
            else
            {
                waves[wave].Add(new(first, f));
            }

            waveOf[parent] = Math.Max(waveOf.GetValueOrDefault(parent), wave + 1);
            first = f + 1;
        }

        return waves;

        bool IsAboveGrain(int f) => fronts[f].End - fronts[f].SubtreeStart > grain;

        // Small components that follow one another make one job.
        bool CanExtend(Job job, int first, int last)
        {
            bool endsComponentJustBefore = job.Last == first - 1 && fronts[job.Last].Parent < 0;
            return endsComponentJustBefore && fronts[last].First - fronts[job.First].First < grain;
        }
    }
}
