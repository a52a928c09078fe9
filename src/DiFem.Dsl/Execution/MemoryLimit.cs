namespace DiFem.Execution;

/// <summary>What the process may still allocate, so that work too large for it is refused before it starts.</summary>
internal static class MemoryLimit
{
    // Asking the collector costs more than a job of this size does.
    private const double AlwaysFits = 4e6;

    // The collector cannot hand out all of its limit: it has tables of its own, and holes between large arrays.
    private const double UsableShare = 0.875;

    /// <summary>The heap's limit, or the machine's or container's memory, less what is in use.</summary>
    public static long Available => Math.Max(0, Total - GC.GetTotalMemory(forceFullCollection: false));

    private static long Total => (long)(UsableShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <summary>Whether so many more bytes can be allocated.</summary>
    public static bool Fits(double bytes)
    {
        if (bytes <= AlwaysFits || bytes <= Available)
        {
            return true;
        }

        if (bytes > Total)
        {
            return false;
        }

        // What seems to be in use may be garbage.
        GC.Collect();
        return bytes <= Available;
    }

    /// <summary>The same for work that can reuse, or free, the idle buffers of a workspace.</summary>
    public static bool Fits(double bytes, Workspace? workspace) =>
        bytes <= AlwaysFits || Fits(bytes - (workspace?.IdleBytes ?? 0));

    /// <summary>Whether an exception says that memory ran out, even from inside a parallel loop.</summary>
    public static bool IsShortage(Exception? failure) => failure switch
    {
        OutOfMemoryException => true,
        AggregateException several => several.InnerExceptions.Any(IsShortage),
        TypeInitializationException or TaskSchedulerException => IsShortage(failure.InnerException),
        _ => false,
    };

    /// <summary>The middle of a refusal: "about 1.2 GB of memory, and 0.9 GB are available".</summary>
    public static string Shortfall(double bytes) =>
        InvariantText.Of($"about {bytes / 1e9:G3} GB of memory, and {Available / 1e9:G3} GB are available");
}
