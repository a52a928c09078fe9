namespace DiFem.Fields.Spatial;

/// <summary>What solids tell of themselves, so that a grid can be fitted to them and checked against them.</summary>
/// <param name="domain">The box that the grid is to fill.</param>
internal sealed class Landmarks(Box3D domain)
{
    public Box3D Domain => domain;

    /// <summary>For each axis, the coordinates of the flat faces that are normal to it.</summary>
    public List<double>[] Faces { get; } = [[], [], []];

    /// <summary>A point deep inside each simple body, with the distance to its surface.</summary>
    public List<(Point3 Centre, double Radius)> Cores { get; } = [];

    public List<string> Warnings { get; } = [];
}
