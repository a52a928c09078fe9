namespace DiFem.Fields.Shapes;

/// <summary>A smooth curve that may pass through a triangle: the zero set of a field, or a line.</summary>
/// <param name="Field">The field, or null for a line.</param>
/// <param name="IsStraight">Whether its level set is linear, so that its values at three vertices say all.</param>
/// <param name="From">A point on the line; for the side of a polygon, its start.</param>
/// <param name="To">A second point, so that the inside is on the left; for the side of a polygon, its end.</param>
internal readonly record struct Curve(LevelSetField? Field, bool IsStraight, Point From, Point To)
{
    /// <summary>The unit normal of a line, out of its inside.</summary>
    public Point Normal { get; init; }
}

/// <summary>A part of the plane near a triangle, as an index into a <see cref="LocalOutline"/>.</summary>
internal readonly record struct Region(int Index)
{
    public static Region Empty => new(-1);

    public static Region Everywhere => new(-2);

    public bool IsConstant => Index < 0;

    /// <summary>Where a level set of one sign is negative.</summary>
    public static Region OfSign(int sign) => sign < 0 ? Everywhere : Empty;
}

/// <summary>How a region is made.</summary>
internal enum RegionKind
{
    /// <summary>The inside of the curve <see cref="RegionNode.First"/>.</summary>
    Inside,

    /// <summary>The inside of a polygon, whose sides are the curves from First up to Second.</summary>
    Polygon,

    Union,
    Intersection,
    Parity,
    Complement,

    /// <summary>The inside of both of two curves; where they coincide, a sheet.</summary>
    Slab,
}

/// <summary>A region in terms of curves or of other regions, by their indices.</summary>
internal readonly record struct RegionNode(RegionKind Kind, int First, int Second, LevelSetField? Polygon = null);
