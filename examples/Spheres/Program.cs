using System.Globalization;
using DiFem;

// The conductivity of a simple cubic array of spheres, beside its value by multipoles.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
(double Fraction, double Contrast, double Multipoles)[] arrays = [(0.3, 10, 1.887740), (0.45, 1000, 4.05954)];
foreach ((double fraction, double contrast, double multipoles) in arrays)
{
    Console.WriteLine($"Spheres of β = {contrast} that fill {fraction} of the cell: {multipoles:F6} by multipoles");
    Console.WriteLine(" cells       ours    error");
    foreach (int cells in (int[])[8, 16, 32, 64])
    {
        double ours = new SphereArray { Fraction = fraction, Contrast = contrast }.Homogenize(cells).Tensor.XX;
        Console.WriteLine($"{cells,6} {ours,10:F6} {100 * (ours / multipoles - 1),7:F3}%");
    }

    Console.WriteLine();
}

/// <summary>One cell of the array.</summary>
[InterfaceProblem, Domain(0, 1, 0, 1, 0, 1)]
internal sealed partial class SphereArray
{
    public double Fraction { get; init; }

    [Coefficient] const double Matrix = 1;
    [Coefficient(nameof(Sphere))] public double Contrast { get; init; }
    [Material] Solid Sphere => Solid.Sphere(0.5, 0.5, 0.5, Math.Cbrt(3 * Fraction / (4 * Math.PI)));
}
