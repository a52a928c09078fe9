namespace DiFem.Generator.Checks.Sampling;

/// <summary>Regular and irrational ways to fill a segment, a square or a cube.</summary>
internal static class Lattice
{
    /// <summary>For each dimension d, the reciprocal powers of the root of rᵈ⁺¹ = r + 1.</summary>
    private static readonly double[][] Strides =
    [
        [0.6180339887498949],
        [0.7548776662466927, 0.5698402909980532],
        [0.8191725133961645, 0.6710436067037893, 0.5497004779019703],
    ];

    /// <summary>Points of the unit cube that spread evenly however few are taken, and miss its symmetries.</summary>
    public static IEnumerable<double[]> Scattered(int dimension, int count) =>
        Enumerable.Range(1, count).Select(k => Array.ConvertAll(Strides[dimension - 1], stride => k * stride % 1));

    public static IEnumerable<int[]> Indices(int dimension, int perAxis) =>
        Product(Enumerable.Repeat(Enumerable.Range(0, perAxis), dimension));

    /// <summary>Every way to take one item from each list.</summary>
    public static IEnumerable<T[]> Product<T>(IEnumerable<IEnumerable<T>> lists)
    {
        IEnumerable<T[]> start = [[]];
        return lists.Aggregate(start, (heads, list) => heads.SelectMany(_ => list, Extended));

        static T[] Extended(T[] head, T item) => [.. head, item];
    }
}
