using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static DiFem.Petsc.Native.PetscCalls;

namespace DiFem.Petsc.Native;

/// <summary>A started PETSc, and what depends on how it was built.</summary>
/// <param name="Comm">PETSC_COMM_WORLD.</param>
/// <param name="ByteType">MPI's type for a byte.</param>
/// <param name="IndexBytes">The size of a PetscInt.</param>
/// <param name="HasDoubles">Whether a PetscScalar is a real double.</param>
/// <param name="HasHypre">Whether BoomerAMG is there.</param>
internal sealed record PetscBuild(nint Comm, nint ByteType, int IndexBytes, bool HasDoubles, bool HasHypre)
{
    public static unsafe PetscBuild Start(string[] args)
    {
        PetscLibrary.Load();

        // The runtime needs its own signal handlers. PETSc keeps pointers to the arguments, so they are never freed.
        string[] words = [AppDomain.CurrentDomain.FriendlyName, .. args, "-no_signal_handler"];
        int count = words.Length;
        var pointers = (byte**)NativeMemory.AllocZeroed((nuint)count + 1, (nuint)sizeof(nint));
        for (int k = 0; k < count; k++)
        {
            pointers[k] = (byte*)Marshal.StringToCoTaskMemUTF8(words[k]);
        }

        Check(PetscInitialize(&count, &pointers, null, null));
        nint byteType = 0;
        int found = 0;
        int hypre = 0;
        Check(PetscDataTypeToMPIDataType(TypeChar, ref byteType));
        Check(PetscDataTypeGetSize(TypeInt, out nuint indexBytes));
        Check(PetscDataTypeFromString("scalar", out int scalar, ref found));
        Check(PetscHasExternalPackage("hypre", ref hypre));

        // Open MPI's handles are pointers, and those of MPICH and its relatives are 32-bit integers.
        nint world = PetscLibrary.Export("PETSC_COMM_WORLD");
        bool arePointers = byteType >> 32 != 0 || PetscLibrary.Export("ompi_mpi_comm_world") != 0;
        nint comm = arePointers ? Marshal.ReadIntPtr(world) : Marshal.ReadInt32(world);
        return new(comm, byteType, (int)indexBytes, found != 0 && scalar == TypeDouble, hypre != 0);
    }

    /// <summary>Throws if a call to PETSc failed.</summary>
    public static void Check(int code, [CallerArgumentExpression(nameof(code))] string call = "")
    {
        if (code != 0)
        {
            string? text = PetscErrorMessage(code, out nint message, 0) == 0 ? Marshal.PtrToStringUTF8(message) : null;
            throw new SolverException($"PETSc's {call.Split('(')[0]} failed with error {code}: {text}");
        }
    }

    /// <summary>Whether the user gave PETSc an option, such as <c>-ksp_rtol</c>.</summary>
    public static bool HasOption(string name)
    {
        int has = 0;
        Check(PetscOptionsHasName(0, null, name, ref has));
        return has != 0;
    }

    public void RequireUsable()
    {
        if (!HasDoubles || !HasHypre)
        {
            string fault = HasDoubles ? "without hypre" : "with scalars that are complex or not of double precision";
            throw new DiFemException($"This PETSc was built {fault}. {PetscLibrary.Advice}");
        }
    }

    public void RequireIndices(long count)
    {
        if (IndexBytes == sizeof(int) && count > int.MaxValue)
        {
            throw new DiFemException(InvariantText.Of(
                $"The problem needs {count} indices, and this PETSc's have 32 bits.",
                $"Use one configured with --with-64-bit-indices: on Debian or Ubuntu, install libpetsc64-real-dev",
                $"and set {PetscLibrary.Variable}=libpetsc64_real.so."));
        }
    }

    /// <summary>Indices as an array of PetscInt.</summary>
    public byte[] Pack(ReadOnlySpan<long> indices)
    {
        if (IndexBytes == sizeof(long))
        {
            return MemoryMarshal.AsBytes(indices).ToArray();
        }

        byte[] bytes = new byte[checked(sizeof(int) * indices.Length)];
        Span<int> narrow = MemoryMarshal.Cast<byte, int>(bytes.AsSpan());
        for (int k = 0; k < indices.Length; k++)
        {
            narrow[k] = checked((int)indices[k]);
        }

        return bytes;
    }
}
