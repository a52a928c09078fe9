namespace DiFem.Embedding.Tests.Harness;

/// <summary>
/// By symmetry, the examples' plate with its disc at the centre is one cell of a square array of cylinders.
/// </summary>
internal static class Rayleigh
{
    /// <summary>
    /// Lord Rayleigh's series for the array's conductivity, which is good to 1e-6 up to a radius of 0.25.
    /// </summary>
    public static double Conductance(double radius, double contrast)
    {
        double fraction = Math.PI * radius * radius;
        double t = (contrast + 1) / (contrast - 1);
        return 1 + 2 * fraction / (t - fraction - 0.305827 * Math.Pow(fraction, 4) / t);
    }
}
