// ISO 10211, case 2: the standard test of a thermal-bridge program. The grid ignores every edge in it.
using System.Globalization;
using DiFem;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Solution t = new Roof().Solve(cells: 128);

// The standard's points, in millimetres, and their temperatures. It allows 0.1 K, and 0.1 W/m on the heat flow.
(double X, double Y, double Published)[] points =
[
    (0, 47.5, 7.1), (500, 47.5, 0.8), (0, 41.5, 7.9), (15, 41.5, 6.3), (500, 41.5, 0.8),
    (0, 36.5, 16.4), (15, 36.5, 16.3), (0, 0, 16.8), (500, 0, 18.3),
];

Console.WriteLine($"{"x, mm",8}{"y, mm",8}{"ours, °C",12}{"ISO 10211",12}");
foreach ((double x, double y, double published) in points)
{
    Console.WriteLine($"{x,8}{y,8}{t.Value(x / 1000, y / 1000),12:F2}{published,12:F1}");
}

Console.WriteLine($"{"heat flow, W/m",16}{t.BoundaryFlux(Boundary.Top),12:F2}{9.5,12:F1}");
Console.WriteLine($"The coldest point of the ceiling is at {t.Over(Boundary.Bottom).Min:F1} °C.");
