using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Cutting.Spatial;
using DiFem.Evaluation;
using DiFem.Evaluation.Spatial;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Spatial.Cut;

/// <summary>A problem laid over a cut grid.</summary>
internal sealed record CutSpace(CutGrid Cut, CutNodes Nodes, SpatialFormulas Formulas, SurfaceConditions Conditions)
{
    public BoxGrid Grid => Cut.Grid;
}

/// <summary>The pieces of one cell, and what holds on their surfaces. A reusable buffer for one thread.</summary>
internal sealed class CellPieces(CutSpace space)
{
    // The mixed form has γ = β S/K, which makes its energy a sum of squares that can vanish. A hundredth more makes it
    // definite on any geometry. An island round one vertex, and a piece held along a face of its cell, need a margin.
    private const double Definite = 1.01, Margin = 4;

    // A part of a face under this share of it is there only by rounding.
    private const double Negligible = 1e-7;

    private readonly Tetrahedron[] tetrahedra = Array.ConvertAll(Kuhn.Axes, _ => new Tetrahedron());
    private readonly Tetrahedron neighbour = new();
    private readonly List<SolidPiece> pieces = [];
    private readonly List<Simplex> parts = [];
    private readonly List<SurfacePoint> points = [];
    private readonly List<Shard> shards = [];
    private readonly List<Range> shardsOfPieces = [];
    private readonly SpatialFormulas formulas = space.Formulas;
    private readonly SymmetricTensor3D?[] uniform = new SymmetricTensor3D?[space.Formulas.MaterialCount];

    // For the piece in hand: the area that couples, and whether its penalty needs a margin.
    private double coupled;
    private bool needsMargin;

    /// <summary>Those of holes too, which have no nodes.</summary>
    public Span<SolidPiece> Pieces => CollectionsMarshal.AsSpan(pieces);

    public Span<Simplex> PartsOf(in SolidPiece piece) => CollectionsMarshal.AsSpan(parts)[piece.Parts];

    public Span<SurfacePoint> PointsOf(in SolidPiece piece) => CollectionsMarshal.AsSpan(points)[piece.Points];

    /// <summary>Finds the pieces and their nodes. It calls none of the user's code.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Cell3 cell)
    {
        pieces.Clear();
        parts.Clear();
        points.Clear();
        shards.Clear();
        shardsOfPieces.Clear();
        CutCell? cut = space.Cut.CutOf(cell);
        for (int index = 0; index < Kuhn.Tetrahedra; index++)
        {
            Tetrahedron own = tetrahedra[index];
            own.Reset(space.Cut, cell, cut, index);
            for (int corner = 0; corner < 4; corner++)
            {
                if (own.IsFirstOf(corner))
                {
                    AddPiece(own, own.Materials[corner]);
                }
            }
        }
    }

