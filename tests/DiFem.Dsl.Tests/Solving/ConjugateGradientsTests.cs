using DiFem.Execution;
using DiFem.LinearAlgebra;

namespace DiFem.Tests.Solving;

public class ConjugateGradientsTests
{
    private const int Size = 40;

    // A chain of unit conductances, grounded at its start. A unit flow into its end gives node k the value k + 1.
    private static readonly double[] Exact = [.. Enumerable.Range(1, Size).Select(k => (double)k)];

    [Fact]
    public void One_solver_takes_many_loads_and_leaves_them_alone()
    {
        using SolveContext context = new();
        ConjugateGradients solver = Chain(context);
        foreach (double flow in (double[])[1, 0, -3])
        {
            double[] load = Load(flow);
            double[] x = [.. Enumerable.Repeat(double.NaN, Size)];

            Assert.True(solver.Solve(load, x, new(1e-12)).Converged);
            Assert.Equal(Load(flow), load);
            Assert.Equal(Exact.Select(value => flow * value), x, (a, b) => Math.Abs(a - b) < 1e-9);
        }
    }

    [Fact]
    public void A_guess_that_is_wrong_in_one_mode_needs_one_iteration()
    {
        using SolveContext context = new();
        double[] x = [.. Exact.Select(value => value + Math.Sin(Math.PI * value / (2 * Size + 1)))];

        Convergence result = Chain(context).Solve(Load(1), x, new(1e-10, HasGuess: true));

        Assert.Equal(1, result.Iterations);
        Assert.Equal(Exact, x, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    private static double[] Load(double flow) => [.. new double[Size - 1], flow];

    private static ConjugateGradients Chain(SolveContext context)
    {
        int[] columns = [.. Enumerable.Range(0, Size).SelectMany(k => (int[])[k - 1, k + 1])];
        int[] starts = [.. Enumerable.Range(0, Size + 1).Select(k => Math.Clamp(2 * k - 1, 0, 2 * Size - 2))];
        double[] values = [.. columns.Select(_ => -1.0)];
        SparseMatrix matrix = new(Size, starts, columns[1..^1], values, [1, .. new double[Size - 1]]);
        return new(new SparseOperator(matrix, context), new Identity(), soft: null, 2 * Size, context);
    }

    private sealed class Identity : IPreconditioner
    {
        public void Apply(double[] residual, double[] correction) => Array.Copy(residual, correction, Size);
    }
}
