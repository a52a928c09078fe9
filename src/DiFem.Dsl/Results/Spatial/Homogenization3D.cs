using DiFem.Evaluation;
using DiFem.Evaluation.Spatial;
using DiFem.Results.Spatial;

namespace DiFem;

/// <summary>
/// The box as one cell of a periodic material. Sources, jumps and boundary conditions play no part; contact resistance
/// does, and a floating hole stays a perfect conductor.
/// </summary>
public sealed partial class Homogenization3D
{
    private readonly Func<CancellationToken, (SymmetricTensor3D, SymmetricTensor3D)> range;
    private Tuple<SymmetricTensor3D, SymmetricTensor3D>? known;

    /// <param name="formulas">The problem.</param>
    /// <param name="tensor">Its effective β.</param>
    /// <param name="fields">The solution under a unit mean gradient along each axis.</param>
    /// <param name="report">What the solve did.</param>
    /// <param name="range">Works out the tensor's range, or throws to say why there is none.</param>
    internal Homogenization3D(
        SpatialFormulas formulas,
        SymmetricTensor3D tensor,
        IReadOnlyList<ISpatialField> fields,
        SolveReport report,
        Func<CancellationToken, (SymmetricTensor3D, SymmetricTensor3D)> range)
    {
        this.range = range;
        Tensor = tensor;
        X = Along(0);
        Y = Along(1);
        Z = Along(2);

        Solution3D Along(int axis) =>
            new(formulas, fields[axis], CellFluxes(formulas, tensor.Times(Point3.Along(axis))), report);
    }

    /// <summary>The effective β: the mean of β∇u is this times the mean gradient.</summary>
    public SymmetricTensor3D Tensor { get; }

    /// <summary>The share of the cell's volume on the Minus side.</summary>
    /// <exception cref="InvalidOperationException">The class has no <c>[LevelSet]</c>, and so no sides.</exception>
    public double MinusFraction =>
        X.Problem.HasSides ? Fraction(nameof(Side.Minus)) : throw ProblemErrors.NoSides(X.Problem.Name);

    /// <summary>The field under a unit mean gradient along x: x plus a periodic function of mean zero.</summary>
    public Solution3D X { get; }

    /// <summary>The field under a unit mean gradient along y.</summary>
    public Solution3D Y { get; }

    /// <summary>The field under a unit mean gradient along z.</summary>
    public Solution3D Z { get; }

    /// <summary>The share of the cell's volume that a material or a hole takes up.</summary>
    /// <exception cref="ArgumentException">The problem has no material or hole of that name.</exception>
    public double Fraction(string name) =>
        X.Totals.Materials[X.IndexOf(name)].Measure / X.Totals.Materials.Sum(tally => tally.Measure);

    /// <summary>
    /// For a label volume, the range of each entry of the tensor of the voxels as they are. <see cref="Tensor"/> is the
    /// lower bound on the diagonal, and the upper one takes three more solves.
    /// </summary>
    /// <exception cref="NotSupportedException">The problem is not a label volume that the cells resolve.</exception>
    public (SymmetricTensor3D Lower, SymmetricTensor3D Upper) Estimate() => Estimate(CancellationToken.None);

    /// <summary>Whether <see cref="Estimate()"/> gives a range.</summary>
    internal bool HasRange { get; init; }

    internal (SymmetricTensor3D Lower, SymmetricTensor3D Upper) Estimate(CancellationToken cancellation) =>
        (known ??= range(cancellation).ToTuple()).ToValueTuple();

    /// <summary>With no source, what crosses a wall of a periodic cell is the mean of β∇u times its area.</summary>
    private static Dictionary<string, double> CellFluxes(SpatialFormulas formulas, Point3 mean)
    {
        Box3D box = formulas.Domain;
        var fluxes = Surface.Walls.ToDictionary(
            wall => Surface.WallNames[wall.Code], wall => -mean.Dot(wall.Normal) * (box.Volume / box.Size[wall.Axis]));
        foreach (int hole in formulas.Holes)
        {
            fluxes.TryAdd(formulas[hole].Name, 0);
        }

        return fluxes;
    }
}
