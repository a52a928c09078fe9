using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.Geometry;

namespace DiFem.Meshes;

/// <summary>The vertices of a triangle, counter-clockwise. Edge k runs from vertex k to k + 1.</summary>
internal readonly record struct Triple(int A, int B, int C)
{
    public int this[int k] => k switch { 0 => A, 1 => B, _ => C };

    public static int Next(int k) => k == 2 ? 0 : k + 1;

    public static int Previous(int k) => k == 0 ? 2 : k - 1;
}

/// <summary>An edge as one of its triangles sees it. The neighbour sees it run the other way.</summary>
internal readonly record struct HalfEdge(int Triangle, int Index)
{
    public static HalfEdge None => new(-1, 0);

    public bool Exists => Triangle >= 0;

    public int Id => 3 * Triangle + Index;

    public static HalfEdge FromId(int id) => id < 0 ? None : new(id / 3, id % 3);

    /// <summary>The <see cref="Id"/> of the edge that follows in the same triangle.</summary>
    public static int NextId(int id) => id % 3 == 2 ? id - 2 : id + 1;

    public static int PreviousId(int id) => id % 3 == 0 ? id + 2 : id - 1;
}

/// <summary>
/// A triangle as an origin and the offsets of its other two vertices, which keeps its shape accurate far from (0, 0).
/// </summary>
internal readonly record struct Triangle(Point Origin, Point A, Point B)
{
    /// <summary>The reference triangle, whose offsets are its reference coordinates.</summary>
    public static Triangle Unit => new(default, new(1, 0), new(0, 1));

    public double Area => A.Cross(B) / 2;

    public Point Centroid => Origin + (A + B) / 3;

    public double Diameter => Math.Sqrt(Math.Max(Math.Max(A.Dot(A), B.Dot(B)), (B - A).Dot(B - A)));

    public Box Bounds
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => new(
            Origin.X + Math.Min(0, Math.Min(A.X, B.X)), Origin.X + Math.Max(0, Math.Max(A.X, B.X)),
            Origin.Y + Math.Min(0, Math.Min(A.Y, B.Y)), Origin.Y + Math.Max(0, Math.Max(A.Y, B.Y)));
    }

    /// <summary>The offset of vertex k.</summary>
    public Point this[int k] => k switch { 0 => default, 1 => A, _ => B };

    /// <summary>The offset of the point a fraction t along edge k.</summary>
    public Point OnEdge(int k, double t) => (1 - t) * this[k] + t * this[Triple.Next(k)];

    public Point Edge(int k) => this[Triple.Next(k)] - this[k];

    /// <summary>The coordinates (ξ, η) with offset = ξA + ηB.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point Reference(Point offset) => new Point(offset.Cross(B), A.Cross(offset)) / A.Cross(B);
}

/// <summary>The triangles of a mesh and how they meet.</summary>
internal abstract class Triangulation
{
    public abstract int VertexCount { get; }

    public abstract int TriangleCount { get; }

    public abstract Box Bounds { get; }

    /// <summary>Doubts about the file that the mesh came from. Every solve on it reports them.</summary>
    public IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>
    /// Names that the mesh's file declares but that cannot carry a boundary condition, each with the cause and the
    /// remedy. One that lies partly on the boundary is also among the <see cref="BoundaryNames"/>.
    /// </summary>
    public IReadOnlyDictionary<string, string> UnusableNames { get; set; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The part of the mesh that this process answers for.</summary>
    public Partition Partition { get; init; } = Partition.Whole;

    /// <summary>Every edge with no neighbour.</summary>
    public abstract IReadOnlyList<HalfEdge> BoundaryEdges { get; }

    /// <summary>
    /// The named parts of the boundary, as indices into <see cref="BoundaryEdges"/>. Parts may overlap.
    /// </summary>
    public abstract IReadOnlyDictionary<string, int[]> BoundaryNames { get; }

    public abstract Point Vertex(int vertex);

    public abstract Triple Vertices(int triangle);

    public abstract HalfEdge Twin(HalfEdge edge);

    /// <summary>The triangle that holds a point, allowing for rounding, or −1.</summary>
    public abstract int Locate(Point point);

    /// <summary>
    /// Whether opposite sides are neighbours. Their vertices stay distinct, since the materials there may differ.
    /// </summary>
    public virtual bool IsPeriodic => false;

    /// <summary>Whether a vertex has periodic images.</summary>
    public virtual bool HasImages(int vertex) => false;

    /// <summary>Whether an edge's neighbour is a periodic image.</summary>
    public bool IsSeam(HalfEdge edge) => IsPeriodic && Ends(edge).From != Ends(Twin(edge)).To;

    /// <summary>The vertex that stands for this one and its periodic images.</summary>
    public virtual int Representative(int vertex) => vertex;

    /// <summary>The triangles with a vertex that has periodic images, rising.</summary>
    public virtual IEnumerable<int> RimTriangles() => Enumerable.Range(0, TriangleCount).Where(triangle =>
        Vertices(triangle) is var (a, b, c) && (HasImages(a) || HasImages(b) || HasImages(c)));

    /// <summary>The size of a typical element of the whole mesh; once it is refined, of the mesh it was.</summary>
    public virtual double CellSize()
    {
        long triangles = Partition.Rank(Math.Min(Partition.End, TriangleCount) - Partition.Start).Total;
        return Math.Sqrt(2 * (Bounds.Width / triangles)) * Math.Sqrt(Bounds.Height);
    }

    /// <summary>The way from one point to another; in a periodic cell, to its nearest image.</summary>
    public Point Between(Point from, Point to)
    {
        Point way = to - from;
        return IsPeriodic
            ? new(Math.IEEERemainder(way.X, Bounds.Width), Math.IEEERemainder(way.Y, Bounds.Height))
            : way;
    }

    /// <summary>In a periodic cell, the image of a point that lies within it.</summary>
    public Point Wrapped(Point point)
    {
        Point centre = new(Bounds.XMin + Bounds.Width / 2, Bounds.YMin + Bounds.Height / 2);
        return IsPeriodic ? centre + Between(centre, point) : point;
    }

    public virtual Triangle Shape(int triangle)
    {
        Triple v = Vertices(triangle);
        Point origin = Vertex(v.A);
        return new(origin, Vertex(v.B) - origin, Vertex(v.C) - origin);
    }

    public (int From, int To) Ends(HalfEdge edge)
    {
        Triple v = Vertices(edge.Triangle);
        return (v[edge.Index], v[Triple.Next(edge.Index)]);
    }

    /// <summary>The rounding error of a coordinate.</summary>
    public double Rounding => Bounds.RoundingError();

    /// <summary>
    /// How far outside a point may be, by the rounding of whatever computed it, and still be located.
    /// </summary>
    public double LocatingSlack(double extent) => 4 * Rounding + 1e-12 * extent;
}
