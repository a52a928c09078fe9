using System.Runtime.CompilerServices;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>What lies across a facet.</summary>
internal enum FacetKind : byte
{
    /// <summary>A piece of the same material.</summary>
    Joint,

    /// <summary>A piece of another material.</summary>
    Interface,

    /// <summary>Nothing: it is on the boundary of the mesh.</summary>
    Wall,

    /// <summary>A hole, which may have no thickness.</summary>
    Hole,
}

/// <summary>
/// A part of a piece's outline with one thing across it. A polygon's facets run counter-clockwise, end to end.
/// </summary>
/// <param name="from">Its start, in the triangle's reference coordinates.</param>
/// <param name="to">Its end.</param>
/// <param name="edge">The edge of the triangle that it lies on, <see cref="Inner"/> or <see cref="Curved"/>.</param>
internal struct Facet(Point from, Point to, int edge)
{
    /// <summary>The <see cref="Edge"/> of a straight facet inside the triangle.</summary>
    public const int Inner = -1;

    /// <summary>The <see cref="Edge"/> of the whole curve in a triangle. Such a facet has no ends.</summary>
    public const int Curved = -2;

    public Point From { get; set; } = from;

    public Point To { get; set; } = to;

    /// <summary>The triangle of the piece across, or −1 at a wall.</summary>
    public int AcrossTriangle { get; set; } = -1;

    /// <summary>The index of the piece across, in its triangle.</summary>
    public int AcrossIndex { get; set; }

    /// <summary>Names the trace on this facet: the same for the pieces on both sides, and for no other facet.</summary>
    public int Slot { get; set; }

    /// <summary>The material or hole across, unless this is a wall.</summary>
    public ushort Beyond { get; set; }

    public sbyte Edge { get; } = (sbyte)edge;

    public FacetKind Kind { get; set; }

    /// <summary>Whether the trace's nodes run against this facet.</summary>
    public bool IsReversed { get; set; }

    /// <summary>Whether a hole of no thickness lies along it, whatever the piece across is.</summary>
    public bool IsSheet { get; set; }

    public readonly bool IsOnEdge => Edge >= 0;

    /// <summary>Whether the domain ends here.</summary>
    public readonly bool IsBoundary => Kind >= FacetKind.Wall;

    /// <summary>On an edge of the triangle, the stretch of it that the facet covers.</summary>
    public readonly Stretch Stretch
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Edge switch
        {
            0 => new(From.X, To.X),
            1 => new(From.Y, To.Y),
            _ => new(1 - From.Y, 1 - To.Y),
        };
    }

    /// <summary>The reference coordinates of the point a fraction of the way along an edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point OnEdge(int edge, double t) => edge switch
    {
        0 => new(t, 0),
        1 => new(1 - t, t),
        _ => new(0, 1 - t),
    };

    public static Facet Along(int edge, Stretch stretch) =>
        new(OnEdge(edge, stretch.From), OnEdge(edge, stretch.To), edge);

    /// <summary>The outward normal of a straight facet, as long as the facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Point Normal(in Triangle shape) => shape.Offset(To - From).Normal;

    /// <summary>The offset of the middle of a straight facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Point Middle(in Triangle shape) => shape.Offset(0.5 * (From + To));
}

/// <summary>The part of an edge between two fractions of its length.</summary>
internal readonly record struct Stretch(double From, double To)
{
    public static Stretch Whole => new(0, 1);

    public double Length => To - From;

    public double At(double fraction) => From + fraction * (To - From);
}

/// <summary>Room for the facets of a triangle that has none stored.</summary>
[InlineArray(3)]
internal struct PlainFacets
{
    private Facet element;
}

internal static class ReferenceCoordinates
{
    /// <summary>The offset from a triangle's origin of the point with the reference coordinates (ξ, η).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point Offset(this in Triangle shape, Point reference) =>
        reference.X * shape.A + reference.Y * shape.B;
}
