using DiFem.Execution;

namespace DiFem.LinearAlgebra.Simd;

/// <summary>
/// An uninitialised rented array whose entry 0 starts a cache line, since a vector that straddles two costs two loads.
/// A large one lies on whole huge pages; the margins that this takes are never touched. Should the collector move it,
/// only speed is lost.
/// </summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private readonly T[] array;
    private readonly int offset;

    public unsafe AlignedBuffer(long length, SolveContext context)
    {
        long bytes = length * sizeof(T);

        // From three quarters of a huge page on, little of the page is wasted.
        bool huge = HugePages.Offered && bytes >= HugePages.Size * 3 / 4;
        long unit = huge ? HugePages.Size : Processor.CacheLine;
        long wholeUnits = (bytes + unit - 1) & -unit;
        long padded = (wholeUnits + unit) / sizeof(T);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(padded, Array.MaxLength, nameof(length));
        array = context.RentUninitialized<T>((int)padded);
        fixed (T* start = array)
        {
            offset = (int)(-(long)start & (unit - 1)) / sizeof(T);
        }
    }

    public ref T GetPinnableReference() => ref array[offset];

    public Span<T> Slice(int start, int length) => array.AsSpan(offset + start, length);

    public void Return(SolveContext context) => context.Return(array);
}
