using DiFem.LinearAlgebra;
using static DiFem.Tests.LinearAlgebra.ReferenceIteration;

namespace DiFem.Tests.LinearAlgebra;

/// <summary>The check that both multigrids must pass.</summary>
internal static class Convergence
{
    /// <summary>
    /// Conjugate gradients recover a known smooth solution, in the energy norm, within so many iterations.
    /// </summary>
    public static void AssertSolves(Network network, IPreconditioner preconditioner, int iterations)
    {
        SparseMatrix matrix = network.ToMatrix();
        double extent = 1 + network.Nodes.Max(p => p.Length);
        double Wave(Point p) => 1 + Math.Sin(9 * p.X / extent) * Math.Cos(7 * p.Y / extent);
        double[] expected = [.. network.Nodes.Select(Wave)];
        double[] load = Multiply(matrix, expected);
        (double[] actual, int taken) = Solve(matrix, preconditioner, load);
        double[] error = [.. expected.Zip(actual, (a, b) => a - b)];

        Assert.InRange(Math.Sqrt(Dot(error, Multiply(matrix, error)) / Dot(expected, load)), 0, 1e-8);
        Assert.InRange(taken, 1, iterations);

        // That load is almost all inside any stiff islands. This one also makes them float to their level.
        Assert.InRange(Solve(matrix, preconditioner, Load(matrix)).Iterations, 1, iterations);
    }
}
