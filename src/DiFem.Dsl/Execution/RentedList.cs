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

    /// <summary>Drops the items that fail a test, if there is one.</summary>
    public void Keep(Func<T, bool>? test)
    {
        Span<T> all = test is null ? [] : Span;
        Count -= all.Length;
        foreach (T item in all)
        {
            items[Count] = item;
            Count += test!(item) ? 1 : 0;
        }
    }

    public void Release() => context.Return(items);
}
