using System.Diagnostics;
using DiFem.Discretization.Spatial;
using DiFem.Discretization.Spatial.Voxels;
using DiFem.Evaluation.Data;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Results.Spatial;

namespace DiFem.Solving.Spatial;

/// <summary>A label volume, solved voxel by voxel.</summary>
internal sealed class VoxelProblem : ISpatialProblem
{
    // Peak bytes for each cell, a little above what is measured.
    private const double BytesPerCell = 190;

    private readonly SpatialFormulas formulas;
    private readonly VoxelMedium medium;
    private readonly CellCentredScheme scheme;
    private readonly Pipeline pipeline;

    public VoxelProblem(SpatialFormulas formulas, int cells, Pipeline pipeline)
    {
        this.formulas = formulas;
        this.pipeline = pipeline;
        int[] counts = VoxelMedium.Counts(formulas, cells);
        SizeLimit.RequireCells([.. counts.Select(count => (double)count)], BytesPerCell);
        Box3D box = formulas.Domain;
        double[][] lines = [.. counts.Select((count, axis) => Grid.Lines(box.Low[axis], box.High[axis], count))];
        BoxGrid grid = new(lines, formulas.Unforced);
        SurfaceConditions conditions = new(formulas);
        medium = new(formulas, grid, pipeline.Context);
        scheme = new(medium, formulas, conditions);
        pipeline.Warnings.AddRange(medium.Warning() is { } warning ? [warning] : []);
        formulas.CheckPresent(medium.Present, []);
        SpatialSites sites = new(grid, formulas, conditions, cell => medium.Materials[grid.Index(cell)], []);
        pipeline.Warnings.AddRange(sites.Warnings());
        NoRange = !medium.IsExact ? "Its cells do not divide its voxels."
            : medium.IsVarying ? "Its coefficients vary within a label."
            : medium.Present.Where(formulas.IsHole).Any(conditions.IsConductor) ? "It has a floating conductor."
            : null;
    }

    public string? NoRange { get; }

    public Network Assemble() => scheme.Assemble(pipeline.Context);

    public ISpatialField Field(SolvedNetwork solved) => new VoxelField(formulas, medium, scheme, solved);

    public Func<CancellationToken, SymmetricTensor3D> UpperBound() =>
        VertexBound(formulas, medium, pipeline.Options with { Progress = null, Workspace = null });

    private static Func<CancellationToken, SymmetricTensor3D> VertexBound(
        SpatialFormulas formulas, VoxelMedium medium, SolveOptions options) => cancellation =>
    {
        using Pipeline own = new(options, Partition.Whole, Stopwatch.GetTimestamp(), cancellation);
        NetworkProblem network = new(formulas, () => VertexScheme.Assemble(medium, own.Context), own);
        return network.Tensor(network.Solve());
    };
}
