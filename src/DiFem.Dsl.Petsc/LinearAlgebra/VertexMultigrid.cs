using DiFem.Petsc.Native;
using DiFem.Petsc.Strips;
using static DiFem.Petsc.Native.PetscBuild;
using static DiFem.Petsc.Native.PetscCalls;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>BoomerAMG on the vertex problem. It is the PC that PETSc's <c>-pc_…</c> options reach.</summary>
internal sealed class VertexMultigrid
{
    private const string Prefix = "-pc_hypre_boomeramg_";

    // A forward sweep down and a backward one up is symmetric, at half the cost of PETSc's default.
    private static readonly (string Name, string Value, string? OverriddenBy)[] Defaults =
    [
        ("relax_type_down", "l1-Gauss-Seidel", "relax_type_all"),
        ("relax_type_up", "backward-l1-Gauss-Seidel", "relax_type_all"),
        ("no_CF", "true", null),
    ];

    private readonly Range own;
    private readonly int[] idle;
    private readonly Halo halo;
    private readonly BorrowingVector input, output;
    private readonly nint pc;

    public VertexMultigrid(PetscObjects objects, VertexMatrix rows, StripPartition partition)
    {
        (own, idle, Strip strip) = (rows.Own, rows.Idle, partition.Strip);
        int size = own.End.Value - own.Start.Value, vertices = partition.Lines.Length * (strip.Nx + 1);
        (Residual, Correction, input, output) = (new double[vertices], new double[vertices], objects.Vector(size), objects.Vector(size));
        Dictionary<int, long> ghosts = Enumerable.Range(partition.FirstVertex(strip.Wrapped(strip.EndRow)), strip.HasAbove ? strip.Nx + 1 : 0)
            .ToDictionary(vertex => vertex, partition.GlobalVertex);
        halo = new(objects, own, ghosts, partition.Rank(ghosts.Count).Before);

        Check(MatCreateMPIAIJWithArrays(objects.Build.Comm, size, size, Determine, Determine, rows.Starts, rows.Columns, rows.Values, out nint matrix));
        Check(PCCreate(objects.Build.Comm, out pc));
        Check(PCSetOperators(pc, objects.Keep(matrix), matrix));
        Check(PCSetType(objects.Keep(pc), "hypre"));
        ReadOptions();
    }

    /// <summary>The right-hand side on the window's vertices, to which each rank adds its part.</summary>
    public double[] Residual { get; }

    /// <summary>The result, on the vertices of the own cells.</summary>
    public double[] Correction { get; }

    public void SetUp() => Check(PCSetUp(pc));

    public void Apply()
    {
        halo.Collect(Residual);
        Clear(Residual);
        BorrowingVector.Lend(input, Residual.AsSpan(own), output, Correction.AsSpan(own), (from, to) => Check(PCApply(pc, from, to)));
        Clear(Correction);
        halo.Fill(Correction);
    }

    public int View(nint viewer) => PCView(pc, viewer);

    private static bool IsGiven(string? name)
    {
        int has = 0;
        Check(name is null ? 0 : PetscOptionsHasName(0, null, Prefix + name, ref has));
        return has != 0;
    }

    /// <summary>BoomerAMG's settings can be reached only through the options, so ours are there just while it reads them.</summary>
    private void ReadOptions()
    {
        var defaults = Array.FindAll(Defaults, option => !IsGiven(option.Name) && !IsGiven(option.OverriddenBy));
        Array.ForEach(defaults, option => Check(PetscOptionsSetValue(0, Prefix + option.Name, option.Value)));
        Check(PCSetFromOptions(pc));
        Array.ForEach(defaults, option => Check(PetscOptionsClearValue(0, Prefix + option.Name)));
    }

    private void Clear(double[] values)
    {
        foreach (int vertex in idle)
        {
            values[vertex] = 0;
        }
    }
}
