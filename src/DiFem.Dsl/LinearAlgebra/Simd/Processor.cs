using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DiFem.LinearAlgebra.Simd;

/// <summary>What the kernels need to know of the machine.</summary>
internal static class Processor
{
    /// <summary>The bytes in a cache line.</summary>
    public const int CacheLine = 64;

    /// <summary>Whether to use <see cref="WideLanes{T}"/> rather than <see cref="PortableLanes{T}"/>.</summary>
    public static bool HasWideLanes => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;
}
