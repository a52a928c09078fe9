using System.Runtime.InteropServices;

namespace DiFem.Petsc.Native;

/// <summary>
/// MPI's functions, looked up through PETSc's library so that they are those of the MPI that it was built with.
/// </summary>
internal static unsafe partial class MpiCalls
{
    [LibraryImport(PetscLibrary.Name, EntryPoint = "MPI_Comm_rank")]
    public static partial int Rank(nint comm, out int rank);

    [LibraryImport(PetscLibrary.Name, EntryPoint = "MPI_Comm_size")]
    public static partial int Size(nint comm, out int size);

    [LibraryImport(PetscLibrary.Name, EntryPoint = "MPI_Abort")]
    public static partial int Abort(nint comm, int exitCode);

    [LibraryImport(PetscLibrary.Name, EntryPoint = "MPI_Allgather")]
    public static partial int AllGather(
        void* sent, int count, nint type, void* received, int countEach, nint receivedType, nint comm);

    [LibraryImport(PetscLibrary.Name, EntryPoint = "MPI_Allgatherv")]
    public static partial int AllGatherUneven(
        ReadOnlySpan<byte> sent,
        int count,
        nint type,
        Span<byte> received,
        int[] counts,
        int[] offsets,
        nint receivedType,
        nint comm);

    [LibraryImport(PetscLibrary.Name, EntryPoint = "MPI_Sendrecv")]
    public static partial int SendReceive(
        void* sent,
        int count,
        nint type,
        int to,
        int tag,
        void* received,
        int capacity,
        nint receivedType,
        int from,
        int receivedTag,
        nint comm,
        void* status);
}
