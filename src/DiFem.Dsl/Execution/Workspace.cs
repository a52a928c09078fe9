namespace DiFem;

/// <summary>
/// Keeps a solve's temporary buffers for the next one, so that a loop of solves allocates little. Solutions never point
/// into it, and several threads may share one.
/// </summary>
public sealed class Workspace
{
    // Buffers that go unused for this many solves are dropped, so that memory follows the current problem size.
    private const int Patience = 16;

    // A buffer serves a request for half its length, less this many items, so that tiny ones are reused too.
    private const int SpareItems = 64;

    private readonly List<Idle> idle = [];
    private readonly Lock gate = new();
    private long solves;

    /// <summary>The memory that it holds, which a solve can reuse or free.</summary>
    internal long IdleBytes
    {
        get
        {
            lock (gate)
            {
                return idle.Sum(entry => entry.Bytes);
            }
        }
    }

    /// <summary>Takes the smallest idle buffer that fits without wasting more than half of itself.</summary>
    internal T[]? Take<T>(int length)
    {
        lock (gate)
        {
            int best = -1;
            for (int i = 0; i < idle.Count; i++)
            {
                Array buffer = idle[i].Buffer;
                bool fits = buffer.Length >= length && buffer.Length / 2 <= length + SpareItems;
                if (fits && buffer.GetType() == typeof(T[]) && (best < 0 || buffer.Length < idle[best].Buffer.Length))
                {
                    best = i;
                }
            }

            if (best < 0)
            {
                return null;
            }

            var taken = (T[])idle[best].Buffer;
            idle[best] = idle[^1];
            idle.RemoveAt(idle.Count - 1);
            return taken;
        }
    }

    internal void Give(Array buffer, long bytes)
    {
        lock (gate)
        {
            idle.Add(new(buffer, bytes, solves));
        }
    }

    /// <summary>Lets go of every idle buffer.</summary>
    internal void Clear()
    {
        lock (gate)
        {
            idle.Clear();
        }
    }

    internal void EndSolve()
    {
        lock (gate)
        {
            solves++;
            idle.RemoveAll(entry => entry.LastUsed < solves - Patience);
        }
    }

    private readonly record struct Idle(Array Buffer, long Bytes, long LastUsed);
}
