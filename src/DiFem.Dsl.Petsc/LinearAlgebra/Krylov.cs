using System.Runtime.InteropServices;
using DiFem.Petsc.Native;
using DiFem.Petsc.Ranks;
using static DiFem.Petsc.Native.PetscBuild;
using static DiFem.Petsc.Native.PetscCalls;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>How a KSP solve ended.</summary>
/// <param name="Reason">PETSc's KSPConvergedReason, which is negative for a failure.</param>
/// <param name="ReasonName">The same in words.</param>
/// <param name="Iterations">The iterations.</param>
/// <param name="Residual">How far the preconditioned residual fell.</param>
internal readonly record struct Outcome(int Reason, string? ReasonName, int Iterations, double Residual);

/// <summary>PETSc's KSP, by default CG, calling back for the product and the preconditioner.</summary>
internal sealed unsafe class Krylov
{
    private const int MaxIterations = 500;

    // PETSc runs on one thread, one solve at a time.
    private static Krylov? running;

    private readonly World world;
    private readonly StripMatrix matrix;
    private readonly StripPreconditioner preconditioner;
    private readonly BorrowingVector load, solution;
    private readonly nint ksp;
    private readonly bool isCg;
    private (double Norm, double Energy) first;
    private double energy, residual;

    public Krylov(World world, PetscObjects objects, StripMatrix matrix, StripPreconditioner preconditioner, double tolerance)
    {
        (this.world, this.matrix, this.preconditioner) = (world, matrix, preconditioner);
        int size = matrix.End - matrix.First, same = 0;
        (load, solution) = (objects.Vector(size), objects.Vector(size));
        Check(MatCreateShell(world.Build.Comm, size, size, Determine, Determine, 0, out nint shell));
        Check(MatShellSetOperation(objects.Keep(shell), MatOpMult, &Multiply));
        Check(KSPCreate(world.Build.Comm, out ksp));
        Check(KSPSetOperators(objects.Keep(ksp), shell, shell));
        Check(KSPSetType(ksp, "cg"));

        // The KSP owns its PC. The prefix leaves the plain -pc_ options to the multigrid inside.
        Check(KSPGetPC(ksp, out nint pc));
        Check(PCSetOptionsPrefix(pc, "band_"));
        Check(PCSetType(pc, "shell"));
        Check(PCShellSetName(pc, "Gauss-Seidel and exact solves on the interface band, around this PC on the vertices"));
        Check(PCShellSetApply(pc, &Precondition));
        Check(PCShellSetView(pc, &View));

        // No tolerance is absolute, and the length of the residual may rise a long way while its energy falls. The KSP frees the test's context.
        Check(KSPSetTolerances(ksp, tolerance, 0, 1e30, MaxIterations));
        Check(KSPConvergedDefaultCreate(out nint context));
        Check(KSPSetConvergenceTest(ksp, &Test, context, PetscLibrary.Export("KSPConvergedDefaultDestroy")));
        WhileRunning(() => Check(KSPSetFromOptions(ksp)));
        Check(PetscObjectTypeCompare(ksp, "cg", ref same));
        isCg = same != 0;
    }

    private delegate void Map(ReadOnlySpan<double> input, Span<double> output);

    /// <summary>Solves for a load on the window, into a vector on the window with its ghosts filled.</summary>
    public Outcome Solve(double[] rightSide, double[] x)
    {
        (long iterations, residual, energy) = (0, double.NaN, 0);
        WhileRunning(() => BorrowingVector.Lend(load, rightSide.AsSpan(matrix.First), solution, x.AsSpan(matrix.First), (b, u) => Check(KSPSolve(ksp, b, u))));
        matrix.Halo.Fill(x);
        Check(KSPGetConvergedReason(ksp, out int reason));
        Check(KSPGetConvergedReasonString(ksp, out nint name));
        Check(KSPGetIterationNumber(ksp, ref iterations));
        return new(reason, Marshal.PtrToStringUTF8(name), (int)iterations, residual);
    }

    [UnmanagedCallersOnly]
    private static int Multiply(nint shell, nint input, nint output) => Guarded(self => self.Apply(self.matrix.Multiply, input, output));

    [UnmanagedCallersOnly]
    private static int Precondition(nint pc, nint input, nint output) => Guarded(self =>
    {
        self.Apply(self.preconditioner.Apply, input, output);
        Check(self.isCg ? VecDot(input, output, out self.energy) : 0);
    });

    [UnmanagedCallersOnly]
    private static int View(nint pc, nint viewer) => running!.preconditioner.Multigrid.View(viewer);

    /// <summary>PETSc's test on the length of the residual and, as in the serial solver, the same on its energy, which a stiff side dominates.</summary>
    [UnmanagedCallersOnly]
    private static int Test(nint ksp, long iteration, double norm, int* reason, nint context) => Guarded(self =>
    {
        self.first = (int)iteration == 0 ? (norm, self.energy) : self.first;
        double energy = self.first.Energy == 0 ? 0 : Math.Sqrt(Math.Abs(self.energy / self.first.Energy));
        self.residual = Math.Max(energy, self.first.Norm == 0 ? 0 : norm / self.first.Norm);
        Check(KSPConvergedDefault(ksp, iteration, norm, reason, context));
        Check(KSPGetTolerances(ksp, out double tolerance, 0, 0, 0));
        *reason = *reason == ConvergedRtol && energy > tolerance ? ConvergedIterating : *reason;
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
