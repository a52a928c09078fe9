namespace DiFem.LinearAlgebra.Simd;

/// <summary>
/// A hardware vector of floats or doubles, so that one kernel serves every width and both precisions.
/// </summary>
internal unsafe interface ILanes<TSelf, T>
    where TSelf : unmanaged, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf All(T value);

    static abstract TSelf Load(T* source);

    static abstract void Store(T* target, TSelf value);

    /// <summary>a · b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>The larger of each pair; unspecified for NaN.</summary>
    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>
    /// <paramref name="value"/> in the lanes where <paramref name="test"/> is positive, and zero in the others.
    /// </summary>
    static abstract TSelf WherePositive(TSelf test, TSelf value);

    static abstract bool AreEqual(TSelf a, TSelf b);

    static abstract T Sum(TSelf value);

    /// <summary>Loads <see cref="Count"/> doubles, scaled before they are rounded.</summary>
    static abstract TSelf LoadScaled(double* source, double scale);

    /// <summary>Stores <see cref="Count"/> doubles, scaled after they are widened.</summary>
    static abstract void StoreScaled(double* target, TSelf value, double scale);

    /// <summary>Deals two vectors' worth of entries out to one vector of the even places and one of the odd.</summary>
    static abstract void Split(T* source, T* even, T* odd);

    /// <summary>The inverse of <see cref="Split"/>.</summary>
    static abstract void Join(T* even, T* odd, T* target);
}
