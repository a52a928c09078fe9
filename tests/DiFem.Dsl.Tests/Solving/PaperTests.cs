using DiFem.Tests.Problems;
using Paper;

namespace DiFem.Tests.Solving;

public class PaperTests
{
    [Fact]
    public void The_first_three_columns_of_all_nine_tables_match_the_paper()
    {
        List<Row> rows = [.. Tables.Published().Where(row => row.Cells == 64)];
        Assert.Equal(9, rows.Count);
        Assert.All(rows, row => AssertWithin3Percent(row, Tables.Solve(row.Example, row.Beta, 64, Tables.Options), 3));
    }

    [Fact]
    public void All_four_columns_match_the_prototype()
    {
        static Solution Solve(Row row) => row.Example == 1
            ? new HeldWave { Beta = row.Beta }.Solve(64, Tables.Options)
            : Tables.Solve(row.Example, row.Beta, 64, Tables.Options);
        using Stream table = typeof(PaperTests).Assembly.GetManifestResourceStream("prototype-errors.csv")!;
        IReadOnlyList<Row> rows = Tables.Read(table);
        Assert.Equal(13, rows.Count);
        Assert.All(rows, row => AssertWithin3Percent(row, Solve(row), 4));
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-1)]
    [InlineData(10)]
    [InlineData(1e3)]
    public void Example_1_converges_at_the_papers_rates(double beta)
    {
        double[] coarse = Tables.Columns(Tables.Solve(1, beta, 64, Tables.Options).Errors());
        double[] fine = Tables.Columns(Tables.Solve(1, beta, 128, Tables.Options).Errors());
        int[] rates = [1, 2, 1, 1];
        Assert.All(rates, (rate, k) => Assert.InRange(Math.Log2(coarse[k] / fine[k]), rate - 0.05, rate + 0.7));
    }

    public static IEnumerable<object[]> HighOrderCases() =>
        from example in new[] { 0, 1, 2, 3 }
        from order in new[] { 2, 3, 4 }
        from beta in new[] { 1e-3, 1, 1e3 }
        select new object[] { example, order, beta };

    [Theory]
    [MemberData(nameof(HighOrderCases))]
    public void High_orders_converge_at_the_optimal_rate_on_both_sides(int example, int order, double beta)
    {
        SolveOptions options = new() { Order = order, Tolerance = 1e-13 };
        Solution Solve(int cells) => example == 0
            ? new Cylinder { Inner = beta }.Solve(cells, options)
            : Tables.Solve(example, beta, cells, options);

        int cells = order == 2 ? 48 : 32;
        SolutionErrors coarse = Solve(cells).Errors(), fine = Solve(2 * cells).Errors();
        foreach (var side in new Func<SolutionErrors, ErrorNorms>[] { e => e.Minus, e => e.Plus })
        {
            double gradientRate = Cases.Rate(coarse, fine, e => side(e).Gradient);
            double valueRate = Cases.Rate(coarse, fine, e => side(e).L2);

            // Some of these solutions are polynomials that the elements hold exactly.
            bool exactGradient = side(fine).Gradient < 1e-9 * fine.Total.ExactGradient;
            bool exactValue = side(fine).L2 < 1e-11 * fine.Total.ExactL2;
            Assert.True(exactGradient || gradientRate > order - 0.35, $"{coarse} {fine}");
            Assert.True(exactValue || valueRate > order + 0.6, $"{coarse} {fine}");
        }
    }

    [Fact]
    public void Order_4_reaches_ten_digits_on_example_2() =>
        Assert.InRange(new Circle().Solve(64, new() { Order = 4 }).Errors().Total.RelativeL2, 0, 1e-10);

    private static void AssertWithin3Percent(Row row, Solution solution, int columns)
    {
        double[] errors = Tables.Columns(solution.Errors())[..columns];
        Assert.All(errors, (error, k) => Assert.InRange(error / row.Errors[k], 0.97, 1.03));
    }
}

/// <summary>Example 1 with Dirichlet data all round.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class HeldWave
{
    [Coefficient(Side.Minus)] public double Beta { get; init; } = 10;
    [Coefficient(Side.Plus)] const double Below = 1;
    [LevelSet] double Phi(double x, double y) => 0.5 + 0.2 * Math.Sin(Math.PI * x) - y;
    [Exact(Side.Minus)] double Upper(double x, double y) => Math.Cos(Math.PI * x) * Math.Cos(Math.PI * y) * Phi(x, y);
    [Exact(Side.Plus)] double Lower(double x, double y) => Beta * Upper(x, y);
}
