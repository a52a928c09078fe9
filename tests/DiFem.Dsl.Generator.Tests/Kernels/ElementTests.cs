using static DiFem.Generator.Tests.Harness.Table;

namespace DiFem.Generator.Tests.Kernels;

/// <summary>Each element kernel against its definition, summed point by point in plain C#.</summary>
public class ElementTests
{
    private static readonly IPlainProblem[] Problems = [new Circle(), new Graded(), new Layered(), new Delegated()];

    public static IEnumerable<object[]> Cases =>
        Problems.SelectMany((_, index) => new object[][] { [index, Side.Minus], [index, Side.Plus] });

    [Theory, MemberData(nameof(Cases))]
    public void Primal_elements_are_the_stiffness_and_load(int index, Side side) => Check(
        On(Problems[index].Kernels().PrimalElements, side), [], row =>
            Primal(Problems[index], side, row, [new(0, 0), new(1, 0), new(0, 1)]));

    [Theory, MemberData(nameof(Cases))]
    public void Cut_primal_elements_cover_the_given_part(int index, Side side)
    {
        var kernel = On(Problems[index].Kernels().CutPrimalElements, side);
        Check(kernel, [0.3, 0, 1, 0, 0, 1, 0, 0.6],
            row => Primal(Problems[index], side, row, [new(0.3, 0), new(1, 0), new(0, 1), new(0, 0.6)]));
        Check(kernel, [0, 0, 0.3, 0, 0, 0.6, 0, 0.6],
            row => Primal(Problems[index], side, row, [new(0, 0), new(0.3, 0), new(0, 0.6), new(0, 0.6)]));
    }

    [Theory, MemberData(nameof(Cases))]
    public void Mixed_elements_are_the_mass_matrix_and_load(int index, Side side) => Check(
        On(Problems[index].Kernels().MixedElements, side), [], row => Mixed(Problems[index], side, row));

    [Theory, MemberData(nameof(Cases))]
    public void Cut_mixed_elements_cover_a_quadrilateral(int index, Side side) => Check(
        On(Problems[index].Kernels().CutMixedElements, side), [-0.3, 0.2], row => Mixed(Problems[index], side, row));

    [Theory, MemberData(nameof(Cases))]
    public void A_repeated_corner_gives_the_integrals_of_the_triangle(int index, Side side)
    {
        var kernels = Problems[index].Kernels();
        double[] triangle = [0.1, 0.2, 0.5, 0.1, 0.2, 0.4];
        double[] whole = Row(On(kernels.MixedElements, side), 8, triangle);
        double[] cut = Row(On(kernels.CutMixedElements, side), 8, [.. triangle, 0.2, 0.4]);
        AssertClose(whole[..7], cut[..7], floor: 1e-3);
    }

    [Theory, MemberData(nameof(Cases))]
    public void Source_moments_follow_the_table(int index, Side side)
    {
        double[] table = [0.2, 0.3, 0.25, -1, 0.5, 0.1, 0.75, 2];
        var kernels = Problems[index].Kernels();
        Check((input, output) => kernels.SourceMoments((int)side, table, 2, input, output), [], row =>
        {
            Point origin = new(row[0], row[1]), a = new(row[2], row[3]), b = new(row[4], row[5]);
            double Term(int at)
            {
                var (x, y) = origin + table[at] * a + table[at + 1] * b;
                return a.Cross(b) / 2 * Problems[index].F(side, x, y);
            }

            return [0.25 * Term(0) + 0.75 * Term(4), -Term(0) + 2 * Term(4)];
        });
    }

    [Fact]
    public void Errors_of_a_quadratic_are_exact()
    {
        // On the unit triangle at (0, 0), u = xy and uh = 1 + 2x + xy + y², so u − uh = −(1 + 2x + y²).
        // ∫xⁱyʲ = i! j! / (i + j + 2)!.
        const double Error = 0.5 + 4.0 / 12 + 1.0 / 30 + 4.0 / 6 + 2.0 / 12 + 4.0 / 60;
        double[] expected = [Error, 2 + 4.0 / 12, 1.0 / 180, 2.0 / 12, 1.0 / 180 - 6.0 / 24 + 4.5];
        var kernel = On(new Graded().Kernels().ElementErrors, Side.Plus);
        Assert.All(BothPaths(kernel, 5, 0, 0, 1, 0, 0, 1, 1, 2, 0, 0, 1, 2, 3), row => AssertClose(expected, row));
    }

    [Theory, InlineData(1e150, 1e-9), InlineData(1e-150, 1e9), InlineData(1e290, 1), InlineData(1e-290, 1)]
    public void Uniform_coefficients_survive_extreme_scales(double scale, double length)
    {
        var unit = new Layered().Kernels();
        var scaled = new Layered { Conductivity = new(3 * scale, -scale, 2 * scale) }.Kernels();
        double[] shape = [0, 0, 1, 0.25, 0.5, 1];
        double[] sized = [.. shape.Select(value => value * length)];
        double[] stiffness = Row(On(unit.PrimalElements, Side.Minus), 7, shape)[..3];
        double[] mass = Row(On(unit.MixedElements, Side.Minus), 8, shape)[..3];
        AssertClose(
            [.. stiffness.Select(entry => entry * scale)],
            Row(On(scaled.PrimalElements, Side.Minus), 7, sized)[..3]);
        AssertClose(
            [.. mass.Select(entry => entry / scale * length * length)],
            Row(On(scaled.MixedElements, Side.Minus), 8, sized)[..3]);
    }

