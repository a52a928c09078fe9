using DiFem.LinearAlgebra;
using DiFem.Petsc.Native;
using static DiFem.Petsc.Native.PetscBuild;
using static DiFem.Petsc.Native.PetscCalls;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>
/// BoomerAMG on the auxiliary problem. It is the PC that PETSc's <c>-pc_…</c> options reach. A vector holds the own
/// nodes, then the ghosts, and last one entry for all the nodes that are no unknowns.
/// </summary>
internal sealed class AuxiliaryMultigrid : IPreconditioner
{
    private const string Prefix = "-pc_hypre_boomeramg_";

    // A forward sweep down and a backward one up is symmetric, at half the cost of PETSc's default.
    private static readonly Option[] Defaults =
    [
        new("relax_type_down", "l1-Gauss-Seidel", OverriddenBy: "relax_type_all"),
        new("relax_type_up", "backward-l1-Gauss-Seidel", OverriddenBy: "relax_type_all"),
        new("no_CF", "true", OverriddenBy: "no_CF"),
    ];

    private readonly Halo halo;
    private readonly BorrowingVector input, output;
    private readonly nint pc;

    public AuxiliaryMultigrid(PetscObjects objects, AuxiliaryRows rows, Halo halo)
    {
        this.halo = halo;
        input = objects.Vector(rows.Count);
        output = objects.Vector(rows.Count);

        nint comm = objects.Build.Comm;
        Check(MatCreateMPIAIJWithArrays(
            comm, rows.Count, rows.Count, Determine, Determine, rows.Starts, rows.Columns, rows.Values, out nint matrix));
        Check(PCCreate(comm, out pc));
        Check(PCSetOperators(pc, objects.Keep(matrix), matrix));
        Check(PCSetType(objects.Keep(pc), "hypre"));
        ReadOptions();
    }

    /// <summary>The length of a vector.</summary>
    public int Size => input.Size + halo.Ghosts.Length + 1;

    public void SetUp() => Check(PCSetUp(pc));

    /// <summary>Takes each rank's part of the residual, which it overwrites.</summary>
    public void Apply(double[] residual, double[] correction)
    {
        halo.Collect(residual);
        BorrowingVector.Lend(input, residual, output, correction, (from, to) => Check(PCApply(pc, from, to)));
        halo.Fill(correction);
        correction[Size - 1] = 0;
    }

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
