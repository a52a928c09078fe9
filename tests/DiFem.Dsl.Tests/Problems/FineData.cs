using static System.Math;

namespace DiFem.Tests.Problems;

/// <summary>Data of unit total that can be made narrower than a cell, one kind at a time.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class FineData
{
    public double At { get; init; } = 0.6037;
    public double Heater { get; init; }
    public double Electrode { get; init; }
    public double Spot { get; init; }
    public double Slab { get; init; }
    public double Waves { get; init; }

    [Coefficient] double Beta(double x, double y) => Abs(x - At) < Slab / 2 ? 1e-3 : 1 + 0.1 * Sin(Waves * y);

    [Source]
    double Heat(double x, double y) => Spot > 0
        ? Exp(-((x - At) * (x - At) + (y - At) * (y - At)) / (2 * Spot * Spot)) / (2 * PI * Spot * Spot)
        : Sin(Waves * x) * Cos(Waves * y);

    [Neumann(Boundary.Left)] double Inflow(double x, double y) => Abs(y - At) < Heater / 2 ? 1 / Heater : 0;
    [Dirichlet(Boundary.Right)] double Wall(double x, double y) => Abs(y - At) < Electrode / 2 ? 301 : 300;
    [Neumann(Boundary.Top, Boundary.Bottom)] const double Insulated = 0;
}
