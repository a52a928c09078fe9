using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>
/// A straight cut through a part of the graph, with the number of unknowns on each side of it and on it.
/// </summary>
internal readonly record struct Bisection(int Direction, float Level, int Left, int Right, int Separator)
{
    public bool Divides => Left > 0 && Right > 0;

    /// <summary>Of the four cuts through the centroid, the one with the smallest separator for its balance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Bisection Best(ReadOnlySpan<SeparatorRange> part)
    {
        Vector128<float> level = Centroid(part);
        Vector128<int> left = default, right = default;
        foreach (ref readonly SeparatorRange range in part)
        {
            left -= Vector128.LessThanOrEqual(range.High, level).AsInt32();
            right -= Vector128.GreaterThan(range.Low, level).AsInt32();
        }

        Bisection best = default;
        double lowest = double.PositiveInfinity;
        for (int direction = 0; direction < 4; direction++)
        {
            int separator = part.Length - left[direction] - right[direction];

            // The half lets the balance decide between cuts that have no separator at all.
            double cost = (separator + 0.5) / ((double)left[direction] * right[direction]);
            if (cost < lowest)
            {
                best = new(direction, level[direction], left[direction], right[direction], separator);
                lowest = cost;
            }
        }

        return best;
    }

    /// <summary>Moves the left side to the front and the separator to the back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Arrange(Span<SeparatorRange> part, Span<int> unknowns)
    {
        int sides = Left + Right;
        for (int i = 0, back = sides; i < sides; i++)
        {
            if (Separates(ref part[i]))
            {
                while (Separates(ref part[back]))
                {
                    back++;
                }

                (part[i], part[back]) = (part[back], part[i]);
                (unknowns[i], unknowns[back]) = (unknowns[back], unknowns[i]);
            }
        }

        // Swapping every time is cheaper than mispredicting which side an unknown is on.
        for (int i = 0, front = 0; i < sides; i++)
        {
            int step = Along(ref part[i].High) <= Level ? 1 : 0;
            (part[i], part[front]) = (part[front], part[i]);
            (unknowns[i], unknowns[front]) = (unknowns[front], unknowns[i]);
            front += step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Centroid(ReadOnlySpan<SeparatorRange> part)
    {
        // Summing in blocks keeps single precision accurate enough.
        const int Block = 1024;
        Vector128<float> total = default;
        for (int start = 0; start < part.Length; start += Block)
        {
            Vector128<float> sum = default;
            foreach (ref readonly SeparatorRange range in part.Slice(start, Math.Min(Block, part.Length - start)))
            {
                sum += range.Low + range.High;
            }

            total += sum;
        }

        return total / (2f * part.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Separates(ref SeparatorRange range) =>
        (Along(ref range.Low) <= Level) & (Along(ref range.High) > Level);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Along(ref Vector128<float> coordinates) =>
        Unsafe.Add(ref Unsafe.As<Vector128<float>, float>(ref coordinates), Direction);
}
