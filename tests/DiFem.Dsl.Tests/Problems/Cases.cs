namespace DiFem.Tests.Problems;

/// <summary>The combinations of options that most tests run over.</summary>
public static class Cases
{
    public static readonly Side[] Sides = [Side.Minus, Side.Plus];
    public static readonly string[] Walls = [Boundary.Left, Boundary.Right, Boundary.Bottom, Boundary.Top];

    public static TheoryData<int> Orders => [1, 2, 3, 4];

    public static TheoryData<int, Side> OrdersAndSides
    {
        get
        {
            TheoryData<int, Side> data = [];
            for (int k = 0; k < 8; k++)
            {
                data.Add(1 + k / 2, Sides[k % 2]);
            }

            return data;
        }
    }

    /// <summary>Either side mixed, with each solver.</summary>
    public static IEnumerable<SolveOptions> EveryWay(params int[] orders) =>
        from order in orders
        from side in Sides
        from solver in new[] { LinearSolver.Cholesky, LinearSolver.Multigrid }
        select new SolveOptions { Order = order, MixedSide = side, Solver = solver };

    public static void AssertExact(Solution solution, double tolerance = 1e-8, object? context = null)
    {
        ErrorNorms total = solution.Errors().Total;
        bool exact = total.RelativeL2 < tolerance && total.RelativeGradient < 10 * tolerance;
        Assert.True(exact, $"{total} {solution.Report} {context}");
    }

    /// <summary>The rate from one solve to another on a mesh twice as fine.</summary>
    public static double Rate(SolutionErrors coarse, SolutionErrors fine, Func<SolutionErrors, double> error) =>
        Math.Log2(error(coarse) / error(fine));

    /// <summary>Points spread over the unit square, none on a grid line.</summary>
    public static IEnumerable<(double X, double Y)> Probes(int count = 200) =>
        Enumerable.Range(1, count).Select(k => (k * 0.7548776662 % 1, k * 0.5698402910 % 1));
}
