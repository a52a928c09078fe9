using System.Globalization;
using DiFem;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Console.WriteLine("contact resistance   rod centre   drop across contact   heat out through the wall");
foreach (double resistance in (double[])[0, 1e-4, 1e-3])
{
    var block = new CooledRod { Contact = resistance };
    Solution t = block.Solve(cells: 96, new() { Order = 2 });
    double drop = t.Value(block.Radius, 0, Side.Minus) - t.Value(block.Radius, 0, Side.Plus);
    double centre = t.Value(0, 0);
    double heatOut = t.BoundaryFlux(Boundary.Top);
    Console.WriteLine($"{resistance,12:0.0e+0} m2K/W {centre,10:F2} C {drop,19:F2} K {heatOut,23:F3} W/m");
}

/// <summary>
/// A heated copper rod, loosely set in a steel block that is insulated but for a water-cooled top. SI units, in
/// Celsius.
/// </summary>
[InterfaceProblem, Domain(-0.03, 0.03, -0.02, 0.02)]
public partial class CooledRod
{
    public double Radius { get; init; } = 0.008;

    /// <summary>The heat that the rod gives off, in watts per metre of its length.</summary>
    public double Power { get; init; } = 1000;

    [LevelSet] double Rod(double x, double y) => double.Hypot(x, y) - Radius;

    [Coefficient(Side.Minus)] const double Copper = 400;
    [Coefficient(Side.Plus)] const double Steel = 45;

    [Source(Side.Minus)] double Heating => Power / (Math.PI * Radius * Radius);
    [Source(Side.Plus)] const double None = 0;

    [ContactResistance] public double Contact { get; init; }

    [Robin(Boundary.Top, Transfer = 2000)] const double Water = 20;
}
