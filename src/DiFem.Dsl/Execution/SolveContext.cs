using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace DiFem.Execution;

/// <summary>The threads, cancellation and temporary memory of one solve.</summary>
internal sealed class SolveContext(
    int threads = 1, Workspace? workspace = null, CancellationToken cancellation = default) : IDisposable
{
    /// <summary>
    /// Above this, rounding leaves a good conductor's gradient, and an island's last pivot, under five digits.
    /// </summary>
    public const double ExtremeContrast = 1e10;

    private readonly Workspace pool = workspace ?? new();
    private readonly Dictionary<Array, Rental> rented = [];
    private readonly Lock gate = new();
    private long rentals;

    public int Threads => threads;

    /// <summary>Work that is taken up again later is stopped by that caller's token.</summary>
    public CancellationToken Cancellation { get; set; } = cancellation;

    /// <summary>
    /// Whether a stiff island's tie to the rest may be lost in the rounding of its diagonals, so that the solvers must
    /// take slower ways that keep it.
    /// </summary>
    public bool HasExtremeContrast { get; set; }

    /// <summary>
    /// A zeroed buffer that lives until it is returned or the solve ends. It may be longer than asked.
    /// </summary>
    /// <exception cref="InsufficientMemoryException">It does not fit.</exception>
    public T[] Rent<T>(int length)
        where T : unmanaged
    {
        T[] buffer = RentUninitialized<T>(length);
        Array.Clear(buffer);
        return buffer;
    }

    /// <summary>As <see cref="Rent{T}"/>, with arbitrary contents.</summary>
    public T[] RentUninitialized<T>(int length)
        where T : unmanaged
    {
        T[] buffer = pool.Take<T>(length) ?? Allocate<T>(WithSlack(length));
        lock (gate)
        {
            rented.Add(buffer, new(buffer.LongLength * Unsafe.SizeOf<T>(), rentals));
            rentals++;
        }

        return buffer;
    }

    /// <summary>A buffer with arbitrary contents that outlives the solve.</summary>
    /// <exception cref="InsufficientMemoryException">It does not fit.</exception>
    public T[] Allocate<T>(int length)
        where T : unmanaged
    {
        double bytes = (double)length * Unsafe.SizeOf<T>();
        if (!MemoryLimit.Fits(bytes))
        {
            pool.Clear();
            RequireMemory(bytes);
        }

        return HugePages.Allocate<T>(length);
    }

    /// <summary>Hands a buffer back early, for a later phase to reuse.</summary>
    public void Return(Array buffer)
    {
        lock (gate)
        {
            if (!rented.Remove(buffer, out Rental rental))
            {
                throw new InvalidOperationException("The buffer is not one that this solve has rented.");
            }

            pool.Give(buffer, rental.Bytes);
        }
    }

    /// <summary>Checks that so many more bytes can be rented, before the work that needs them begins.</summary>
    /// <exception cref="InsufficientMemoryException">They cannot.</exception>
    public void RequireMemory(double bytes)
    {
        if (!MemoryLimit.Fits(bytes, pool))
        {
            throw new InsufficientMemoryException($"Its next step needs {MemoryLimit.Shortfall(bytes)}.");
        }
    }

    /// <summary>A moment to go back to, if the work that follows it has to be given up.</summary>
    public Mark MarkMemory() => new(rentals);

    /// <summary>Leaves to the collector every buffer rented since a mark.</summary>
    public void Abandon(Mark mark)
    {
        foreach ((Array buffer, Rental rental) in rented)
        {
            if (rental.Number >= mark.Rentals)
            {
                rented.Remove(buffer);
            }
        }
    }

    /// <summary>
    /// Runs tasks 0 to <paramref name="count"/> − 1, checking for cancellation before each. The split into tasks must
    /// not depend on <see cref="Threads"/> wherever it affects rounding. If tasks fail, the first one's exception is
    /// thrown.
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
            Cancellation.ThrowIfCancellationRequested();
            task(i);
        }
    }

    /// <summary>Runs a task on each range [start, end) of at most <paramref name="size"/> items.</summary>
    public void ForRanges(int items, int size, Action<int, int> task) =>
        For((items + size - 1) / size, i => task(i * size, (int)Math.Min(items, (i + 1L) * size)));

    public void Dispose()
    {
        foreach ((Array buffer, Rental rental) in rented)
        {
            workspace?.Give(buffer, rental.Bytes);
        }

        rented.Clear();
        pool.EndSolve();
    }

    private void InParallel(int count, Action<int> task)
    {
        int taken = -1;
        int failedAt = count;
        ExceptionDispatchInfo? failure = null;
        Parallel.For(0, Math.Min(threads, count), _ => Work());
        failure?.Throw();

        void Work()
        {
            int i = Interlocked.Increment(ref taken);
            try
            {
                for (; i < Volatile.Read(ref failedAt); i = Interlocked.Increment(ref taken))
                {
                    Cancellation.ThrowIfCancellationRequested();
                    task(i);
                }
            }
            catch (Exception exception)
            {
                lock (gate)
                {
                    if (i < failedAt)
                    {
                        failedAt = i;
                        failure = ExceptionDispatchInfo.Capture(exception);
                    }
                }
            }
        }
    }

    // Sizes drift as an interface moves; an eighth more lets the next solve reuse the buffer.
    private int WithSlack(int length) =>
        workspace is null ? length : (int)Math.Min(Array.MaxLength, length + length / 8L + 16);

    /// <summary>How many buffers had been rented at some moment.</summary>
    public readonly record struct Mark(long Rentals);

    private readonly record struct Rental(long Bytes, long Number);
}
