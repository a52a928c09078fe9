using System.Runtime.CompilerServices;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Cutting;

/// <summary>
/// A mesh divided into pieces of one material each, bounded by facets: along chords at order 1, and along the true
/// curve above that. Only the band's pieces are stored. Any other triangle is plain: one piece, in its material's
/// usual role, with the same material across all three edges and round all three vertices.
/// </summary>
/// <param name="Mesh">The triangles.</param>
/// <param name="Order">The order that the quadrature is for.</param>
/// <param name="Materials">The material of each plain triangle, and <see cref="InBand"/> for the others.</param>
/// <param name="Table">The band's pieces.</param>
/// <param name="Touched">The vertices that an interface passes through.</param>
/// <param name="Curves">The quadrature of the triangles with curved pieces.</param>
[SkipLocalsInit]
internal sealed record CutMesh(
    Triangulation Mesh,
    int Order,
    ushort[] Materials,
    PieceTable Table,
    HashSet<int> Touched,
    Dictionary<int, CurvedElement> Curves)
{
    public const ushort InBand = ushort.MaxValue;

    /// <summary>Room for the rule on any piece that is not curved: two triangles, at the highest order.</summary>
    public const int MaxRulePoints = 72;

    /// <summary>The role of each material's plain triangles. Empty until roles are given.</summary>
    public PieceRole[] PlainRoles { get; init; } = [];

    /// <summary>Whether the problem declares any hole.</summary>
    public bool MayHaveHoles { get; init; }

    /// <summary>Whether chords are the zeros of linear interpolants, for the sake of <see cref="ThinWalls"/>.</summary>
    public bool IsInterpolated { get; init; }

    /// <summary>The triangles that an interface or a hole's outline touches, rising.</summary>
    public int[] Band => Table.Triangles;

    /// <summary>One more than the greatest <see cref="Facet.Slot"/>.</summary>
    public int SlotCount => checked(3 * Mesh.TriangleCount + Table.FacetCount);

    public int PlaceCount => Mesh.TriangleCount + Table.FacetCount;

    public bool IsPlain(int triangle) => Materials[triangle] != InBand;

    public int PieceCount(int triangle) => IsPlain(triangle) ? 1 : Table[triangle].Pieces.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Piece Piece(int triangle, int index)
    {
        if (Materials[triangle] is not InBand and ushort material)
        {
            PieceRole role = PlainRoles.Length > 0 ? PlainRoles[material] : default;
            return new(triangle, 0, material, role, PieceShape.Whole);
        }

        StoredPiece stored = Table[triangle].Pieces[index];
        return new(triangle, index, stored.Material, stored.Role, stored.Shape);
    }

    /// <summary>The pieces of a triangle, those of holes aside.</summary>
    public PieceEnumerator Pieces(int triangle) => new(this, triangle);

    /// <summary>The piece across a facet that is not a wall.</summary>
    public Piece Across(in Facet facet) => Piece(facet.AcrossTriangle, facet.AcrossIndex);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Facet> Facets(scoped in Piece piece, Span<Facet> room)
    {
        if (!IsPlain(piece.Triangle))
        {
            return Table[piece.Triangle].FacetsOf(piece.Index);
        }

        for (int k = 0; k < 3; k++)
        {
            room[k] = PlainFacet(new(piece.Triangle, k));
        }

        return room[..3];
    }

    /// <summary>Where a joint or an interface stands among the facets of the piece across it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int IndexAcross(int triangle, in Facet facet)
    {
        if (IsPlain(facet.AcrossTriangle))
        {
            return Mesh.Twin(new(triangle, facet.Edge)).Index;
        }

        ReadOnlySpan<Facet> theirs = Table[facet.AcrossTriangle].FacetsOf(facet.AcrossIndex);
        int index = 0;
        while (theirs[index].Slot != facet.Slot)
        {
            index++;
        }

        return index;
    }

    /// <summary>A number for a piece that no other has, below <see cref="PlaceCount"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(int triangle, int index) =>
        IsPlain(triangle) ? triangle : Mesh.TriangleCount + Table[triangle].FirstFacet + index;

    /// <summary>The one facet on an edge of a plain triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Facet PlainFacet(HalfEdge edge)
    {
        HalfEdge twin = Mesh.Twin(edge);
        var facet = Facet.Along(edge.Index, Stretch.Whole);
        facet.Slot = edge.Id;
        facet.Kind = twin.Exists ? FacetKind.Joint : FacetKind.Wall;
        facet.Beyond = Materials[edge.Triangle];
        facet.AcrossTriangle = twin.Triangle;
        if (twin.Exists && !IsPlain(twin.Triangle))
        {
            facet.AcrossIndex = FirstPieceOn(twin);
        }
        else if (twin.Exists && twin.Id < edge.Id)
        {
            facet.Slot = twin.Id;
            facet.IsReversed = true;
        }

        return facet;
    }

    /// <summary>The corners of a piece that is not curved, counter-clockwise, in reference coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Point> Corners(scoped in Piece piece, Span<Point> room)
    {
        if (piece.IsWhole)
        {
            room[0] = default;
            room[1] = new(1, 0);
            room[2] = new(0, 1);
            return room[..3];
        }

        // Two facets in a row on one edge differ only in what lies across them.
        ReadOnlySpan<Facet> facets = Table[piece.Triangle].FacetsOf(piece.Index);
        int count = 0;
        int before = facets[^1].Edge;
        foreach (ref readonly Facet facet in facets)
        {
            if (!facet.IsOnEdge || facet.Edge != before)
            {
                room[count++] = facet.From;
            }

            before = facet.Edge;
        }

        return room[..count];
    }

    /// <summary>As <see cref="Corners"/>, as offsets from the triangle's origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Point> Polygon(scoped in Piece piece, scoped in Triangle shape, Span<Point> room)
    {
        Span<Point> corners = Corners(piece, room);
        foreach (ref Point corner in corners)
        {
            corner = shape.Offset(corner);
        }

        return corners;
    }

    /// <summary>The area of a piece, which may be part of a hole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Area(in Piece piece, in Triangle shape) => piece.Shape switch
    {
        PieceShape.Whole => shape.Area,
        PieceShape.Curved => Curves[piece.Triangle].Rule(piece.CurveSide).Area,
        _ => Moments(Table[piece.Triangle].FacetsOf(piece.Index), shape).Area,
    };

    /// <summary>The offset of a piece's centroid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Point Centroid(in Piece piece, in Triangle shape) => piece.Shape switch
    {
        PieceShape.Whole => (shape.A + shape.B) / 3,
        PieceShape.Curved => Curves[piece.Triangle].Rule(piece.CurveSide).Centroid,
        _ => Moments(Table[piece.Triangle].FacetsOf(piece.Index), shape).Centroid,
    };

    /// <summary>The piece whose facet starts at a corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Piece PieceAtCorner(HalfEdge corner) =>
        Piece(corner.Triangle, IsPlain(corner.Triangle) ? 0 : FirstPieceOn(corner));

    /// <summary>How far inside a piece a point is, or minus how far outside. Only the sign counts at a curve.</summary>
    public double Depth(in Piece piece, in Triangle shape, Point offset)
    {
        if (piece.Shape == PieceShape.Curved)
        {
            bool isMinus = Curves[piece.Triangle].Level(shape.Origin, offset) < 0;
            return isMinus == (piece.CurveSide == Side.Minus) ? shape.Diameter : -shape.Diameter;
        }

        double depth = shape.Diameter;
        foreach (Facet facet in piece.IsWhole ? [] : Table[piece.Triangle].FacetsOf(piece.Index))
        {
            if (!facet.IsOnEdge)
            {
                depth = Math.Min(depth, facet.Normal(shape).Unit.Dot(shape.Offset(facet.From) - offset));
            }
        }

        return depth;
    }

    /// <summary>The piece of a triangle that holds a point, which may be part of a hole.</summary>
    public Piece PieceAt(int triangle, in Triangle shape, Point offset)
    {
        Piece best = Piece(triangle, 0);
        double deepest = Depth(best, shape, offset);
        for (int index = 1; index < PieceCount(triangle) && deepest <= 0; index++)
        {
            Piece piece = Piece(triangle, index);
            double depth = Depth(piece, shape, offset);
            if (depth > deepest)
            {
                best = piece;
                deepest = depth;
            }
        }

        return best;
    }

    /// <summary>Quadrature on a piece, exact to twice the order at least.</summary>
    public AreaRule Rule(scoped in Piece piece, scoped in Triangle shape, Span<Point> points, Span<double> weights) =>
        Rule(piece, shape, Order + 2, points, weights);

    /// <summary>Quadrature on a piece. Above order 1, each triangle of it has so many Gauss points each way.</summary>
    public AreaRule Rule(
        scoped in Piece piece, scoped in Triangle shape, int gaussPoints, Span<Point> points, Span<double> weights)
    {
        if (piece.Shape == PieceShape.Curved)
        {
            return Curves[piece.Triangle].Rule(piece.CurveSide);
        }

        Span<Point> corners = Polygon(piece, shape, stackalloc Point[4]);
        return Order == 1
            ? AreaRule.OnPolygon(corners, points, weights)
            : AreaRule.OnPolygon(corners, gaussPoints, points, weights);
    }

    /// <summary>
    /// Visits the interfaces of a triangle, each from the side of the lower material. Over all of the
    /// <see cref="Band"/> this covers each interface once.
    /// </summary>
    public void VisitInterfaces(int triangle, InterfaceVisitor visit)
    {
        Triangle shape = Mesh.Shape(triangle);
        foreach (Piece piece in Pieces(triangle))
        {
            ReadOnlySpan<Facet> facets = Table[triangle].FacetsOf(piece.Index);
            foreach (Facet facet in facets)
            {
                if (facet.Kind != FacetKind.Interface || facet.Beyond < piece.Material)
                {
                    continue;
                }

                FacetRule rule = new(this, piece, shape, facets, facet);
                for (int q = 0; q < rule.Count; q++)
                {
                    visit(piece.Material, facet.Beyond, shape.Origin + rule[q].Offset, rule[q].Normal);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Area, Point Centroid) Moments(ReadOnlySpan<Facet> polygon, in Triangle shape)
    {
        Point first = polygon[0].From;
        double area = 0;
        Point moment = default;
        foreach (ref readonly Facet facet in polygon[1..^1])
        {
            Point from = shape.Offset(facet.From - first);
            Point to = shape.Offset(facet.To - first);
            area += from.Cross(to) / 2;
            moment += from.Cross(to) / 6 * (from + to);
        }

        return (area, shape.Offset(first) + moment / area);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FirstPieceOn(HalfEdge edge)
    {
        TriangleParts parts = Table[edge.Triangle];
        for (int piece = 0; ; piece++)
        {
            foreach (ref readonly Facet facet in parts.FacetsOf(piece))
            {
                if (facet.Edge == edge.Index && facet.Stretch.From == 0)
                {
                    return piece;
                }
            }
        }
    }

    public struct PieceEnumerator(CutMesh cut, int triangle)
    {
        private readonly int count = cut.PieceCount(triangle);
        private int next;

        public Piece Current { get; private set; }

        public readonly PieceEnumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (next < count)
            {
                Current = cut.Piece(triangle, next++);
                if (!Current.IsVoid)
                {
                    return true;
                }
            }

            return false;
        }
    }
}

/// <summary>Receives a quadrature point between two materials, with the weighted normal out of the first.</summary>
internal delegate void InterfaceVisitor(int material, int beyond, Point place, Point normal);
