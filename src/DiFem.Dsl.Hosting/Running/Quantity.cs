using System.Globalization;

namespace DiFem.Hosting.Running;

/// <summary>Quantities that belong together, with the name that programs see and the title that people do.</summary>
internal sealed record Group(string Key, string Title)
{
    public static readonly Group
        Tensor = new("tensor", "Effective coefficient"),
        Wiener = new("wiener", "Wiener bounds"),
        HashinShtrikman = new("hashinShtrikman", "Hashin-Shtrikman bounds on the mean"),
        BoundaryFlux = new("boundaryFlux", "Outward flux through the boundary"),
        Errors = new("errors", "Error against the exact solution"),
        Measures = new("measures", "Measures"),
        Fraction = new("fraction", "Share of the cell"),
        Area = new("area", "Area, or volume if axisymmetric"),
        Solve = new("solve", "Solve");
}

/// <summary>One number of a result. Every format is made from these, so they all agree.</summary>
/// <param name="Group">What it belongs with.</param>
/// <param name="Name">Its name for programs.</param>
/// <param name="Label">Its name for people, under the group's title.</param>
/// <param name="Value">The number.</param>
/// <param name="Heading">Its column in a table of several solves; null leaves it out.</param>
/// <param name="Format">How it is rounded for people.</param>
internal sealed record Quantity(
    Group Group, string Name, string Label, double Value, string? Heading = null, string Format = "g7")
{
    public string Key => $"{Group.Key}.{Name}";

    // Adding zero turns −0 into 0.
    public string Text => double.IsNaN(Value) ? "-" : (Value + 0.0).ToString(Format, CultureInfo.InvariantCulture);
}
