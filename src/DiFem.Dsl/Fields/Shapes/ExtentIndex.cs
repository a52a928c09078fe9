using DiFem.Geometry;

namespace DiFem.Fields.Shapes;

/// <summary>Finds which of many shapes may reach a box. Those of unknown extent always may.</summary>
internal sealed class ExtentIndex
{
    // Up to this many, trying each is faster than a tree.
    private const int Few = 8;

    // A query may run inside another, as a union may be one of many layers.
    [ThreadStatic]
    private static Stack<List<int>>? spareLists;

    private readonly int[] always;
    private readonly int[] bounded;
    private readonly BoxTree? tree;

    public ExtentIndex(IReadOnlyList<Box?> extents)
    {
        IEnumerable<int> all = Enumerable.Range(0, extents.Count);
        bounded = extents.Count <= Few ? [] : [.. all.Where(item => extents[item] is not null)];
        always = [.. all.Except(bounded)];
        tree = bounded.Length == 0 ? null : new(bounded.Length, item => extents[bounded[item]]!.Value);
    }

    /// <summary>The shapes that may meet a box, rising. Dispose of the result.</summary>
    public Hits Meeting(Box box)
    {
        if (tree is null)
        {
            return new(always, null);
        }

        spareLists ??= [];
        List<int> found = spareLists.Count > 0 ? spareLists.Pop() : [];
        found.Clear();
        tree.Near(box, found);
        for (int k = 0; k < found.Count; k++)
        {
            found[k] = bounded[found[k]];
        }

        found.AddRange(always);
        found.Sort();
        return new(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(found), found);
    }

    public readonly ref struct Hits(ReadOnlySpan<int> items, List<int>? borrowed)
    {
        public ReadOnlySpan<int> Items { get; } = items;

        public void Dispose()
        {
            if (borrowed is not null)
            {
                spareLists!.Push(borrowed);
            }
        }
    }
}
