using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Simd;

/// <summary>The vectors of whatever width the runtime offers, down to none.</summary>
internal readonly unsafe struct PortableLanes<T>(Vector<T> lanes) : ILanes<PortableLanes<T>, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector<T> lanes = lanes;

    public static int Count => Vector<T>.Count;

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator +(PortableLanes<T> a, PortableLanes<T> b) => new(a.lanes + b.lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator -(PortableLanes<T> a, PortableLanes<T> b) => new(a.lanes - b.lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator *(PortableLanes<T> a, PortableLanes<T> b) => new(a.lanes * b.lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> operator /(PortableLanes<T> a, PortableLanes<T> b) => new(a.lanes / b.lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> All(T value) => new(Vector.Create(value));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Load(T* source) => new(Vector.Load(source));

    [MethodImpl(Inline)]
    public static void Store(T* target, PortableLanes<T> value) => value.lanes.Store(target);

    [MethodImpl(Inline)]
    public static PortableLanes<T> MultiplyAdd(PortableLanes<T> a, PortableLanes<T> b, PortableLanes<T> c) =>
        new(MultiplyAdd(a.lanes, b.lanes, c.lanes));

    [MethodImpl(Inline)]
    public static PortableLanes<T> Max(PortableLanes<T> a, PortableLanes<T> b) =>
        new(Vector.MaxNative(a.lanes, b.lanes));

    [MethodImpl(Inline)]
    public static PortableLanes<T> WherePositive(PortableLanes<T> test, PortableLanes<T> value) =>
        new(Vector.GreaterThan(test.lanes, Vector<T>.Zero) & value.lanes);

    [MethodImpl(Inline)]
    public static bool AreEqual(PortableLanes<T> a, PortableLanes<T> b) => a.lanes == b.lanes;

    [MethodImpl(Inline)]
    public static T Sum(PortableLanes<T> value) => Vector.Sum(value.lanes);

    [MethodImpl(Inline)]
    public static PortableLanes<T> LoadScaled(double* source, double scale)
    {
        Vector<double> low = Vector.Load(source) * scale;
        return new(typeof(T) == typeof(float)
            ? Vector.Narrow(low, Vector.Load(source + Vector<double>.Count) * scale).As<float, T>()
            : low.As<double, T>());
    }

    [MethodImpl(Inline)]
    public static void StoreScaled(double* target, PortableLanes<T> value, double scale)
    {
        if (typeof(T) == typeof(float))
        {
            (Vector.WidenLower(value.lanes.As<T, float>()) * scale).Store(target);
            (Vector.WidenUpper(value.lanes.As<T, float>()) * scale).Store(target + Vector<double>.Count);
        }
        else
        {
            (value.lanes.As<T, double>() * scale).Store(target);
        }
    }

    [MethodImpl(Inline)]
    public static void Split(T* source, T* even, T* odd)
    {
        if (typeof(T) == typeof(float) && BitConverter.IsLittleEndian)
        {
            // A pair of floats is the low and the high half of one integer.
            Vector<ulong> low = Vector.Load((ulong*)source), high = Vector.Load((ulong*)(source + Count));
            Vector.Narrow(low, high).Store((uint*)even);
            Vector.Narrow(low >> 32, high >> 32).Store((uint*)odd);
            return;
        }

        for (int i = 0; i < Count; i++)
        {
            even[i] = source[2 * i];
            odd[i] = source[2 * i + 1];
        }
    }

    [MethodImpl(Inline)]
    public static void Join(T* even, T* odd, T* target)
    {
        if (typeof(T) == typeof(float) && BitConverter.IsLittleEndian)
        {
            Vector<uint> a = Vector.Load((uint*)even), b = Vector.Load((uint*)odd);
            (Vector.WidenLower(a) | (Vector.WidenLower(b) << 32)).Store((ulong*)target);
            (Vector.WidenUpper(a) | (Vector.WidenUpper(b) << 32)).Store((ulong*)(target + Count));
            return;
        }

        for (int i = 0; i < Count; i++)
        {
            target[2 * i] = even[i];
            target[2 * i + 1] = odd[i];
        }
    }

    [MethodImpl(Inline)]
    private static Vector<T> MultiplyAdd(Vector<T> a, Vector<T> b, Vector<T> c) => typeof(T) == typeof(float)
        ? Vector.MultiplyAddEstimate(a.As<T, float>(), b.As<T, float>(), c.As<T, float>()).As<float, T>()
        : Vector.MultiplyAddEstimate(a.As<T, double>(), b.As<T, double>(), c.As<T, double>()).As<double, T>();
}
