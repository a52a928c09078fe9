using static DiFem.Petsc.Native.PetscBuild;
using static DiFem.Petsc.Native.PetscCalls;

namespace DiFem.Petsc.Native;

/// <summary>
/// The PETSc objects of one solve. Destroying one involves every rank, so this is not disposable: after a failure it
/// must not run.
/// </summary>
internal sealed unsafe class PetscObjects(PetscBuild build)
{
    private readonly Stack<nint> handles = new();

    public PetscBuild Build => build;

    public nint Keep(nint handle)
    {
        handles.Push(handle);
        return handle;
    }

    /// <summary>A distributed vector with no storage of its own.</summary>
    public BorrowingVector Vector(int localSize)
    {
        Check(VecCreateMPIWithArray(build.Comm, 1, localSize, Determine, null, out nint vector));
        return new(Keep(vector), localSize);
    }

    public void Destroy()
    {
        while (handles.TryPop(out nint handle))
        {
            Check(PetscObjectDestroy(ref handle));
        }
    }
}

/// <summary>A PETSc vector that works in our arrays, so that nothing is copied.</summary>
internal readonly unsafe record struct BorrowingVector(nint Handle, int Size)
{
    /// <summary>Lends a span to each of two vectors for the length of a call, which gets their handles.</summary>
    public static void Lend(
        BorrowingVector first,
        Span<double> firstValues,
        BorrowingVector second,
        Span<double> secondValues,
        Action<nint,
        nint> call)
    {
        fixed (double* a = firstValues[..first.Size], b = secondValues[..second.Size])
        {
            Check(VecPlaceArray(first.Handle, a));
            Check(VecPlaceArray(second.Handle, b));
            call(first.Handle, second.Handle);
            Check(VecResetArray(first.Handle));
            Check(VecResetArray(second.Handle));
        }
    }
}
