using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// For four directions, the cuts c that put an unknown in the separator: Low ≤ c &lt; High. High is the largest
/// coordinate among the unknown and its neighbours, and Low the smallest High among them. No unknown with High ≤ c then
/// touches one with Low > c, and the separator follows element edges at any order, without another look at the graph.
/// </summary>
internal struct SeparatorRange
{
    public Vector128<float> Low;
    public Vector128<float> High;

    /// <summary>
    /// Whether all four directions agree, as they do for a graph distance and otherwise only at the origin.
    /// </summary>
    public readonly bool HasOneDirection => Low == Vector128.Create(Low[0]) && High == Vector128.Create(High[0]);

    /// <summary>
    /// Coordinates along the axes and the diagonals. A diagonal cut of a five-point grid is shorter by √2.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Coordinates(float x, float y) => Vector128.Create(x, y, x + y, x - y);
}
