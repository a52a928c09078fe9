using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// Splits the tree into waves of independent jobs: first whole subtrees, then the fronts above them, one each. A front adds up its
/// children in a fixed order wherever they were computed, so the split has no effect on rounding.
/// </summary>
internal static class FrontSchedule
{
    private const int SmallestJob = 8192;

    /// <summary>The waves, leaves first. In a job, only the last front can have a parent outside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<List<(int First, int Last)>> Waves(AssemblyTree tree, int threads)
    {
        Front[] fronts = tree.Fronts;
        int size = fronts[tree.Count - 1].First + fronts[tree.Count - 1].Pivots;
        int grain = threads == 1 ? size : Math.Max(SmallestJob, size / threads / 3);
        List<List<(int First, int Last)>> waves = [[]];
        Dictionary<int, int> waveOf = [];
        for (int f = 0, first = 0; f < tree.Count; f++)
        {
            int parent = fronts[f].Parent, wave = 0;
            if (IsAboveGrain(f))
            {
                wave = waveOf.GetValueOrDefault(f);
            }
            else if (parent >= 0 && !IsAboveGrain(parent))
            {
                continue;
            }

            if (wave == waves.Count)
            {
                waves.Add([]);
            }

            // Small components share a job.
            if (wave == 0 && waves[0] is [.., var previous] && previous.Last == first - 1 && fronts[previous.Last].Parent < 0
                && fronts[f].First - fronts[previous.First].First < grain)
            {
                first = previous.First;
                waves[0].RemoveAt(waves[0].Count - 1);
            }

            waves[wave].Add((first, f));
            waveOf[parent] = Math.Max(waveOf.GetValueOrDefault(parent), wave + 1);
            first = f + 1;
        }

        return waves;

        bool IsAboveGrain(int f) => fronts[f].First + fronts[f].Pivots - fronts[f].SubtreeStart > grain;
    }
}
