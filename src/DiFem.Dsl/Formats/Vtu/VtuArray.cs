namespace DiFem.Formats.Vtu;

/// <summary>One data array of a VTU file.</summary>
/// <param name="Section">The XML element that holds it.</param>
/// <param name="Name">Its name.</param>
/// <param name="Type">VTK's name for its numbers.</param>
/// <param name="Components">The numbers in a tuple.</param>
/// <param name="Stride">The bytes that it takes for each point, cell or corner of a cell.</param>
internal sealed record VtuArray(string Section, string Name, string Type, int Components, int Stride)
{
    public static readonly VtuArray
        U = new("PointData", "u", "Float64", 1, 8),
        Flux = new("PointData", "flux", "Float64", 3, 24),
        Error = new("PointData", "error", "Float64", 1, 8),
        Material = new("CellData", "material", "UInt8", 1, 1),
        WideMaterial = new("CellData", "material", "UInt16", 1, 2),
        Points = new("Points", "Points", "Float64", 3, 24),
        Connectivity = new("Cells", "connectivity", "Int64", 1, 8),
        Offsets = new("Cells", "offsets", "Int64", 1, 8),
        Types = new("Cells", "types", "UInt8", 1, 1);

    /// <summary>The attributes that describe it, alike in a piece and in the index of a parallel file.</summary>
    public string Attributes => Components == 1
        ? $"type=\"{Type}\" Name=\"{Name}\""
        : InvariantText.Of($"type=\"{Type}\" Name=\"{Name}\" NumberOfComponents=\"{Components}\"");

    /// <summary>The arrays of an unstructured file, section by section.</summary>
    public static VtuArray[] OfField(bool hasErrors, int materials) =>
        [
            U, Flux, .. hasErrors ? [Error] : Array.Empty<VtuArray>(),
            MaterialFor(materials), Points, Connectivity, Offsets, Types,
        ];

    public static VtuArray MaterialFor(int materials) => materials > byte.MaxValue ? WideMaterial : Material;

    public long Bytes(VtuCount count) => Stride
        * (Section is "PointData" or "Points" ? count.Points : this == Connectivity ? count.Corners : count.Cells);
}

/// <summary>How many points and cells some elements give, and how many corners those cells have in all.</summary>
internal readonly record struct VtuCount(long Points, long Cells, long Corners)
{
    public static VtuCount operator +(VtuCount a, VtuCount b) =>
        new(a.Points + b.Points, a.Cells + b.Cells, a.Corners + b.Corners);
}
