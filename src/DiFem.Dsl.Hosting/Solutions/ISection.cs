using DiFem.Geometry;

namespace DiFem.Hosting.Solutions;

/// <summary>A plane of a solution, to be drawn.</summary>
internal interface ISection
{
    Box Bounds { get; }

    /// <summary>The axes of space that run across the picture and up it.</summary>
    (int Across, int Up) Axes { get; }

    /// <summary>Where a slice lies, such as "z = 0.5"; null for a plane problem.</summary>
    string? Slice { get; }

    Pixels Sample(Box window, int width, int height);

    /// <summary>The lines between materials, or null if only the pixels show them.</summary>
    IEnumerable<Segment>? Interfaces();

    /// <summary>The wall or the hole's outline of a name, or with none all of them.</summary>
    IEnumerable<Segment> Boundary(string? name);
}

/// <summary>A solution at the centres of the pixels of a window, top row first.</summary>
/// <param name="Window">What the pixels fill.</param>
/// <param name="Width">The pixels in a row.</param>
/// <param name="U">NaN outside the domain and in holes.</param>
/// <param name="Flux">|β∇u|, and NaN where u is.</param>
/// <param name="Materials">The material or the hole, and negative outside the domain.</param>
internal sealed record Pixels(Box Window, int Width, double[] U, double[] Flux, int[] Materials)
{
    public int Height => U.Length / Width;

    /// <summary>−β∇u, if it lies in the plane.</summary>
    public Point[]? Directions { get; init; }

    /// <summary>The triangle of the mesh, if there is one in the plane.</summary>
    public int[]? Elements { get; init; }

    /// <summary>The point at a column and a row, which are whole numbers at the pixels' centres.</summary>
    public Point At(double column, double row) => new(
        Window.XMin + (column + 0.5) / Width * Window.Width, Window.YMax - (row + 0.5) / Height * Window.Height);
}
