using DiFem.Petsc.Native;
using static DiFem.Petsc.Native.PetscBuild;
using static DiFem.Petsc.Native.PetscCalls;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>One cycle of hypre's multigrid, or of the PC that PETSc's <c>-pc_…</c> options put in its place.</summary>
internal sealed class BoomerAmg
{
    private const string Prefix = "-pc_hypre_boomeramg_";

    // A forward sweep down and a backward one up is symmetric, at half the cost of PETSc's default.
    private static readonly Option[] Defaults =
    [
        new("relax_type_down", "l1-Gauss-Seidel", OverriddenBy: "relax_type_all"),
        new("relax_type_up", "backward-l1-Gauss-Seidel", OverriddenBy: "relax_type_all"),
        new("no_CF", "true", OverriddenBy: "no_CF"),
    ];

    private readonly BorrowingVector input, output;
    private readonly nint pc;

    /// <summary>Copies the rows, which need not be kept for <see cref="SetUp"/>.</summary>
    public BoomerAmg(PetscObjects objects, AuxiliaryRows rows)
    {
        (int count, byte[] starts, byte[] columns, double[] values) = rows;
        input = objects.Vector(count);
        output = objects.Vector(count);

        nint comm = objects.Build.Comm;
        Check(MatCreateMPIAIJWithArrays(
            comm, count, count, Determine, Determine, starts, columns, values, out nint matrix));
        Check(PCCreate(comm, out pc));
        Check(PCSetOperators(pc, objects.Keep(matrix), matrix));
        Check(PCSetType(objects.Keep(pc), "hypre"));
        ReadOptions();
    }

    public void SetUp() => Check(PCSetUp(pc));

    /// <summary>Works on the own entries, which come first.</summary>
    public void Apply(double[] residual, double[] correction) =>
        BorrowingVector.Lend(input, residual, output, correction, (from, to) => Check(PCApply(pc, from, to)));

    public int View(nint viewer) => PCView(pc, viewer);

    private static bool IsGiven(string name) => HasOption(Prefix + name);

    /// <summary>BoomerAMG can be set only through the options, so ours are there just while it reads them.</summary>
    private void ReadOptions()
    {
        Option[] defaults = Array.FindAll(Defaults, option => !IsGiven(option.Name) && !IsGiven(option.OverriddenBy));
        foreach (Option option in defaults)
        {
            Check(PetscOptionsSetValue(0, Prefix + option.Name, option.Value));
        }

        Check(PCSetFromOptions(pc));
        foreach (Option option in defaults)
        {
            Check(PetscOptionsClearValue(0, Prefix + option.Name));
        }
    }

    private sealed record Option(string Name, string Value, string OverriddenBy);
}
