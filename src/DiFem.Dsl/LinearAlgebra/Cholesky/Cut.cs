using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DiFem.LinearAlgebra.Cholesky;

/// <summary>A straight cut through a part of the graph, with the number of unknowns on each side of it and on it.</summary>
internal readonly record struct Cut(int Direction, float Level, int Left, int Right, int Separator)
{
    public bool Divides => Left > 0 && Right > 0;

    /// <summary>Of the four cuts through the centroid, the one with the smallest separator for its balance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Cut Best(ReadOnlySpan<CutSpan> part)
    {
        Vector128<float> level = Centroid(part);
        Vector128<int> left = default, right = default;
        foreach (ref readonly CutSpan span in part)
        {
            left -= Vector128.LessThanOrEqual(span.High, level).AsInt32();
            right -= Vector128.GreaterThan(span.Low, level).AsInt32();
        }

        Cut best = default;
        double lowest = double.PositiveInfinity;
        for (int direction = 0; direction < 4; direction++)
        {
            int separator = part.Length - left[direction] - right[direction];
            var cut = new Cut(direction, level[direction], left[direction], right[direction], separator);
            double cost = (cut.Separator + 0.5) / ((double)cut.Left * cut.Right);
            if (cost < lowest)
            {
                (best, lowest) = (cut, cost);
            }
        }

        return best;
    }

    /// <summary>Moves the left side to the front and the separator to the back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Arrange(Span<CutSpan> part, Span<int> unknowns)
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
    private static Vector128<float> Centroid(ReadOnlySpan<CutSpan> part)
    {
        // Summing in blocks keeps single precision accurate enough.
        const int Block = 1024;
        Vector128<float> total = default;
        for (int start = 0; start < part.Length; start += Block)
        {
            Vector128<float> sum = default;
            foreach (ref readonly CutSpan span in part.Slice(start, Math.Min(Block, part.Length - start)))
            {
                sum += span.Low + span.High;
            }

            total += sum;
        }

        return total / (2f * part.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Separates(ref CutSpan span) => (Along(ref span.Low) <= Level) & (Along(ref span.High) > Level);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Along(ref Vector128<float> coordinates) => Unsafe.Add(ref Unsafe.As<Vector128<float>, float>(ref coordinates), Direction);
}
