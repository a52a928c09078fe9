namespace DiFem.Execution;

/// <summary>A growing list in a solve's temporary memory.</summary>
internal sealed class RentedList<T>(SolveContext context, int capacity = 64)
    where T : unmanaged
{
    private T[] items = context.RentUninitialized<T>(capacity);

    public int Count { get; private set; }

    public Span<T> Span => items.AsSpan(0, Count);

    public ref T this[int index] => ref items[index];

    public void Add(T item) => Extend(1)[0] = item;

    /// <summary>Appends items with arbitrary contents.</summary>
    public Span<T> Extend(int count)
    {
        if (Count + count > items.Length)
        {
            T[] larger = context.RentUninitialized<T>(Math.Max(2 * items.Length, Count + count));
            Span.CopyTo(larger);
            context.Return(items);
            items = larger;
        }

        Count += count;
        return items.AsSpan(Count - count, count);
    }

    /// <summary>Drops the items that fail a test.</summary>
    public void Keep(Func<T, bool> test)
    {
        int kept = 0;
        foreach (T item in Span)
        {
            if (test(item))
            {
                items[kept] = item;
                kept++;
            }
        }

        Count = kept;
    }

    public void Release() => context.Return(items);
}
