using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DiFem.LinearAlgebra.Simd;

/// <summary>512-bit vectors, which <see cref="Vector{T}"/> does not use by default. They need AVX-512.</summary>
internal readonly unsafe struct WideLanes<T>(Vector512<T> lanes) : ILanes<WideLanes<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<T> lanes = lanes;

    public static int Count => Vector512<T>.Count;

    [MethodImpl(Inline)]
    public static WideLanes<T> operator +(WideLanes<T> a, WideLanes<T> b) => new(a.lanes + b.lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator -(WideLanes<T> a, WideLanes<T> b) => new(a.lanes - b.lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator *(WideLanes<T> a, WideLanes<T> b) => new(a.lanes * b.lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> operator /(WideLanes<T> a, WideLanes<T> b) => new(a.lanes / b.lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> All(T value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes<T> Load(T* source) => new(Vector512.Load(source));

    [MethodImpl(Inline)]
    public static void Store(T* target, WideLanes<T> value) => value.lanes.Store(target);

    [MethodImpl(Inline)]
    public static WideLanes<T> MultiplyAdd(WideLanes<T> a, WideLanes<T> b, WideLanes<T> c)
    {
        Vector512<T> x = a.lanes, y = b.lanes, z = c.lanes;
        return new(typeof(T) == typeof(float)
            ? Vector512.MultiplyAddEstimate(x.AsSingle(), y.AsSingle(), z.AsSingle()).As<float, T>()
            : Vector512.MultiplyAddEstimate(x.AsDouble(), y.AsDouble(), z.AsDouble()).As<double, T>());
    }

    [MethodImpl(Inline)]
    public static WideLanes<T> Max(WideLanes<T> a, WideLanes<T> b) => new(Vector512.MaxNative(a.lanes, b.lanes));

    [MethodImpl(Inline)]
    public static WideLanes<T> WherePositive(WideLanes<T> test, WideLanes<T> value) =>
        new(Vector512.GreaterThan(test.lanes, Vector512<T>.Zero) & value.lanes);

    [MethodImpl(Inline)]
    public static bool AreEqual(WideLanes<T> a, WideLanes<T> b) => a.lanes == b.lanes;

    [MethodImpl(Inline)]
    public static T Sum(WideLanes<T> value) => Vector512.Sum(value.lanes);

    [MethodImpl(Inline)]
    public static WideLanes<T> LoadScaled(double* source, double scale)
    {
        Vector512<double> low = Vector512.Load(source) * scale;
        return new(typeof(T) == typeof(float)
            ? Vector512.Narrow(low, Vector512.Load(source + Vector512<double>.Count) * scale).As<float, T>()
            : low.As<double, T>());
    }

    [MethodImpl(Inline)]
    public static void StoreScaled(double* target, WideLanes<T> value, double scale)
    {
        if (typeof(T) == typeof(float))
        {
            (Vector512.WidenLower(value.lanes.As<T, float>()) * scale).Store(target);
            (Vector512.WidenUpper(value.lanes.As<T, float>()) * scale).Store(target + Vector512<double>.Count);
        }
        else
        {
            (value.lanes.As<T, double>() * scale).Store(target);
        }
    }

    [MethodImpl(Inline)]
    public static void Split(T* source, T* even, T* odd)
    {
        Vector512<T> low = Vector512.Load(source), high = Vector512.Load(source + Count);
        Pick(low, high, Vector512.CreateSequence(0, 2), Vector512.CreateSequence(0L, 2)).Store(even);
        Pick(low, high, Vector512.CreateSequence(1, 2), Vector512.CreateSequence(1L, 2)).Store(odd);
    }

    [MethodImpl(Inline)]
    public static void Join(T* even, T* odd, T* target)
    {
        Vector512<T> a = Vector512.Load(even), b = Vector512.Load(odd);
        Vector512<int> singles = Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
        Vector512<long> doubles = Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11);
        Pick(a, b, singles, doubles).Store(target);
        Pick(a, b, singles + Vector512.Create(8), doubles + Vector512.Create(4L)).Store(target + Count);
    }

    [MethodImpl(Inline)]
    private static Vector512<T> Pick(Vector512<T> a, Vector512<T> b, Vector512<int> singles, Vector512<long> doubles) =>
        typeof(T) == typeof(float)
            ? Avx512F.PermuteVar16x32x2(a.AsInt32(), singles, b.AsInt32()).As<int, T>()
            : Avx512F.PermuteVar8x64x2(a.AsInt64(), doubles, b.AsInt64()).As<long, T>();
}
