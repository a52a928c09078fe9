using DiFem.Hosting.Running;

namespace DiFem.Hosting.Solutions;

/// <summary>A periodic cell in the plane.</summary>
internal sealed class PlanarCell(Homogenization cell) : ICell
{
    public IReadOnlyList<ISolved> Fields { get; } = [new PlanarSolved(cell.X), new PlanarSolved(cell.Y)];

    public Bounds Bounds => field ??= FindBounds();

    public IEnumerable<Quantity> Tensor(bool ranged, CancellationToken cancellation)
    {
        SymmetricTensor[] corners = ranged ? Corners(cell.X.Bounds.Tensor(cancellation)) : [];
        return
        [
            Entry("xx", of => of.XX),
            Entry("xy", of => of.XY),
            Entry("yy", of => of.YY),
            Entry("mean", of => of.Mean),
            Entry("major", of => of.Norm) with { Label = "larger principal value" },
            Entry("minor", Minor) with { Label = "smaller principal value" },
        ];

        Quantity Entry(string name, Func<SymmetricTensor, double> of) =>
            Measurements.TensorEntry(name, of(cell.Tensor), ranged ? (corners.Min(of), corners.Max(of)) : null);
    }

    /// <summary>Each result is monotone in the diagonal and in the size of xy, so its extremes are at these.</summary>
    private static SymmetricTensor[] Corners((SymmetricTensor Lower, SymmetricTensor Upper) range) =>
    [
        .. from diagonal in (SymmetricTensor[])[range.Lower, range.Upper]
           from xy in (double[])[range.Lower.XY, Math.Clamp(0, range.Lower.XY, range.Upper.XY), range.Upper.XY]
           select diagonal with { XY = xy },
    ];

    private static double Minor(SymmetricTensor of) =>
        of.Norm > 0 ? Math.Max(of.XX / of.Norm * of.YY - of.XY / of.Norm * of.XY, 0) : 0;

    private Bounds FindBounds()
    {
        (SymmetricTensor harmonic, SymmetricTensor arithmetic, var sides) = cell.X.Field.MeanCoefficients();
        TwoPhases? phases = sides is var (minus, plus)
            ? new(nameof(Side.Minus), cell.MinusFraction, minus, plus, Dimension: 2)
            : null;
        return new([(harmonic.XX, arithmetic.XX), (harmonic.YY, arithmetic.YY)], phases);
    }
}
