using System.Runtime.InteropServices;

namespace DiFem.Execution;

/// <summary>
/// Asks Linux to back a fresh array with 2 MB pages. Faulting it in 4 kB at a time can cost more than all the
/// arithmetic done on it, above all in a virtual machine. It is only advice: where it is unknown or refused, nothing
/// changes.
/// </summary>
internal static partial class HugePages
{
    public const long Size = 2 << 20;

    // Below this, the call costs more than the faults that it could save.
    private const long Smallest = Size / 8;

    private const int Advice = 14; // MADV_HUGEPAGE

    /// <summary>Whether there is any way to ask.</summary>
    public static bool Offered { get; private set; } = OperatingSystem.IsLinux();

    /// <summary>A new array with arbitrary contents.</summary>
    public static unsafe T[] Allocate<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        long bytes = (long)array.Length * sizeof(T);
        if (!Offered || bytes < Smallest)
        {
            return array;
        }

        fixed (T* start = array)
        {
            // Rounding outwards lets neighbouring arrays share the pages at their ends.
            long first = (long)start & -Size;
            long end = ((long)start + bytes + Size - 1) & -Size;
            try
            {
                _ = Advise((nint)first, (nuint)(end - first), Advice);
            }
            catch (Exception exception) when (exception is DllNotFoundException or EntryPointNotFoundException)
            {
                Offered = false;
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nuint length, int advice);
}
