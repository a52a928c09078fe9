using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Results;

/// <summary>A solution in the plane as files and pictures see it, with nothing of how it was found.</summary>
internal interface IField
{
    Box Bounds { get; }

    /// <summary>The triangles of the mesh.</summary>
    int ElementCount { get; }

    /// <summary>How many materials and holes the problem declares.</summary>
    int MaterialCount { get; }

    /// <summary>Whether there is an exact solution to compare with.</summary>
    bool HasErrors { get; }

    /// <summary>Runs a task on fixed ranges of own elements, in parallel, and gives the results in order.</summary>
    T[] ForRanges<T>(Func<int, int, T> task);

    /// <summary>Hands over each piece of a range of elements as straight triangles, with or without values.</summary>
    void Tessellate(Range elements, bool withValues, Action<FieldPatch> visit);

    FieldRaster Raster(Box window, int width, int height);

    /// <summary>The lines between materials, each once.</summary>
    IEnumerable<Segment> Interfaces();

    /// <summary>The walls and the outlines of holes.</summary>
    IEnumerable<Segment> Boundaries();

    /// <summary>One named wall, or the outline of one hole.</summary>
    IEnumerable<Segment> Boundary(string name);

    /// <summary>The mean of |β∇u| over each material that takes up any of the mesh.</summary>
    IReadOnlyDictionary<int, double> MeanFluxes();

    CoefficientMeans MeanCoefficients();
}

/// <summary>One piece of a solution as straight triangles with points of their own. A reusable buffer.</summary>
internal sealed class FieldPatch
{
    public int Material { get; set; }

    public List<Point> Points { get; } = [];

    /// <summary>Counter-clockwise, as indices into <see cref="Points"/>.</summary>
    public List<Triple> Triangles { get; } = [];

    /// <summary>At each point u, −β∇u and, with an exact solution, u less that.</summary>
    public List<(double Value, Point Flux, double Error)> Samples { get; } = [];
}

/// <summary>The means of β over a periodic cell, which bound its effective value.</summary>
/// <param name="Harmonic">Under a uniform flux, with any contact resistance in series. Zero if there is a hole.</param>
/// <param name="Arithmetic">Under a uniform gradient. Infinite if a hole is a conductor.</param>
/// <param name="Sides">β of the Minus and Plus sides, if both are uniform, isotropic and in perfect contact.</param>
internal sealed record CoefficientMeans(
    SymmetricTensor Harmonic, SymmetricTensor Arithmetic, (double Minus, double Plus)? Sides);
