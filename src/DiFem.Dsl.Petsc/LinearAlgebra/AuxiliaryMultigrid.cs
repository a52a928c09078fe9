using DiFem.LinearAlgebra;
using DiFem.Petsc.Native;
using DiFem.Petsc.Strips;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>
/// Multigrid on the auxiliary problem, across the ranks. A vector holds the own nodes, then the ghosts, and last one
/// entry for all the nodes that are no unknowns.
/// </summary>
/// <remarks>
/// hypre stores diagonals, so at an extreme contrast it cannot find the level of a stiff island. It then gets the
/// problem with one node of each island tied to the ground. A second cycle, with the contrast capped, adds the levels.
/// </remarks>
internal sealed class AuxiliaryMultigrid : IPreconditioner
{
    // Couplings this far above the weakest join an island. It is no round number, so that no material is likely on it.
    private const double FirstThreshold = 3.3e3;

    // Islands within islands are looked for at thresholds this far apart, a contrast that one cycle copes with.
    private const double ThresholdStep = 1e7;

    // With its couplings capped this far above the threshold, an island is still all but level.
    private const double CapOverThreshold = 100;

    private readonly Halo halo;
    private readonly BoomerAmg cycle;
    private readonly List<(StiffIslands Islands, BoomerAmg Cycle)> levels = [];

    /// <param name="objects">The solve's objects.</param>
    /// <param name="own">This rank's rows, whose leaks it changes.</param>
    /// <param name="numbers">The nodes' numbers.</param>
    /// <param name="partition">The line to the other ranks.</param>
    /// <param name="extremeContrast">Whether islands must be looked for.</param>
    public AuxiliaryMultigrid(
        PetscObjects objects, SparseMatrix own, GlobalNumbers numbers, StripPartition partition, bool extremeContrast)
    {
        Size = own.Size + numbers.Ghosts.Count + 1;
        halo = Halo.Trailing(objects, own.Size, [.. numbers.GhostNumbers], partition);

        List<int> tied = [];
        foreach (double threshold in extremeContrast ? Thresholds(own, partition) : [])
        {
            StiffIslands islands = new(objects, own, threshold, numbers, halo, partition);
            if (partition.Sum(islands.OwnRoots.Count) > 0)
            {
                SparseMatrix capped = Capped(own, CapOverThreshold * threshold);
                levels.Add((islands, Cycle(capped, tied)));
                tied.AddRange(islands.OwnRoots);
            }
        }

        cycle = Cycle(own, tied);

        BoomerAmg Cycle(SparseMatrix rows, List<int> roots)
        {
            foreach (int root in roots.Distinct())
            {
                rows.Leak[root] += rows.Diagonal(root);
            }

            return new(objects, AuxiliaryRows.Of(rows, numbers, objects.Build));
        }
    }

    /// <summary>The length of a vector.</summary>
    public int Size { get; }

    public void SetUp()
    {
        cycle.SetUp();
        levels.ForEach(level => level.Cycle.SetUp());
    }

    /// <summary>Takes each rank's part of the residual, which it overwrites.</summary>
    public void Apply(double[] residual, double[] correction)
    {
        halo.Collect(residual);
        cycle.Apply(residual, correction);
        foreach ((StiffIslands islands, BoomerAmg capped) in levels)
        {
            islands.AddLevels(capped, residual, correction);
        }

        halo.Fill(correction);
        correction[Size - 1] = 0;
    }

    public int View(nint viewer) => cycle.View(viewer);

    /// <summary>The rising thresholds, less those that find the same islands as the one before.</summary>
    private static List<double> Thresholds(SparseMatrix own, StripPartition partition)
    {
        double weakest = Enumerable.Range(0, own.Size)
            .Where(row => own.RowStart[row + 1] > own.RowStart[row])
            .Select(own.Diagonal)
            .Where(diagonal => diagonal > 0)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        ArraySegment<double> entries = new(own.Values, 0, own.RowStart[own.Size]);

        List<double> thresholds = [];
        long before = long.MaxValue;
        for (double threshold = FirstThreshold * partition.Gather(weakest).Min(); ; threshold *= ThresholdStep)
        {
            long strong = partition.Rank(entries.Count(entry => -entry > threshold)).Total;
            if (strong == 0)
            {
                return thresholds;
            }

            if (strong < before)
            {
                thresholds.Add(threshold);
            }

            before = strong;
        }
    }

    /// <summary>Negative conductances go, as the capped ones round them might not outweigh them.</summary>
    private static SparseMatrix Capped(SparseMatrix rows, double cap)
    {
        double[] values = Array.ConvertAll(rows.Values, value => Math.Clamp(value, -cap, 0));
        double[] leak = Array.ConvertAll(rows.Leak, value => Math.Clamp(value, 0, cap));
        return new(rows.Size, rows.RowStart, rows.Columns, values, leak);
    }
}
