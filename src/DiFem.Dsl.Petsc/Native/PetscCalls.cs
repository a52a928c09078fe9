using System.Runtime.InteropServices;

namespace DiFem.Petsc.Native;

/// <summary>
/// PETSc's functions and constants, as in its headers. Each function returns an error code. A PetscInt has 32 or 64
/// bits, by the build: passed alone it is declared long, which on 64-bit little-endian systems serves for both, and
/// arrays are packed to fit. Results that may be narrower than declared are passed by <c>ref</c>, and must start at
/// zero.
/// </summary>
internal static unsafe partial class PetscCalls
{
    // PETSC_DETERMINE, and PETSC_DEFAULT, which leaves a tolerance as it is.
    public const int Determine = -1, Unchanged = -2;

    public const int CopyValues = 0, InsertValues = 1, AddValues = 2, ScatterForward = 0, ScatterReverse = 1;
    public const int ConvergedIterating = 0, ConvergedRtol = 2, ConvergedIts = 4;
    public const int MatOpMult = 3, TypeDouble = 1, TypeChar = 6, TypeInt = 16;

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscInitialize(int* count, byte*** arguments, string? file, string? help);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PetscFinalize();

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PetscErrorMessage(int code, out nint text, nint specific);

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscHasExternalPackage(string package, ref int has);

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscDataTypeFromString(string name, out int type, ref int found);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PetscDataTypeGetSize(int type, out nuint size);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PetscDataTypeToMPIDataType(int type, ref nint mpiType);

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsHasName(nint options, string? prefix, string name, ref int has);

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsSetValue(nint options, string name, string value);

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscOptionsClearValue(nint options, string name);

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PetscObjectTypeCompare(nint handle, string type, ref int same);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PetscObjectDestroy(ref nint handle);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int ISCreateGeneral(nint comm, long count, byte[] indices, int copyMode, out nint set);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int ISCreateStride(nint comm, long count, long first, long step, out nint set);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecCreateMPIWithArray(
        nint comm, long blockSize, long local, long global, double* array, out nint vector);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecPlaceArray(nint vector, double* array);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecResetArray(nint vector);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecGetArray(nint vector, out double* array);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecRestoreArray(nint vector, ref double* array);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecGetArrayRead(nint vector, out double* array);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecRestoreArrayRead(nint vector, ref double* array);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecDot(nint x, nint y, out double dot);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecScatterCreate(nint from, nint fromSet, nint to, nint toSet, out nint scatter);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecScatterBegin(nint scatter, nint from, nint to, int insertMode, int direction);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int VecScatterEnd(nint scatter, nint from, nint to, int insertMode, int direction);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int MatCreateMPIAIJWithArrays(
        nint comm,
        long rows,
        long columns,
        long allRows,
        long allColumns,
        byte[] starts,
        byte[] indices,
        double[] values,
        out nint matrix);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int MatCreateShell(
        nint comm, long rows, long columns, long allRows, long allColumns, nint context, out nint matrix);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int MatShellSetOperation(
        nint matrix, int operation, delegate* unmanaged<nint, nint, nint, int> function);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PCCreate(nint comm, out nint pc);

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PCSetType(nint pc, string type);

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PCSetOptionsPrefix(nint pc, string prefix);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PCSetOperators(nint pc, nint matrix, nint approximation);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PCSetFromOptions(nint pc);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PCSetUp(nint pc);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PCApply(nint pc, nint residual, nint correction);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PCView(nint pc, nint viewer);

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int PCShellSetName(nint pc, string name);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PCShellSetApply(nint pc, delegate* unmanaged<nint, nint, nint, int> function);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int PCShellSetView(nint pc, delegate* unmanaged<nint, nint, int> function);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPCreate(nint comm, out nint ksp);

    [LibraryImport(PetscLibrary.Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int KSPSetType(nint ksp, string type);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPSetOperators(nint ksp, nint matrix, nint approximation);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPGetPC(nint ksp, out nint pc);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPSetTolerances(
        nint ksp, double relative, double absolute, double divergence, long iterations);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPGetTolerances(
        nint ksp, out double relative, nint absolute, nint divergence, nint iterations);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPConvergedDefaultCreate(out nint context);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPConvergedDefault(nint ksp, long iteration, double norm, int* reason, nint context);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPSetConvergenceTest(
        nint ksp, delegate* unmanaged<nint, long, double, int*, nint, int> test, nint context, nint destroy);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPSetFromOptions(nint ksp);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPSetInitialGuessNonzero(nint ksp, int nonzero);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPSolve(nint ksp, nint load, nint solution);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPGetConvergedReason(nint ksp, out int reason);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPGetConvergedReasonString(nint ksp, out nint text);

    [LibraryImport(PetscLibrary.Name)]
    public static partial int KSPGetIterationNumber(nint ksp, ref long iterations);
}
