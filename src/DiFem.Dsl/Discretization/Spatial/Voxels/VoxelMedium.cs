using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.Fields.Voxels;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Spatial.Voxels;

/// <summary>A grid of equal cells, each with the material and the β of its centre.</summary>
internal sealed class VoxelMedium
{
    // Planes of cells and of voxels that are this share of a cell apart are the same.
    private const double Aligned = 1e-6;

    private readonly SpatialFormulas formulas;
    private readonly Point3[] uniform;
    private readonly Point3[] varying = [];

    public VoxelMedium(SpatialFormulas formulas, BoxGrid grid, SolveContext context)
    {
        this.formulas = formulas;
        Grid = grid;
        Step = grid.Size(default);
        Materials = context.Allocate<ushort>(grid.CellCount);
        context.For(grid.Nz, Paint);

        uniform = new Point3[formulas.MaterialCount];
        int[] firstCells = FirstCells();
        Present = [.. Enumerable.Range(0, firstCells.Length).Where(material => firstCells[material] >= 0)];
        foreach (int material in Present.Where(material => !formulas.IsHole(material)))
        {
            uniform[material] = BetaAt(material, grid.CellAt(firstCells[material]));
            varying = formulas.IsUniform(material) || IsVarying ? varying : context.Allocate<Point3>(grid.CellCount);
        }

        context.ForRanges(varying.Length, 4096, (start, end) =>
        {
            for (int cell = start; cell < end; cell++)
            {
                bool isUniform = formulas.IsHole(Materials[cell]) || formulas.IsUniform(Materials[cell]);
                varying[cell] = isUniform ? uniform[Materials[cell]] : BetaAt(Materials[cell], grid.CellAt(cell));
            }
        });
    }

    public BoxGrid Grid { get; }

    /// <summary>The size of a cell.</summary>
    public Point3 Step { get; }

    public ushort[] Materials { get; }

    /// <summary>The materials and holes that any cell has.</summary>
    public int[] Present { get; }

    public bool IsVarying => varying.Length > 0;

    /// <summary>
    /// Whether the cells show the materials exactly: each lies within one voxel, and no solid is painted.
    /// </summary>
    public bool IsExact => formulas.Regions.Layers.All(layer => layer is VolumeLayer labels && Divides(labels.Volume));

    /// <summary>The counts that put so many cells along the most voxels, with the voxels' own shape.</summary>
    public static int[] Counts(SpatialFormulas formulas, int cells)
    {
        LabelVolume volume = formulas.Regions.Layers.OfType<VolumeLayer>().Last().Volume;
        Point3 voxel = VoxelSize(volume);
        double[] voxels = [.. Enumerable.Range(0, 3).Select(axis => formulas.Domain.Size[axis] / voxel[axis])];
        return Array.ConvertAll(voxels, count => (int)Math.Max(1, Math.Round(count / voxels.Max() * cells)));
    }

    /// <summary>The diagonal of β in a cell; zero in a hole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point3 Beta(int cell) => varying.Length > 0 ? varying[cell] : uniform[Materials[cell]];

    /// <summary>The area of a face that is normal to an axis.</summary>
    public double Area(int axis) => Step.X * Step.Y * Step.Z / Step[axis];

    public string? Warning()
    {
        string name = formulas.Problem.Name;
        if (formulas.Regions.Layers.Any(layer => layer is not VolumeLayer))
        {
            return $"{name} paints solids as well as a label volume, so they too are taken as whole cells.";
        }

        LabelVolume volume = formulas.Regions.Layers.OfType<VolumeLayer>().Last().Volume;
        return IsExact ? null : InvariantText.Of(
            $"The {Grid.Nx} × {Grid.Ny} × {Grid.Nz} cells of {name} do not divide its voxels, so each takes the label",
            $"at its centre, which may lose or thicken thin features.",
            $"Use {Math.Max(volume.Nx, Math.Max(volume.Ny, volume.Nz))}",
            $"cells or a multiple, with the volume's box as the domain.");
    }

    private static Point3 VoxelSize(LabelVolume volume) =>
        new(volume.Box.Size.X / volume.Nx, volume.Box.Size.Y / volume.Ny, volume.Box.Size.Z / volume.Nz);

    private bool Divides(LabelVolume volume) => Enumerable.Range(0, 3).All(axis =>
        IsWhole(VoxelSize(volume)[axis] / Step[axis]) && VoxelSize(volume)[axis] > Step[axis] / 2
        && IsWhole((volume.Box.Low - formulas.Domain.Low)[axis] / Step[axis]));

    private static bool IsWhole(double ratio) => Math.Abs(ratio - Math.Round(ratio)) <= Aligned;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Paint(int k)
    {
        int plane = Grid.Nx * Grid.Ny;
        if (formulas.Regions.Layers is [VolumeLayer { Volume: var volume } only] && volume.Box == formulas.Domain
            && (volume.Nx, volume.Ny, volume.Nz) == (Grid.Nx, Grid.Ny, Grid.Nz))
        {
            ReadOnlySpan<ushort> labels = volume.Voxels.Slice(k * plane, plane);
            for (int cell = 0; cell < plane; cell++)
            {
                Materials[k * plane + cell] = (ushort)only.Materials[labels[cell]];
            }

            return;
        }

        for (int cell = k * plane; cell < (k + 1) * plane; cell++)
        {
            Materials[cell] = (ushort)formulas.Regions.MaterialAt(Grid.Centre(Grid.CellAt(cell)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] FirstCells()
    {
        int[] firsts = new int[formulas.MaterialCount];
        Array.Fill(firsts, -1);
        for (int cell = Grid.CellCount - 1; cell >= 0; cell--)
        {
            firsts[Materials[cell]] = cell;
        }

        return firsts;
    }

    private Point3 BetaAt(int material, Cell3 cell)
    {
        SymmetricTensor3D beta = formulas.Coefficient(material, Grid.Centre(cell));
        return beta.IsDiagonal ? beta.Diagonal : throw ProblemErrors.Problem(
            $"The coefficient of \"{formulas[material].Name}\" in {formulas.Problem.Name} is not diagonal at",
            $"{Grid.Centre(cell)}. On a label volume, a tensor must have its axes along the voxels'.");
    }
}
