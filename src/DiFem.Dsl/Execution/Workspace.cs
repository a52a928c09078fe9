namespace DiFem;

/// <summary>
/// Keeps a solve's temporary buffers for the next one, so that a loop of solves allocates little. Solutions never point into
/// it, and several threads may share one.
/// </summary>
public sealed class Workspace
{
    // Buffers that go unused for this many solves are dropped, so that memory follows the current problem size.
    private const int Patience = 16;

    private readonly List<(Array Buffer, long LastUsed)> idle = [];
    private readonly Lock gate = new();
    private long solves;

    /// <summary>Takes the smallest idle buffer that fits without wasting more than half of itself.</summary>
    internal T[]? Take<T>(int length)
    {
        lock (gate)
        {
            int best = -1;
            for (int i = 0; i < idle.Count; i++)
            {
                Array buffer = idle[i].Buffer;
                if (buffer.Length >= length && buffer.Length / 2 <= length + 64 && buffer.GetType() == typeof(T[])
                    && (best < 0 || buffer.Length < idle[best].Buffer.Length))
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

    internal void Give(Array buffer)
    {
        lock (gate)
        {
            idle.Add((buffer, solves));
        }
    }

    internal void EndSolve()
    {
        lock (gate)
        {
            long oldest = ++solves - Patience;
            idle.RemoveAll(entry => entry.LastUsed < oldest);
        }
    }
}