    [Theory]
    [InlineData(1, 2, 1), InlineData(-1, 0, -1), InlineData(0, 0, 1), InlineData(1, 1, 1), InlineData(1, double.NaN, 1)]
    public void Least_is_not_positive_for_a_tensor_that_is_not_definite(double xx, double xy, double yy)
    {
        var kernels = new Layered { Conductivity = new(xx, xy, yy) }.Kernels();
        Assert.False(Row(On(kernels.PrimalElements, Side.Plus), 7, 0, 0, 1, 0, 0, 1)[6] > 0);
        Assert.False(Row(On(kernels.MixedElements, Side.Plus), 8, 0, 0, 1, 0, 0, 1)[7] > 0);
    }

    /// <summary>Eleven elements, so that both the vector loop and its tail run.</summary>
    private static void Check(Kernel kernel, double[] more, Func<double[], double[]> definition)
    {
        var random = new Random(1);
        double Near(double centre, double spread) => centre + spread * (2 * random.NextDouble() - 1);
        double[] Element() => [Near(0, 1), Near(0, 1), Near(0.5, 0.1), Near(0, 0.1), Near(0.2, 0.1), Near(0.5, 0.1)];
        double[][] rows = [.. Enumerable.Range(0, 11).Select(_ => Element().Concat(more).ToArray())];
        Assert.All(rows.Zip(Rows(kernel, definition(rows[0]).Length, rows)),
            pair => AssertClose(definition(pair.First), pair.Second, floor: 0.1));
    }

    private static List<(Point At, double Weight)> Rule(Point[] corners) =>
    [
        .. from t in Enumerable.Range(1, corners.Length - 2)
           let triangle = new[] { corners[0], corners[t], corners[t + 1] }
           from q in Enumerable.Range(0, 3)
           select ((4 * triangle[q] + triangle[(q + 1) % 3] + triangle[(q + 2) % 3]) / 6,
               (triangle[1] - triangle[0]).Cross(triangle[2] - triangle[0]) / 6),
    ];

    private static double Least(IEnumerable<SymmetricTensor> betas) =>
        betas.Min(beta => Math.Min(beta.XX, beta.YY - beta.XY * beta.XY / beta.XX));

    private static double[] Primal(IPlainProblem problem, Side side, double[] row, Point[] part)
    {
        Point origin = new(row[0], row[1]), a = new(row[2], row[3]), b = new(row[4], row[5]);
        double det = a.Cross(b);
        Point[] slopes = [(a.Normal - b.Normal) / det, b.Normal / det, -a.Normal / det];
        var samples =
            from point in Rule(part)
            let place = origin + point.At.X * a + point.At.Y * b
            let beta = problem.Beta(side, place.X, place.Y)
            select (point.At, Weight: point.Weight * det, Beta: beta, F: problem.F(side, place.X, place.Y));
        double Stiffness(int i, int j) =>
            samples.Sum(sample => sample.Weight * sample.Beta.Times(slopes[i]).Dot(slopes[j]));
        double Load(Func<Point, double> shape) => samples.Sum(sample => sample.Weight * sample.F * shape(sample.At));
        return
        [
            Stiffness(0, 1), Stiffness(0, 2), Stiffness(1, 2),
            Load(p => 1 - p.X - p.Y), Load(p => p.X), Load(p => p.Y),
            Least(samples.Select(sample => sample.Beta)),
        ];
    }

    private static double[] Mixed(IPlainProblem problem, Side side, double[] row)
    {
        var rule = Rule([new(0, 0), .. row.Chunk(2).Skip(1).Select(corner => new Point(corner[0], corner[1]))]);
        double area = rule.Sum(point => point.Weight);
        var centroid = rule.Aggregate(default(Point), (sum, point) => sum + point.Weight * point.At) / area;
        SymmetricTensor Beta(Point at) => problem.Beta(side, row[0] + at.X, row[1] + at.Y);
        double Mass(Func<SymmetricTensor, Point, double> entry) =>
            rule.Sum(point => point.Weight * entry(Beta(point.At).Inverse(), point.At - centroid));
        return
        [
            Mass((k, _) => k.XX), Mass((k, _) => k.XY), Mass((k, _) => k.YY),
            Mass((k, d) => k.Times(d).X), Mass((k, d) => k.Times(d).Y), Mass((k, d) => k.Times(d).Dot(d)),
            rule.Sum(point => point.Weight * problem.F(side, row[0] + point.At.X, row[1] + point.At.Y)),
            Least(rule.Select(point => Beta(point.At))),
        ];
    }
}
