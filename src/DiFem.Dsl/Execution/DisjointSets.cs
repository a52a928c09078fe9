using System.Runtime.CompilerServices;

namespace DiFem.Execution;

/// <summary>Sets of the numbers from 0 up, each alone until joined. A set's root is its least number.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    public int Count => count;

    /// <summary>The root in a forest that the caller keeps, so as to reuse its memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Root(int[] parents, int item)
    {
        while (parents[item] != item)
        {
            parents[item] = parents[parents[item]];
            item = parents[item];
        }

        return item;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Root(int item) => Root(parents, item);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Join(int a, int b)
    {
        int first = Root(a);
        int second = Root(b);
        parents[Math.Max(first, second)] = Math.Min(first, second);
    }
}
