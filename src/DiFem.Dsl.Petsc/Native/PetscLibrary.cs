using System.Runtime.InteropServices;

namespace DiFem.Petsc.Native;

/// <summary>Finds the system's PETSc.</summary>
internal static class PetscLibrary
{
    public const string Name = "petsc", Variable = "DIFEM_PETSC_LIBRARY";

    public const string Advice = "On Debian or Ubuntu, install libpetsc-real-dev and openmpi-bin. " +
        "Elsewhere, load or build PETSc with real double-precision scalars, shared libraries and hypre, " +
        $"then set PETSC_DIR (and PETSC_ARCH), or set {Variable} to the library's file.";

    private static readonly string[] SystemNames =
        ["libpetsc_real.so", "libpetsc.so", "libpetsc64_real.so", "libpetsc.dylib"];

    private static nint handle;

    /// <summary>What to try, in order. A library that the user chose is never passed over for another.</summary>
    public static string[] Candidates()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } file)
        {
            return [file];
        }

        if (Environment.GetEnvironmentVariable("PETSC_DIR") is { Length: > 0 } root)
        {
            string folder = Path.Combine(root, Environment.GetEnvironmentVariable("PETSC_ARCH") ?? "", "lib");
            return Array.ConvertAll(SystemNames, name => Path.Combine(folder, name));
        }

        return SystemNames;
    }

    public static void Load()
    {
        if (!Environment.Is64BitProcess || !BitConverter.IsLittleEndian)
        {
            throw new DiFemException("A distributed solve needs a 64-bit little-endian system.");
        }

        string[] candidates = Candidates();
        string? causes = null;
        foreach (string candidate in candidates)
        {
            try
            {
                handle = NativeLibrary.Load(candidate);
                break;
            }
            catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
            {
                causes += Environment.NewLine + "  " + failure.Message.Trim().Split('\n')[^1];
            }
        }

        if (handle == 0 || Export("PetscInitialize") == 0)
        {
            throw new DiFemException($"PETSc was not found as {string.Join(" or ", candidates)}. {Advice}{causes}");
        }

        NativeLibrary.SetDllImportResolver(typeof(PetscLibrary).Assembly, (name, _, _) => name == Name ? handle : 0);
    }

    /// <summary>The address of a symbol in PETSc or a library that it needs, or zero.</summary>
    public static nint Export(string symbol) =>
        NativeLibrary.TryGetExport(handle, symbol, out nint address) ? address : 0;
}
