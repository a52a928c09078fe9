using DiFem.Hosting.Running;
using DiFem.Runtime;
using MathNet.Numerics.LinearAlgebra;

namespace DiFem.Hosting.Solutions;

/// <summary>A periodic cell in three dimensions.</summary>
internal sealed class SpatialCell(Homogenization3D cell, Constants constants, int? threads) : ICell
{
    public IReadOnlyList<ISolved> Fields { get; } =
        [new SpatialSolved(cell.X, threads), new SpatialSolved(cell.Y, threads), new SpatialSolved(cell.Z, threads)];

    public Bounds Bounds => field ??= FindBounds();

    public IEnumerable<Quantity> Tensor(bool ranged, CancellationToken cancellation)
    {
        (SymmetricTensor3D, SymmetricTensor3D)? range = ranged && cell.HasRange ? cell.Estimate(cancellation) : null;
        double[] principal = PrincipalValues(cell.Tensor);
        return
        [
            Entry("xx", of => of.XX),
            Entry("xy", of => of.XY),
            Entry("xz", of => of.XZ),
            Entry("yy", of => of.YY),
            Entry("yz", of => of.YZ),
            Entry("zz", of => of.ZZ),
            Entry("mean", of => of.Mean),
            Principal("major", 2) with { Label = "largest principal value" },
            Principal("middle", 1) with { Label = "middle principal value" },
            Principal("minor", 0) with { Label = "smallest principal value" },
        ];

        Quantity Entry(string name, Func<SymmetricTensor3D, double> of) => Measurements.TensorEntry(
            name, of(cell.Tensor), range is var (lower, upper) ? (of(lower), of(upper)) : null);

        Quantity Principal(string name, int rank) => Measurements.TensorEntry(
            name, principal[rank], range is var (lower, upper) ? PrincipalRange(lower, upper, rank) : null);
    }

    /// <summary>In rising order. Rounding must not make one negative.</summary>
    private static double[] PrincipalValues(SymmetricTensor3D t)
    {
        double[,] entries = { { t.XX, t.XY, t.XZ }, { t.XY, t.YY, t.YZ }, { t.XZ, t.YZ, t.ZZ } };
        var values = Matrix<double>.Build.DenseOfArray(entries).Evd(Symmetricity.Symmetric).EigenValues;
        return [.. values.Select(value => Math.Max(value.Real, 0)).Order()];
    }

    /// <summary>
    /// A principal value rises with the diagonal and, by Weyl's inequality, the other entries move it by no more than
    /// the norm of their change.
    /// </summary>
    private static (double, double) PrincipalRange(SymmetricTensor3D lower, SymmetricTensor3D upper, int rank)
    {
        Point3 low = new(lower.XY, lower.XZ, lower.YZ);
        Point3 high = new(upper.XY, upper.XZ, upper.YZ);
        Point3 middle = low.Towards(high, 0.5);
        double shift = Math.Sqrt(2) * (high - middle).Length;
        return (Math.Max(Value(lower) - shift, 0), Value(upper) + shift);

        double Value(SymmetricTensor3D diagonal) =>
            PrincipalValues(diagonal with { XY = middle.X, XZ = middle.Y, YZ = middle.Z })[rank];
    }

    /// <summary>Only uniform, isotropic materials in perfect contact, and insulated holes, have them here.</summary>
    private Bounds FindBounds()
    {
        ProblemStatement problem = cell.X.Problem;
        IReadOnlyList<Region> regions = Fields[0].Regions;
        double[] betas = [.. regions.Select(each => each.IsHole ? 0 : constants.Scalar(each.Index) ?? double.NaN)];
        bool floats = problem.Conditions.Any(condition => condition.Kind == ConditionKind.Floating);
        if (floats || problem.InterfaceRoles.Count > 0 || betas.Any(double.IsNaN))
        {
            return new([], null);
        }

        double whole = regions.Sum(region => region.Measure);
        double[] shares = [.. regions.Select(region => region.Measure / whole)];
        double harmonic = 1 / shares.Zip(betas, (share, beta) => share / beta).Sum();
        double arithmetic = shares.Zip(betas, (share, beta) => share * beta).Sum();
        TwoPhases? phases = betas is [> 0 and var first, > 0 and var second]
            ? new(regions[0].Name, shares[0], first, second, Dimension: 3)
            : null;
        return new([.. Enumerable.Repeat((harmonic, arithmetic), 3)], phases);
    }
}
