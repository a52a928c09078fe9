using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Petsc.LinearAlgebra;
using DiFem.Petsc.Native;
using DiFem.Petsc.Ranks;
using DiFem.Petsc.Strips;
using DiFem.Solving;

namespace DiFem.Petsc.Solving;

/// <summary>Hands the ranks' systems to PETSc as one.</summary>
/// <param name="partition">This rank's strip.</param>
/// <param name="objects">Keeps what PETSc makes, for the caller to destroy.</param>
/// <param name="context">The solve.</param>
internal sealed class PetscSolver(StripPartition partition, PetscObjects objects, SolveContext context) : ISystemSolver
{
    // Past this many unknowns, giving the assembly's garbage back before hypre allocates is worth a collection.
    private const int Large = 50_000;

    private Krylov? krylov;

    public string Name => "PETSc";

    public bool NeedsStencil => false;

    private World World => partition.World;

    public void Prepare(ILinearSystem linear)
    {
        var system = (IMeshSystem)linear;
        bool[] inBand = system.InBand();
        UnknownKey[] keys = system.Keys();
        (Halo halo, bool[] onBorder) = Connect(system, keys, inBand);
        bool[] unsmoothed = [.. keys.Select((key, row) => key.IsShared || inBand[row])];
        (AuxiliaryMultigrid multigrid, Blend[] blends) = HandOverAuxiliary(system);
        if (system.Matrix.Size > Large)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        World.InsidePetsc(multigrid.SetUp);
        ChunkedGaussSeidel smoother = new(system.Matrix, system.OwnRows, unsmoothed, context);
        OverlappingBand band = new(system, inBand, onBorder, halo, context);
        AuxiliarySpace cycle = new(smoother, band, blends, multigrid, multigrid.Size, context)
        {
            FillGhosts = halo.Fill,
        };
        StripSystem strip = new((SparseOperator)system.Operator, cycle, halo);
        krylov = World.InsidePetsc(() => new Krylov(World, objects, strip, multigrid));
    }

    public Convergence Solve(double[] load, double[] solution, Goal goal) =>
        World.InsidePetsc(() => krylov!.Solve(load, solution, goal));

    /// <summary>Matches the window's unknowns with the neighbours', and agrees on the band's borders.</summary>
    private (Halo Halo, bool[] OnBorder) Connect(IMeshSystem system, UnknownKey[] keys, bool[] inBand)
    {
        SharedNodes shared = new(keys, system.Matrix, partition);
        GlobalNumbers numbers = new(keys, partition);
        return World.InsidePetsc(() =>
        {
            Halo halo = new(objects, system.OwnRows, [.. numbers.Ghosts], [.. numbers.GhostNumbers], partition)
            {
                Shared = shared,
            };
            return (halo, OverlappingBand.OnBorder(keys, inBand, halo, partition));
        });
    }

    /// <summary>Copies the auxiliary problem into PETSc, and returns the blends in the multigrid's numbering.</summary>
    private (AuxiliaryMultigrid Multigrid, Blend[] Blends) HandOverAuxiliary(IMeshSystem system)
    {
        using SolveContext temporary = new(context.Threads);
        AuxiliaryProblem auxiliary = system.Auxiliary(temporary);
        UnknownKey[] keys = auxiliary.Keys();
        for (int node = 0; node < keys.Length; node++)
        {
            keys[node] = auxiliary.Matrix.IsEmpty(node) ? UnknownKey.None : keys[node];
        }

        GlobalNumbers numbers = new(keys, partition);
        SparseMatrix own = numbers.OwnRows(auxiliary.Matrix);
        AuxiliaryMultigrid multigrid = World.InsidePetsc(() =>
            new AuxiliaryMultigrid(objects, own, numbers, partition, context.HasExtremeContrast));

        foreach (ref Blend blend in auxiliary.Blends.AsSpan(system.OwnRows))
        {
            blend = blend.Exists ? new(Place(blend.From), Place(blend.To), blend.Fraction) : blend;
        }

        return (multigrid, auxiliary.Blends);

        int Place(int node) => numbers.Places[node] >= 0 ? numbers.Places[node] : multigrid.Size - 1;
    }
}
