using System.ComponentModel;
using DiFem;
using DiFem.Imaging;

/// <summary>Two materials in a cell, from an image or a list of fibres.</summary>
[InterfaceProblem]
public partial class Microstructure
{
    [Description("An image, or a .csv, .tsv, .txt or .dat list of x, y and radius; null generates fibres")]
    public string? File { get; init; }

    [Description("The cell runs from 0 to this along x")]
    public double Width { get; init; } = 1;

    [Description("The cell runs from 0 to this along y")]
    public double Height { get; init; } = 1;

    [Description("The grey that parts dark from light, from 0 to 1; null finds it")]
    public double? Threshold { get; init; }

    [Coefficient(Side.Minus), Description("The conductivity of the fibres, or of what is dark")]
    public double Inclusion { get; init; } = 10;

    [Coefficient(Side.Plus), Description("The conductivity of the rest")]
    public double Matrix { get; init; } = 1;

    [ContactResistance, Description("The contact resistance between the two")]
    public double Contact { get; init; }

    [Domain] Box Cell => new(0, Width, 0, Height);

    [LevelSet]
    LevelSetField Phases => File switch
    {
        null => LevelSetField.FromCircles(Fibres.Scatter(Width, Height)),
        _ when IsList(File) => LevelSetField.ReadCircles(File),
        _ => ImageLevelSet.Read(File, Cell, Threshold),
    };

    static bool IsList(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".dat";
}
