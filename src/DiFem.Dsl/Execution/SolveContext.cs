using System.Runtime.ExceptionServices;

namespace DiFem.Execution;

/// <summary>The threads, cancellation and temporary memory of one solve.</summary>
internal sealed class SolveContext(int threads = 1, Workspace? workspace = null, CancellationToken cancellation = default) : IDisposable
{
    private readonly Workspace pool = workspace ?? new();
    private readonly HashSet<Array> rented = [];
    private readonly Lock gate = new();

    public int Threads => threads;

    public CancellationToken Cancellation => cancellation;

    /// <summary>A zeroed buffer that lives until it is returned or the solve ends. It may be longer than asked for.</summary>
    public T[] Rent<T>(int length)
        where T : unmanaged
    {
        T[] buffer = RentUninitialized<T>(length);
        Array.Clear(buffer);
        return buffer;
    }

    /// <summary>As <see cref="Rent{T}"/>, with arbitrary contents.</summary>
    public T[] RentUninitialized<T>(int length)
        where T : unmanaged => Track(pool.Take<T>(length) ?? HugePages.Allocate<T>(WithSlack(length)));

    /// <summary>Hands a buffer back early, for a later phase to reuse.</summary>
    public void Return(Array buffer)
    {
        lock (gate)
        {
            if (!rented.Remove(buffer))
            {
                throw new InvalidOperationException("The buffer was not rented from this solve, or was already returned.");
            }
        }

        pool.Give(buffer);
    }

    /// <summary>
    /// Runs tasks 0 to <paramref name="count"/> − 1, checking for cancellation before each. The split into tasks must not depend
    /// on <see cref="Threads"/> wherever it affects rounding. If tasks fail, the first one's exception is thrown.
    /// </summary>
    public void For(int count, Action<int> task)
    {
        if (threads > 1 && count > 1)
        {
            InParallel(count, task);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            task(i);
        }
    }

    /// <summary>Runs a task on each range [start, end) of at most <paramref name="size"/> items.</summary>
    public void ForRanges(int items, int size, Action<int, int> task) =>
        For((items + size - 1) / size, i => task(i * size, (int)Math.Min(items, (i + 1L) * size)));

    public void Dispose()
    {
        foreach (Array buffer in rented)
        {
            pool.Give(buffer);
        }

        rented.Clear();
        pool.EndSolve();
    }

    private void InParallel(int count, Action<int> task)
    {
        int next = -1, failedAt = count;
        ExceptionDispatchInfo? failure = null;
        Parallel.For(0, Math.Min(threads, count), _ =>
        {
            for (int i; (i = Interlocked.Increment(ref next)) < Volatile.Read(ref failedAt);)
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    task(i);
                }
                catch (Exception exception)
                {
                    lock (gate)
                    {
                        if (i < failedAt)
                        {
                            (failedAt, failure) = (i, ExceptionDispatchInfo.Capture(exception));
                        }
                    }
                }
            }
        });
        failure?.Throw();
    }

    // Sizes drift as an interface moves; a little slack lets the next solve reuse the buffer.
    private int WithSlack(int length) => workspace is null ? length : (int)Math.Min(Array.MaxLength, length + length / 8L + 16);

    private T[] Track<T>(T[] buffer)
    {
        lock (gate)
        {
            rented.Add(buffer);
        }

        return buffer;
    }
}
