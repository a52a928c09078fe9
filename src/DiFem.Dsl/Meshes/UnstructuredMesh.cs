namespace DiFem.Meshes;

/// <summary>
/// Triangles in any arrangement. Arrays with three entries per triangle are indexed by <see cref="HalfEdge.Id"/>.
/// </summary>
internal sealed class UnstructuredMesh : Triangulation
{
    /// <summary>The most triangles, which keeps every index within 32 bits.</summary>
    public const int MaxTriangles = 1 << 28;

    private readonly Point[] vertices;
    private readonly int[] corners, twins;
    private readonly Lazy<TriangleLocator> locator;

    public UnstructuredMesh(
        Point[] vertices, int[] corners, int[] twins, HalfEdge[] boundary, IReadOnlyDictionary<string, int[]> names)
    {
        this.vertices = vertices;
        this.corners = corners;
        this.twins = twins;
        BoundaryEdges = boundary;
        BoundaryNames = names;
        Bounds = Geometry.Boxes.Around(vertices);
        locator = new(() => new(this));
    }

    public override int VertexCount => vertices.Length;

    public override int TriangleCount => corners.Length / 3;

    public override Box Bounds { get; }

    public override IReadOnlyList<HalfEdge> BoundaryEdges { get; }

    public override IReadOnlyDictionary<string, int[]> BoundaryNames { get; }

    /// <summary>In a periodic mesh, the representative of each vertex that has images.</summary>
    public Dictionary<int, int>? Images { get; init; }

    /// <summary>If this is a refinement, the cell size of the mesh that was refined.</summary>
    public double? FirstCellSize { get; init; }

    public override bool IsPeriodic => Images is not null;

    public override bool HasImages(int vertex) => Images?.ContainsKey(vertex) == true;

    public override int Representative(int vertex) => Images?.GetValueOrDefault(vertex, vertex) ?? vertex;

    public override double CellSize() => FirstCellSize ?? base.CellSize();

    public override Point Vertex(int vertex) => vertices[vertex];

    public override Triple Vertices(int triangle) =>
        new(corners[3 * triangle], corners[3 * triangle + 1], corners[3 * triangle + 2]);

    public override HalfEdge Twin(HalfEdge edge) => HalfEdge.FromId(twins[edge.Id]);

    public override int Locate(Point point) => locator.Value.Locate(point);
}
