namespace WebApp;

/// <summary>The body of a request.</summary>
internal sealed record Question(double X, double Y, double Radius, double Contrast, int Cells)
{
    /// <summary>What is wrong with it, if anything.</summary>
    public string? Fault(Limits limits) =>
        Outside("x", X, 0, 1) ?? Outside("y", Y, 0, 1) ?? Outside("radius", Radius, 0.001, 0.5)
        ?? Outside("contrast", Contrast, 1e-6, 1e6) ?? Outside("cells", Cells, 4, limits.MaxCells);

    public Plate ToPlate() => new() { X = X, Y = Y, Radius = Radius, Contrast = Contrast };

    private static string? Outside(string name, double value, double least, double most) =>
        value >= least && value <= most ? null : $"{name} is {value}; it must be from {least} to {most}.";
}
