using DiFem.Execution;

namespace DiFem.LinearAlgebra.Simd;

/// <summary>
/// An uninitialised rented array whose entry 0 starts a cache line, since a vector that straddles two costs two loads.
/// Should the collector move the array, only speed is lost.
/// </summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly T[] array;
    private readonly int offset;

    public unsafe AlignedBuffer(long length, SolveContext context)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, Array.MaxLength - CacheLine);
        array = context.RentUninitialized<T>((int)length + CacheLine / sizeof(T)).OnHugePages();
        fixed (T* start = array)
        {
            offset = (int)(-(nint)start & (CacheLine - 1)) / sizeof(T);
        }
    }

    public ref T GetPinnableReference() => ref array[offset];

    public void Return(SolveContext context) => context.Return(array);
}
