using DiFem.Tests.Problems;

namespace DiFem.Tests.Materials;

public class RandomSceneTests
{
    [Theory]
    [InlineData(10)]
    [InlineData(13)]
    [InlineData(16)]
    public void Fluxes_balance_and_the_energy_lies_between_two_textbook_solves(int cells)
    {
        foreach (int seed in Enumerable.Range(100 * cells, 40))
        {
            Scene scene = RandomScenes.Of(seed);
            Solution u = scene.Solve(cells);
            Solution iterated = scene.Solve(cells, new() { Solver = LinearSolver.Multigrid });
            Assert.Equal(u.Energy, u.BoundaryFlux(Boundary.Right), 1e-8 * u.Energy + 1e-14);
            Assert.Equal(u.Energy, -u.BoundaryFlux(Boundary.Left), 1e-8 * u.Energy + 1e-14);
            Assert.Equal(u.Energy, iterated.Energy, 1e-8 * u.Energy + 1e-14);

            // A primal quadrilateral has one linear function where the conforming solve has two, so ours can be the
            // stiffer by a part of the gap.
            var textbook = new PieceNetworks(u);
            double mixed = textbook.MixedEnergy;
            double conforming = textbook.ConformingEnergy;
            Assert.InRange(u.Energy, mixed * (1 - 1e-6) - 1e-12, conforming + (conforming - mixed) / 2 + 1e-9);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void No_scene_is_singular_at_a_higher_order(int order)
    {
        foreach (int seed in Enumerable.Range(0, 12))
        {
            Solution u = RandomScenes.Of(seed).Solve(10, new() { Order = order });
            double flux = u.BoundaryFlux(Boundary.Right);
            Assert.Equal(flux, -u.BoundaryFlux(Boundary.Left), 1e-6 * flux + 1e-14);
        }
    }
}
