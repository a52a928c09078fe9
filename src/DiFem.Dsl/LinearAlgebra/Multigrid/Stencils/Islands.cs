using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Simd;

namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>
/// Follows stiff islands down the levels. Where an island's tip crosses a coarse edge, it is interpolated from that
/// edge's ends. If another island depends on one of them too, the coarse grid shorts the two together, and no smoothing
/// can part them again.
/// </summary>
internal sealed unsafe class Islands<TLanes, T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Smaller weights are what seeps through the soft material between islands.
    private const double Significant = 0.05;

    private readonly T stiff;
    private readonly SolveContext context;

    // Islands are numbered from 1, as a union–find forest.
    private readonly List<int> parent = [0];
    private int[] labels;

    /// <summary>
    /// Finds the sets of nodes joined by conductances above <paramref name="threshold"/> in a five-point stencil.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Islands(Stencil<TLanes, T> stencil, double threshold, SolveContext context)
    {
        this.context = context;
        stiff = T.CreateTruncating(threshold);
        labels = context.RentUninitialized<int>(stencil.Columns * stencil.Rows);
        T[] buffer = context.RentUninitialized<T>(3 * stencil.Layout.Length);
        fixed (T* origin = stencil, east = buffer)
        {
            T* north = east + stencil.Layout.Length, south = north + stencil.Layout.Length;
            for (int j = 0; j < stencil.Rows; j++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                stencil.Layout.Join(stencil.At(origin, j, Plane.East), east);
                stencil.Layout.Join(stencil.At(origin, j, Plane.North), north);
                stencil.Layout.Join(stencil.At(origin, j - 1, Plane.North), south);
                LabelRow(j, stencil.Columns, east, north, south);
            }

            // Only a periodic grid has edges north of its last row.
            for (int i = 0; i < stencil.Columns; i++)
            {
                if (north[i] > stiff)
                {
                    Unite(labels[i], labels[i + (stencil.Rows - 1) * stencil.Columns]);
                }
            }
        }

        context.Return(buffer);
        for (int label = 1; label < parent.Count; label++)
        {
            parent[label] = Root(label);
            Count += parent[label] == label ? 1 : 0;
        }
    }

    public int Count { get; }

    /// <summary>
    /// Moves on from a stencil that still has its leaks. Returns the number of pairs that the next level shorts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Coarsen(Stencil<TLanes, T> stencil)
    {
        int columns = stencil.Columns, half = stencil.Layout.Half;
        int coarseRows = (stencil.Rows + 1) / 2;
        int[] fine = labels;

        // The island that depends on each coarse node.
        int[] owners = context.RentUninitialized<int>(half * coarseRows);
        HashSet<(int, int)> shorted = [];
        T* lowerWeights = stackalloc T[TLanes.Count];
        T* upperWeights = stackalloc T[TLanes.Count];
        fixed (T* origin = stencil)
        {
            for (int j = 0; j < coarseRows; j++)
            {
                T* inverse = stencil.At(origin, 2 * j, Plane.Inverse);
                for (int i = 0; i < half; i++)
                {
                    int label = fine[2 * (i + j * columns)];
                    owners[i + j * half] = label != 0 && IsStiff(inverse[i]) ? parent[label] : 0;
                }
            }

            for (int j = 0; j < stencil.Rows; j++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                var edges = new Interpolation<TLanes, T>(stencil, origin, j);
                int parity = ~j & 1;
                int below = j / 2 * half;
                int above = (j + 1) / 2 % coarseRows * half;
                T* inverse = stencil.At(origin, j, Plane.Inverse) + parity * stencil.Layout.Odd;
                for (int i = 0; 2 * i + parity < columns; i++)
                {
                    int island = parent[fine[2 * i + parity + j * columns]];
                    int lowerEnd = below + i;
                    int upperEnd = above + (i + parity == half ? 0 : i + parity);
                    bool isTip = island != 0 && (owners[lowerEnd] != island || owners[upperEnd] != island);
                    if (isTip && IsStiff(inverse[i]))
                    {
                        int lane = i % TLanes.Count;
                        edges.Weigh(i - lane, out *(TLanes*)lowerWeights, out *(TLanes*)upperWeights, out _);
                        Claim(ref owners[lowerEnd], island, lowerWeights[lane], shorted);
                        Claim(ref owners[upperEnd], island, upperWeights[lane], shorted);
                    }
                }
            }
        }

        labels = owners;
        context.Return(fine);
        return shorted.Count;
    }

    public void Return() => context.Return(labels);

    private static void Claim(ref int owner, int island, T weight, HashSet<(int, int)> shorted)
    {
        if (weight > T.CreateTruncating(Significant) && owner != island)
        {
            if (owner != 0)
            {
                shorted.Add((Math.Min(owner, island), Math.Max(owner, island)));
            }

            owner = island;
        }
    }

    // An island that has shrunk to one node has only soft edges left, and is no longer one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsStiff(T inverseDiagonal) => inverseDiagonal * stiff < T.One;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LabelRow(int j, int columns, T* east, T* north, T* south)
    {
        Span<int> row = labels.AsSpan(j * columns, columns);
        Span<int> below = labels.AsSpan(Math.Max(j - 1, 0) * columns, columns);
        T limit = stiff;
        bool wraps = east[columns - 1] > limit;

        // The label carried along a run of stiff edges, and the last label below that it was united with.
        int label = 0, joined = 0;
        for (int i = 0; i < row.Length; i++)
        {
            if (south[i] > limit && j > 0)
            {
                if (label == 0)
                {
                    label = below[i];
                }
                else if (below[i] != joined)
                {
                    Unite(label, below[i]);
                }

                joined = below[i];
            }
            else if (label == 0 && (east[i] > limit || north[i] > limit || south[i] > limit || (i == 0 && wraps)))
            {
                label = parent.Count;
                joined = label;
                parent.Add(label);
            }

            row[i] = label;
            label = east[i] > limit ? label : 0;
        }

        if (wraps)
        {
            Unite(row[0], row[^1]);
        }
    }

    private void Unite(int a, int b) => parent[Root(a)] = Root(b);

    private int Root(int label)
    {
        while (parent[label] != label)
        {
            parent[label] = parent[parent[label]];
            label = parent[label];
        }

        return label;
    }
}
