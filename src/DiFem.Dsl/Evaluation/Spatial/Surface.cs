namespace DiFem.Evaluation.Spatial;

/// <summary>A place where a condition holds: a wall of the box, or the whole surface of a hole.</summary>
/// <param name="Code">The six walls come first, two for each axis, and then one code for each material.</param>
internal readonly record struct Surface(int Code)
{
    public const int WallCount = 6;

    public static IReadOnlyList<string> WallNames { get; } =
        [Boundary.XMin, Boundary.XMax, Boundary.YMin, Boundary.YMax, Boundary.ZMin, Boundary.ZMax];

    public static IEnumerable<Surface> Walls => Enumerable.Range(0, WallCount).Select(code => new Surface(code));

    public bool IsHole => Code >= WallCount;

    /// <summary>For a hole, its index among the materials.</summary>
    public int Material => Code - WallCount;

    /// <summary>For a wall, the axis that it is normal to.</summary>
    public int Axis => Code / 2;

    /// <summary>For a wall, whether it is at the greater end of its axis.</summary>
    public bool IsHigh => Code % 2 == 1;

    /// <summary>For a wall, its outward normal.</summary>
    public Point3 Normal => Point3.Along(Axis, IsHigh ? 1 : -1);

    public static Surface Wall(int axis, bool isHigh) => new(2 * axis + (isHigh ? 1 : 0));

    public static Surface Hole(int material) => new(WallCount + material);
}
