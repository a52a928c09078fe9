using System.Runtime.InteropServices;
using DiFem.LinearAlgebra;
using DiFem.Petsc.Native;
using DiFem.Petsc.Ranks;
using static DiFem.Petsc.Native.PetscBuild;
using static DiFem.Petsc.Native.PetscCalls;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>PETSc's KSP, by default CG, calling back for the product and the preconditioner.</summary>
internal sealed unsafe class Krylov
{
    // There is no other solver to fall back on, so this one is patient.
    private const int MaxIterations = 500;

    // The length of the residual may rise a long way while its energy falls.
    private const double Divergence = 1e30;

    private const string Description =
        "Gauss-Seidel and exact solves on the interface band, around this PC on the auxiliary problem";

    // PETSc runs on one thread, one solve at a time.
    private static Krylov? running;

    private readonly World world;
    private readonly StripSystem system;
    private readonly AuxiliaryMultigrid multigrid;
    private readonly BorrowingVector load, solution;
    private readonly nint ksp;
    private readonly bool isCg, hasOwnTolerance;
    private double firstNorm, firstEnergy, energy, residual;

    public Krylov(World world, PetscObjects objects, StripSystem system, AuxiliaryMultigrid multigrid)
    {
        this.world = world;
        this.system = system;
        this.multigrid = multigrid;
        load = objects.Vector(system.Size);
        solution = objects.Vector(system.Size);

        Check(MatCreateShell(world.Build.Comm, system.Size, system.Size, Determine, Determine, 0, out nint shell));
        Check(MatShellSetOperation(objects.Keep(shell), MatOpMult, &Multiply));
        Check(KSPCreate(world.Build.Comm, out ksp));
        Check(KSPSetOperators(objects.Keep(ksp), shell, shell));
        Check(KSPSetType(ksp, "cg"));

        // The KSP owns its PC. The prefix leaves the plain -pc_ options to the multigrid inside.
        Check(KSPGetPC(ksp, out nint pc));
        Check(PCSetOptionsPrefix(pc, "band_"));
        Check(PCSetType(pc, "shell"));
        Check(PCShellSetName(pc, Description));
        Check(PCShellSetApply(pc, &Precondition));
        Check(PCShellSetView(pc, &View));

        // No tolerance is absolute. The KSP frees the test's context.
        Check(KSPSetTolerances(ksp, Unchanged, 0, Divergence, MaxIterations));
        Check(KSPConvergedDefaultCreate(out nint context));
        Check(KSPSetConvergenceTest(ksp, &Test, context, PetscLibrary.Export("KSPConvergedDefaultDestroy")));
        WhileRunning(() => Check(KSPSetFromOptions(ksp)));

        int same = 0;
        Check(PetscObjectTypeCompare(ksp, "cg", ref same));
        isCg = same != 0;
        hasOwnTolerance = HasOption("-ksp_rtol");
    }

    private delegate void Map(ReadOnlySpan<double> input, Span<double> output);

    /// <summary>Solves for a load on the window, into a vector on the window with its ghosts filled.</summary>
    public Convergence Solve(double[] rightSide, double[] x, Goal goal)
    {
        residual = double.NaN;
        energy = 0;
        Check(KSPSetTolerances(ksp, hasOwnTolerance ? Unchanged : goal.Tolerance, Unchanged, Unchanged, Unchanged));
        Check(KSPSetInitialGuessNonzero(ksp, goal.HasGuess ? 1 : 0));

        Halo halo = system.Halo;
        WhileRunning(() => BorrowingVector.Lend(
            load, rightSide.AsSpan(halo.Own), solution, x.AsSpan(halo.Own), (b, u) => Check(KSPSolve(ksp, b, u))));
        halo.ClearOthers(x);
        halo.Fill(x);
        return Outcome();
    }

    [UnmanagedCallersOnly]
    private static int Multiply(nint shell, nint input, nint output) =>
        Guarded(self => self.Apply(self.system.Multiply, input, output));

    [UnmanagedCallersOnly]
    private static int Precondition(nint pc, nint input, nint output) => Guarded(self =>
    {
        self.Apply(self.system.Precondition, input, output);
        if (self.isCg)
        {
            Check(VecDot(input, output, out self.energy));
        }
    });

    [UnmanagedCallersOnly]
    private static int View(nint pc, nint viewer) => running!.multigrid.View(viewer);

    /// <summary>PETSc's test on the residual's length and, as in the serial solver, the same on its energy.</summary>
    [UnmanagedCallersOnly]
    private static int Test(nint ksp, long iteration, double norm, int* reason, nint context) => Guarded(self =>
    {
        if ((int)iteration == 0)
        {
            self.firstNorm = norm;
            self.firstEnergy = self.energy;
        }

        double energyFall = self.firstEnergy == 0 ? 0 : Math.Sqrt(Math.Abs(self.energy / self.firstEnergy));
        double lengthFall = self.firstNorm == 0 ? 0 : norm / self.firstNorm;
        self.residual = Math.Max(energyFall, lengthFall);
        Check(KSPConvergedDefault(ksp, iteration, norm, reason, context));
        Check(KSPGetTolerances(ksp, out double tolerance, 0, 0, 0));
        if (*reason == ConvergedRtol && energyFall > tolerance)
        {
            *reason = ConvergedIterating;
        }
    });

    /// <summary>An exception cannot pass through PETSc's frames.</summary>
    private static int Guarded(Action<Krylov> action)
    {
        try
        {
            action(running!);
        }
        catch (Exception failure)
        {
            running!.world.Abort(failure);
        }

        return 0;
    }

    private Convergence Outcome()
    {
        long iterations = 0;
        Check(KSPGetIterationNumber(ksp, ref iterations));
        Check(KSPGetConvergedReason(ksp, out int reason));
        Check(KSPGetConvergedReasonString(ksp, out nint reasonName));
        string? note = reason switch
        {
            ConvergedIts => "PETSc's options turned off the convergence test, " +
                "so the solution may be far from that of the linear system.",
            > ConvergedIterating => null,
            _ => InvariantText.Of(
                $"PETSc stopped with {Marshal.PtrToStringUTF8(reasonName)} after {iterations} iterations,",
                $"at a relative residual of {residual:G3}."),
        };
        return new(reason > ConvergedIterating, (int)iterations, residual, note);
    }

    private void WhileRunning(Action action)
    {
        running = this;
        action();
        running = null;
    }

    private void Apply(Map map, nint input, nint output)
    {
        Check(VecGetArrayRead(input, out double* from));
        Check(VecGetArray(output, out double* to));
        map(new(from, load.Size), new(to, load.Size));
        Check(VecRestoreArray(output, ref to));
        Check(VecRestoreArrayRead(input, ref from));
    }
}
