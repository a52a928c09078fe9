using DiFem.Cutting.Spatial;
using DiFem.Discretization.Spatial;
using DiFem.Discretization.Spatial.Cut;
using DiFem.Evaluation.Data;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.Fields.Spatial;
using DiFem.Results.Spatial;
using DiFem.Runtime;

namespace DiFem.Solving.Spatial;

/// <summary>Solids and level sets, cut out of a grid.</summary>
internal sealed class CutCellProblem : ISpatialProblem
{
    // Peak bytes for each cell, and more for each that is cut or has a full tensor, a little above what is measured.
    private const double BytesPerCell = 190, BytesPerCut = 2600;

    // The checks of data on surfaces look at about so many cut cells.
    private const int CheckedCells = 20_000, ExactCells = 500;

    private readonly CutSpace space;
    private readonly SolveContext context;

    public CutCellProblem(SpatialFormulas formulas, int cells, Pipeline pipeline)
    {
        context = pipeline.Context;
        Box3D box = formulas.Domain;
        bool hasTensor = formulas.Problem.Materials.Any(own => own.Coefficient?.Is(RoleTraits.Tensor) == true);
        double bytes = BytesPerCell + (hasTensor ? BytesPerCut / 4 : 0);
        (double x, double y, double z) = cells / box.Size.Largest * box.Size;
        SizeLimit.RequireCells([Math.Ceiling(x), Math.Ceiling(y), Math.Ceiling(z)], bytes);

        SurfaceConditions conditions = new(formulas);
        var solids = LocalSolids.Of(formulas);
        Landmarks landmarks = new(box);
        Array.ForEach(solids.Layers, layer => layer.Solid.Describe(landmarks));
        pipeline.Warnings.AddRange(landmarks.Warnings);
        FittedGrid fitted = new(landmarks, cells, formulas.Unforced);
        SizeLimit.RequireCells([fitted.Grid.Nx, fitted.Grid.Ny, fitted.Grid.Nz], bytes);

        CutGrid cut = new(fitted, solids, conditions.Stiffness, context);
        context.RequireMemory(bytes * fitted.Grid.CellCount + BytesPerCut * cut.CutCount);
        SpatialResolution resolution = new(fitted, cut, formulas, context);
        resolution.Run(landmarks, pipeline.Options.AllowUnresolved, pipeline.Warnings);
        formulas.CheckPresent(cut.Present(formulas.MaterialCount), pipeline.Warnings);
        if (formulas.Problem.HasExact && !formulas.Unforced)
        {
            SpatialExactCheck.Run(formulas, cut.Surfaces(formulas, ExactCells));
        }

        var surfaces = cut.Surfaces(formulas, CheckedCells);
        SpatialSites sites = new(cut.Grid, formulas, conditions, cell => cut.Materials[cut.Grid.Index(cell)], surfaces);
        pipeline.Warnings.AddRange(sites.Warnings());
        space = new(cut, new(cut, formulas, conditions, context), formulas, conditions);
    }

    public string NoRange => "In three dimensions only a label volume has one. Compare solves at two sizes instead.";

    public Network Assemble() => CutAssembly.Assemble(space, context);

    public ISpatialField Field(SolvedNetwork solved) => new CutField(space, solved);

    public Func<CancellationToken, SymmetricTensor3D> UpperBound() => throw new NotSupportedException(NoRange);
}
