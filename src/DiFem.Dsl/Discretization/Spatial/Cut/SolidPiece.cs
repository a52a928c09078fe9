using System.Runtime.CompilerServices;
using DiFem.Cutting.Spatial;
using DiFem.Evaluation.Spatial;

namespace DiFem.Discretization.Spatial.Cut;

/// <summary>A node for each corner of a tetrahedron.</summary>
[InlineArray(4)]
internal struct CornerNodes
{
    private int element;
}

/// <summary>The part of one tetrahedron that holds one material. On it u is linear.</summary>
internal struct SolidPiece
{
    public Tetrahedron Tetrahedron;
    public int Material;
    public double Volume;
    public Weights Centroid;
    public SymmetricTensor3D Beta;
    public CornerNodes Nodes;

    /// <summary>Its place among the cell's simplices.</summary>
    public Range Parts;

    /// <summary>Its place among the cell's surface points.</summary>
    public Range Points;
}

/// <summary>What holds at a point of a piece's surface.</summary>
internal enum PointKind : byte
{
    /// <summary>Nothing more: the piece shares its nodes with the other material.</summary>
    Merged,

    /// <summary>The flux is given, perhaps as zero.</summary>
    Flux,

    /// <summary>u is drawn to a given value.</summary>
    Held,

    /// <summary>u is drawn to a conductor's.</summary>
    Conductor,

    /// <summary>u is drawn to that of a stiffer piece.</summary>
    Interface,
}

/// <summary>
/// A corner of a triangle on a piece's surface, as a quadrature point. With j the rise of u across it plus the offset,
/// and q = β ∂u/∂n within, the flux through it is σ = (γ j + q) / (1 + γ R). That is the mixed form on the piece, with
/// its flux eliminated point by point.
/// </summary>
internal struct SurfacePoint
{
    public PointKind Kind;

    /// <summary>The wall or hole, unless this is between two materials.</summary>
    public Surface Surface;

    /// <summary>A third of the triangle's area.</summary>
    public double Weight;

    /// <summary>The unit normal out of the piece.</summary>
    public Point3 Normal;

    public Weights Place;

    /// <summary>The stiffer piece's nodes, by this tetrahedron's corners; or the conductor's at each.</summary>
    public CornerNodes Beyond;

    /// <summary>The jump that is given; if u is held, the value that it is held at.</summary>
    public double Offset;

    /// <summary>The given inflow: to the piece if the flux is given, and otherwise to the one beyond.</summary>
    public double Load;

    /// <summary>R.</summary>
    public double Resistance;

    /// <summary>γ: the piece's surface over its volume, times β along the normal.</summary>
    public double Penalty;

    public readonly bool Couples => Kind >= PointKind.Held;

    public readonly bool IsOnBoundary => Kind is not (PointKind.Merged or PointKind.Interface);
}
