using DiFem.Tests.Problems;

namespace DiFem.Tests.Materials;

public class ThinLayerSolverTests
{
    private const int Cells = 192;

    [Theory]
    [InlineData(1e3, 1, 1e6, false)]
    [InlineData(1e6, 1, 1e3, true)]
    [InlineData(1, 1e6, 1, false)]
    public void Thin_coatings_take_few_iterations(double core, double coat, double matrix, bool general) =>
        AssertQuickAndRight(Crowd.Coatings(core, coat, matrix, 0.1 / Cells), general);

    [Theory]
    [InlineData(1e-6, false)]
    [InlineData(1e-6, true)]
    [InlineData(1e6, false)]
    public void Thin_rods_take_few_iterations(double beta, bool general) =>
        AssertQuickAndRight(Crowd.Rods(beta, 0.1 / Cells), general);

    private static void AssertQuickAndRight(Crowd crowd, bool general)
    {
        Solution u = crowd.Solve(Cells, new() { Solver = LinearSolver.Multigrid, GeneralPath = general });
        Solution direct = crowd.Solve(Cells, new() { Solver = LinearSolver.Cholesky });
        Assert.Empty(u.Report.Warnings);
        Assert.InRange(u.Report.Iterations, 1, 20);
        Assert.Equal(1, u.BoundaryFlux(Boundary.Right) / direct.BoundaryFlux(Boundary.Right), 1e-7);
    }
}
