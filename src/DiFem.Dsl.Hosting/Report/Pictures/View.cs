using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Report.Pictures;

/// <summary>A window of a solution, sampled once for all the pictures of it.</summary>
internal sealed class View
{
    /// <summary>The samples to a pixel of the page, for sharp screens and for print.</summary>
    public const int Density = 2;

    // A longer path would make the page grow with the mesh.
    private const int MaxPathLength = 100_000;

    public View(ISection section, Box window)
    {
        Section = section;
        Frame = Frame.Of(window, isSlice: section.Slice is not null);
        Pixels = section.Sample(window, Density * Frame.Width, Density * Frame.Height);
        Interfaces = section.Interfaces() is { } lines ? Trace(lines) : null;
        Boundaries = Trace(section.Boundary(null));
    }

    public ISection Section { get; }

    public Frame Frame { get; }

    public Pixels Pixels { get; }

    /// <summary>The path of the lines between materials, or null if only the pixels can show them.</summary>
    public string? Interfaces { get; }

    public string? Boundaries { get; }

    /// <summary>The path of some lines, or null if it would be too long.</summary>
    public string? Trace(IEnumerable<Geometry.Segment> lines) =>
        SvgPath.Of(lines, Frame) is { Length: <= MaxPathLength } path ? path : null;

    /// <summary>Whether a pixel differs from the one to its left or above it, in something that both have.</summary>
    public bool IsEdge(int[] parts, int pixel)
    {
        bool Differs(int other) => parts[other] >= 0 && parts[other] != parts[pixel];
        int width = Pixels.Width;
        return (pixel % width > 0 && Differs(pixel - 1)) || (pixel >= width && Differs(pixel - width));
    }
}
