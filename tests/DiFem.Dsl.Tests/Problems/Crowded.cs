namespace DiFem.Tests.Problems;

/// <summary>Many shapes chosen at run time, between two electrodes.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Crowd
{
    [Materials] public required MaterialMap Map { get; init; }

    [Coefficient] public double Matrix { get; init; } = 1;
    [Dirichlet(Boundary.Left)] const double High = 1;
    [Dirichlet(Boundary.Right)] const double Low = 0;
    [Neumann(Boundary.Top, Boundary.Bottom)] const double Insulated = 0;

    /// <summary>Twenty-five discs, each in a coat of the given thickness.</summary>
    public static Crowd Coatings(double core, double coat, double matrix, double thickness)
    {
        Random random = new(1);
        (double X, double Y)[] centres =
        [
            .. Enumerable.Range(0, 25).Select(k => (Jitter(0.1 + 0.2 * (k % 5)), Jitter(0.1 + 0.2 * (k / 5)))),
        ];
        LevelSetField Discs(double radius) => LevelSetField.FromCircles(centres.Select(c => (c.X, c.Y, radius)));
        double Jitter(double centre) => centre + 0.04 * (random.NextDouble() - 0.5);
        return new()
        {
            Map = MaterialMap.FromShapes([("Coat", Discs(0.06 + thickness), coat), ("Core", Discs(0.06), core)]),
            Matrix = matrix,
        };
    }

    /// <summary>Forty rods at random places and angles, which may cross.</summary>
    public static Crowd Rods(double beta, double thickness)
    {
        Random random = new(2);
        return new() { Map = MaterialMap.FromShapes([.. Enumerable.Range(0, 40).Select(_ => ("Rods", Rod(), beta))]) };

        LevelSetField Rod()
        {
            (double x, double y) = (0.1 + 0.8 * random.NextDouble(), 0.1 + 0.8 * random.NextDouble());
            (double sin, double cos) = double.SinCosPi(random.NextDouble());
            (double, double) Corner(double along, double across) =>
                (x + along * cos - across * sin, y + along * sin + across * cos);
            return Shape.Polygon(
                [Corner(-0.09, 0), Corner(0.09, 0), Corner(0.09, thickness), Corner(-0.09, thickness)]);
        }
    }

    /// <summary>A square lattice of discs.</summary>
    public static Crowd Lattice(int perSide, double beta)
    {
        IEnumerable<(double, double, double)> discs = Enumerable.Range(0, perSide * perSide)
            .Select(k => ((k % perSide + 0.5) / perSide, (k / perSide + 0.5) / perSide, 0.35 / perSide));
        return new() { Map = MaterialMap.FromShapes([("Discs", LevelSetField.FromCircles(discs), beta)]) };
    }
}