    /// <summary>After <see cref="Read"/>, adds β and the surface points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddData()
    {
        Span<SolidPiece> all = Pieces;
        for (int index = 0; index < all.Length; index++)
        {
            ref SolidPiece piece = ref all[index];
            if (formulas.IsHole(piece.Material))
            {
                continue;
            }

            int first = points.Count;
            piece.Beta = Beta(piece.Material, piece.Tetrahedron, piece.Centroid);
            coupled = 0;
            needsMargin = piece.Parts.End.Value - piece.Parts.Start.Value == 1 && IsAlone(piece);
            foreach (ref readonly Shard shard in CollectionsMarshal.AsSpan(shards)[shardsOfPieces[index]])
            {
                AddAgainst(piece, shard, piece.Tetrahedron, shift: 0);
            }

            AddFace(piece, isHigh: false);
            AddFace(piece, isHigh: true);
            piece.Points = first..points.Count;
            double ratio = (needsMargin ? Margin : Definite) * coupled / piece.Volume;
            foreach (ref SurfacePoint point in PointsOf(piece))
            {
                point.Penalty = ratio * piece.Beta.Times(point.Normal).Dot(point.Normal);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPiece(Tetrahedron own, int material)
    {
        (int firstPart, int firstShard) = (parts.Count, shards.Count);
        own.Divide(material, parts, shards);
        double share = 0;
        Weights moment = default;
        foreach (ref readonly Simplex part in CollectionsMarshal.AsSpan(parts)[firstPart..])
        {
            share += part.Share;
            moment += part.Share * part.Centroid;
        }

        shardsOfPieces.Add(firstShard..shards.Count);
        pieces.Add(new()
        {
            Tetrahedron = own,
            Material = material,
            Volume = share * own.Volume,
            Centroid = 1 / share * moment,
            Nodes = formulas.IsHole(material) ? default : NodesOf(own, material, shift: 0),
            Parts = firstPart..parts.Count,
        });
    }

    /// <summary>
    /// A piece's nodes, at the corners of a tetrahedron whose corners come so many places before its own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CornerNodes NodesOf(Tetrahedron of, int material, int shift)
    {
        CornerNodes nodes = default;
        for (int corner = 0; corner < 4; corner++)
        {
            int theirs = Kuhn.Corners[of.Index][Math.Clamp(corner + shift, 0, 3)];
            nodes[corner] = space.Nodes.Of(of.Cell, of.Index, theirs, material).Node;
        }

        return nodes;
    }

    private bool IsAlone(in SolidPiece piece)
    {
        Tetrahedron own = piece.Tetrahedron;
        int corner = Kuhn.Corners[own.Index][own.Materials.IndexOf(piece.Material)];
        return own.MaterialCount > 1 && space.Nodes.Of(own.Cell, own.Index, corner, piece.Material).IsAlone;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SymmetricTensor3D Beta(int material, Tetrahedron own, in Weights place)
    {
        if (uniform[material] is { } known)
        {
            return known;
        }

        SymmetricTensor3D beta = formulas.Coefficient(material, own.At(place));
        uniform[material] = formulas.IsUniform(material) ? beta : null;
        return beta;
    }

    /// <summary>
    /// Adds the points on the tetrahedron's first three corners, or on its last three. Those are the two faces that lie
    /// on its cell's, beyond which may be a wall, or a solid that the grid was fitted to.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFace(in SolidPiece piece, bool isHigh)
    {
        Tetrahedron own = piece.Tetrahedron;
        int[] axes = Kuhn.Axes[own.Index];
        var facing = Surface.Wall(axes[isHigh ? 0 : 2], isHigh);
        Cell3 beyond = own.Cell.Step(facing.Axis, isHigh ? 1 : -1);
        Cell3? inside = space.Grid.Inside(beyond);
        int first = isHigh ? 1 : 0;
        if (inside != beyond)
        {
            AddShares(piece, own, first, facing, isWall: true);
        }

        if (inside is { } cell && space.Cut.MayDiffer(own.Cell, cell, facing.Axis, isHigh))
        {
            int index = isHigh ? Kuhn.WithAxes(axes[1], axes[2]) : Kuhn.WithAxes(axes[2], axes[0]);
            neighbour.Reset(space.Cut, cell, space.Cut.CutOf(cell), index);
            AddShares(piece, own.IsPlainFace(first) ? neighbour : own, first, facing, isWall: false);
        }
    }

    /// <summary>
    /// Adds the share of a face that each of the piece's corners has, as one of its two sides divides it.
    /// </summary>
    private void AddShares(in SolidPiece piece, Tetrahedron divider, int first, Surface facing, bool isWall)
    {
        Tetrahedron own = piece.Tetrahedron;
        int shift = 1 - 2 * first;
        int theirFirst = divider == own ? first : first + shift;
        bool isPlain = divider.IsPlainFace(theirFirst);
        for (int k = 0; k < (isPlain ? 1 : 6); k++)
        {
            int corner = k / 2;
            int beyond = isWall ? -1 : neighbour.Materials[first + shift + corner];
            if (own.Materials[first + corner] != piece.Material || beyond == piece.Material)
            {
                continue;
            }

            Weights onEdge = divider.Crossing(theirFirst + corner, theirFirst + (corner + 1 + k % 2) % 3);
            Weights b = isPlain ? Weights.Of(first + 1) : Moved(onEdge);
            Weights onFace = divider.Meeting(theirFirst, theirFirst + 1, theirFirst + 2);
            Weights c = isPlain ? Weights.Of(first + 2) : Moved(onFace);
            Weights a = Weights.Of(first + corner);
            Shard shard = new(a, b, c, own.Area(a, b, c, facing.Normal), beyond);
            double before = coupled;
            if (isWall)
            {
                AddBoundary(piece, shard, facing);
            }
            else if (shard.Area.Length > Negligible * own.Volume / space.Grid.Size(own.Cell)[facing.Axis])
            {
                bool isMerged = isPlain && VertexStar.Merge(formulas, piece.Material, beyond);
                AddAgainst(piece, shard, isMerged ? null : neighbour, shift);
            }

            needsMargin |= coupled > before;
        }

        // The neighbour has the same three corners, one place later or earlier.
        Weights Moved(Weights at) =>
            theirFirst == first ? at : first == 0 ? new(at.B, at.C, at.D, 0) : new(0, at.A, at.B, at.C);
    }

    /// <summary>
    /// Adds a triangle against a hole or a stiffer material. That has a tetrahedron, unless they share nodes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAgainst(in SolidPiece piece, in Shard shard, Tetrahedron? theirs, int shift)
    {
        if (formulas.IsHole(shard.Beyond))
        {
            AddBoundary(piece, shard, Surface.Hole(shard.Beyond));
            return;
        }

        // Both pieces must come to the same verdict, so they ask at one point.
        Tetrahedron own = piece.Tetrahedron;
        Weights place = shift == 0 ? Weights.Centre : 1.0 / 3 * (shift > 0 ? new(1, 1, 1, 0) : new Weights(0, 1, 1, 1));
        double ratio = Beta(shard.Beyond, own, place).Mean / Beta(piece.Material, own, place).Mean;
        if (Math.Abs(ratio - 1) < 1e-6 ? shard.Beyond > piece.Material : ratio < 1)
        {
            return;
        }

        Contact? contact = formulas.Between(piece.Material, shard.Beyond);
        CornerNodes nodes = theirs is null ? default : NodesOf(theirs, shard.Beyond, shift);
        foreach (ref SurfacePoint point in AddPoints(shard, theirs is null ? PointKind.Merged : PointKind.Interface))
        {
            point.Beyond = nodes;
            if (contact is { } given)
            {
                Jumps jumps = formulas.Interface(given, piece.Material, own.At(point.Place), point.Normal);
                (point.Offset, point.Load, point.Resistance) = (jumps.TraceOffset, -jumps.Flux, jumps.Resistance);
            }
        }
    }

    private void AddBoundary(in SolidPiece piece, in Shard shard, Surface surface)
    {
        SurfaceConditions conditions = space.Conditions;
        ConditionKind kind = conditions.Kind(surface, piece.Material);
        PointKind pointKind = kind switch
        {
            ConditionKind.Neumann => PointKind.Flux,
            ConditionKind.Floating => PointKind.Conductor,
            _ => PointKind.Held,
        };
        foreach (ref SurfacePoint point in AddPoints(shard, pointKind))
        {
            point.Surface = surface;
            if (kind == ConditionKind.Floating)
            {
                ((Span<int>)point.Beyond).Fill(space.Nodes.OfConductor(surface.Material));
                continue;
            }

            Point3 place = piece.Tetrahedron.At(point.Place);
            (double data, double transfer) = conditions.At(surface, piece.Material, place, point.Normal);
            (point.Load, point.Offset) = kind == ConditionKind.Neumann ? (data, 0.0) : (0.0, data);
            point.Resistance = kind == ConditionKind.Robin ? 1 / transfer : 0;
            point.Kind = double.IsInfinity(point.Resistance) ? PointKind.Flux : point.Kind;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<SurfacePoint> AddPoints(in Shard shard, PointKind kind)
    {
        double area = shard.Area.Length;
        int first = points.Count;
        for (int corner = 0; corner < 3 && area > 0; corner++)
        {
            points.Add(new() { Kind = kind, Weight = area / 3, Normal = shard.Area / area, Place = shard[corner] });
        }

        coupled += kind >= PointKind.Held ? area : 0;
        return CollectionsMarshal.AsSpan(points)[first..];
    }
}
