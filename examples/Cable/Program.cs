// The impedance of two transmission lines in air, whose conductors are holes. At one volt the flux is the charge.
using System.Globalization;
using DiFem;

const double ImpedanceOfSpace = 376.730313;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
double coaxial = ImpedanceOfSpace * Math.Log(Coaxial.Outer / Coaxial.Inner) / Math.Tau;

Console.WriteLine($"{"line",-12}{"cells",6}{"order",6}{"ours, ohm",14}{"published",14}");
Print("coaxial", 64, 1, new Coaxial().Solve(64), coaxial);
Print("coaxial", 64, 3, new Coaxial().Solve(64, new() { Order = 3 }), coaxial);
Print("stripline", 1024, 1, new Stripline().Solve(1024), 49.989);

static void Print(string line, int cells, int order, Solution potential, double published)
{
    double capacitance = -potential.BoundaryFlux("Live");
    Console.WriteLine($"{line,-12}{cells,6}{order,6}{ImpedanceOfSpace / capacitance,14:F5}{published,14:F5}");
}
