using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Cutting;

/// <summary>Which side a triangle lies on, if only one.</summary>
internal enum ElementKind : byte
{
    Minus = Side.Minus,
    Plus = Side.Plus,
    Cut,
}

/// <summary>A stretch of a triangle's edge, with the side on this triangle and, unless it is boundary, that on the neighbour.</summary>
internal readonly record struct Face(Segment Segment, Side? Across)
{
    public bool IsInterface => Across == Segment.Side.Other();
}

/// <summary>A mesh with the interface found on it: along chords at order 1, on the true curve above that. Immutable.</summary>
[SkipLocalsInit]
internal sealed class CutMesh
{
    /// <summary>The most faces on one edge.</summary>
    public const int MaxFaces = 2 * EdgeSplit.MaxRoots + 1;

    private readonly IndexMap cutIndex;
    private readonly EdgeSplits[] splits;

    public CutMesh(Triangulation mesh, int order, sbyte[] signs, ElementKind[] kinds, int[] cuts, EdgeSplits[] splits, int[] band)
    {
        (Mesh, Order, Signs, Kinds, Cuts, this.splits, Band) = (mesh, order, signs, kinds, cuts, splits, band);
        Curves = order == 1 ? [] : new CurvedElement[cuts.Length];
        cutIndex = new(mesh.TriangleCount);
        for (int c = 0; c < cuts.Length; c++)
        {
            cutIndex[cuts[c]] = c;
        }
    }

    public Triangulation Mesh { get; }

    public int Order { get; }

    /// <summary>−1 or 1 for a vertex clear of the interface, 0 for one on it.</summary>
    public sbyte[] Signs { get; }

    public ElementKind[] Kinds { get; }

    /// <summary>The triangles with both sides in them, rising.</summary>
    public int[] Cuts { get; }

    /// <summary>The triangles that the interface touches, rising.</summary>
    public int[] Band { get; }

    /// <summary>Above order 1, the quadrature of each of <see cref="Cuts"/>.</summary>
    public CurvedElement[] Curves { get; }

    public bool IsCut(int triangle) => Kinds[triangle] == ElementKind.Cut;

    public bool Has(int triangle, Side side) => Kinds[triangle] != (ElementKind)side.Other();

    /// <summary>Whether a triangle is out of the <see cref="Band"/>: on one side, as are all its vertices and their images.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsPlain(int triangle)
    {
        (int a, int b, int c) = Mesh.Vertices(triangle);
        int sign = Kinds[triangle] switch { ElementKind.Minus => -1, ElementKind.Plus => 1, _ => 2 };
        return Signs[a] == sign && Signs[b] == sign && Signs[c] == sign && !(Mesh.IsPeriodic && Band.AsSpan().BinarySearch(triangle) >= 0);
    }

    public CurvedElement Curve(int triangle) => Curves[cutIndex[triangle]];

    public ref readonly EdgeSplits Splits(int cutTriangle) => ref splits[cutIndex[cutTriangle]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EdgeSplit Split(HalfEdge edge) => IsCut(edge.Triangle) ? Splits(edge.Triangle)[edge.Index] : new((Side)Kinds[edge.Triangle]);

    /// <summary>
    /// Divides an edge wherever the side changes on either triangle. The two differ where the interface runs along the edge, and
    /// across a periodic seam.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Face> Faces(HalfEdge edge, HalfEdge twin, Span<Face> faces)
    {
        if (!IsCut(edge.Triangle) && (!twin.Exists || !IsCut(twin.Triangle)))
        {
            faces[0] = new(new(0, 1, (Side)Kinds[edge.Triangle]), twin.Exists ? (Side)Kinds[twin.Triangle] : null);
            return faces[..1];
        }

        EdgeSplit here = Split(edge);
        if (here.Roots > 0 && !Mesh.IsSeam(edge))
        {
            // Both triangles were given the same crossings.
            for (int k = 0; k <= here.Roots; k++)
            {
                faces[k] = new(here[k], twin.Exists ? here[k].Side : null);
            }

            return faces[..(here.Roots + 1)];
        }

        EdgeSplit there = twin.Exists ? Split(twin) : default;
        double from = 0, slack = Mesh.IsPeriodic ? Cutter.Snap / 4 : 1e-15;
        int count = 0;
        for (int i = 0, j = there.Roots; i <= here.Roots && j >= 0;)
        {
            double mine = here[i].To, theirs = 1 - there[j].From;
            bool together = Math.Abs(mine - theirs) <= slack && (i == here.Roots) == (j == 0);
            bool own = together || (j == 0 || i < here.Roots && mine < theirs);
            faces[count++] = new(new(from, own ? mine : theirs, here[i].Side), twin.Exists ? there[j].Side : null);
            from = own ? mine : theirs;
            (i, j) = (own ? i + 1 : i, together || !own ? j - 1 : j);
        }

        return faces[..count];
    }

    /// <summary>The least stretch of an inner edge that holds every face with one side on both triangles, if there is any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Segment? Shared(HalfEdge edge, HalfEdge twin, Side side)
    {
        if (!Has(edge.Triangle, side) || twin.Exists && !Has(twin.Triangle, side))
        {
            return null;
        }

        if (!IsCut(edge.Triangle) && (!twin.Exists || !IsCut(twin.Triangle)))
        {
            return new(0, 1, side);
        }

        Segment? hull = null;
        foreach (Face face in Faces(edge, twin, stackalloc Face[MaxFaces]))
        {
            if (face.Segment.Side == side && !face.IsInterface)
            {
                hull = new(hull?.From ?? face.Segment.From, face.Segment.To, side);
            }
        }

        return hull;
    }

    /// <summary>
    /// At order 1, the three or four corners of a triangle's piece on one side, counter-clockwise, as offsets. In a cut triangle
    /// the chord runs from the last corner to the first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Point> Polygon(int triangle, in Triangle shape, Side side, Span<Point> corners)
    {
        if (!IsCut(triangle))
        {
            (corners[0], corners[1], corners[2]) = (default, shape.A, shape.B);
            return corners[..3];
        }

        ref readonly EdgeSplits edges = ref Splits(triangle);
        int start = 0, count = 0;
        while (!edges[start].Has(side) || edges[start].First == side && edges[Triple.Previous(start)].Last == side)
        {
            start++;
        }

        for (int n = 0, k = start; n < 3 && edges[k].Has(side); n++, k = Triple.Next(k))
        {
            Segment segment = edges[k][edges[k].First == side ? 0 : 1];
            if (n == 0)
            {
                corners[count++] = shape.OnEdge(k, segment.From);
            }

            corners[count++] = shape.OnEdge(k, segment.To);
        }

        return corners[..count];
    }

    /// <summary>Quadrature on a triangle's piece, exact to twice the order at least. The spans hold <see cref="AreaRule.TrianglePoints"/>.</summary>
    public AreaRule Rule(int triangle, scoped in Triangle shape, Side side, Span<Point> points, Span<double> weights) =>
        Order == 1 ? AreaRule.OnPolygon(Polygon(triangle, shape, side, stackalloc Point[4]), points, weights)
        : IsCut(triangle) ? Curve(triangle).Rule(side)
        : AreaRule.OnTriangle(shape with { Origin = default }, Order + 2, points, weights);

    /// <summary>
    /// Calls <paramref name="visit"/> with quadrature points on the interface in a triangle and on the edges where it is the
    /// Minus neighbour. Over all of <see cref="Band"/> this covers the interface once.
    /// </summary>
    public void VisitInterface(int triangle, Action<Point, InterfacePoint> visit)
    {
        Triangle shape = Mesh.Shape(triangle);
        if (IsCut(triangle) && Order == 1)
        {
            Span<Point> corners = Polygon(triangle, shape, Side.Minus, stackalloc Point[4]);
            Straight(corners[^1], corners[0]);
        }
        else if (IsCut(triangle))
        {
            foreach (InterfacePoint point in Curve(triangle).Interface)
            {
                visit(shape.Origin, point);
            }
        }

        Span<Face> faces = stackalloc Face[MaxFaces];
        for (int k = 0; k < 3; k++)
        {
            foreach (Face face in Faces(new(triangle, k), Mesh.Twin(new(triangle, k)), faces))
            {
                if (face is { IsInterface: true, Segment.Side: Side.Minus })
                {
                    Straight(shape.OnEdge(k, face.Segment.From), shape.OnEdge(k, face.Segment.To));
                }
            }
        }

        void Straight(Point from, Point to)
        {
            Gauss gauss = Gauss.Of(Order + 1);
            for (int q = 0; q < gauss.Count; q++)
            {
                visit(shape.Origin, new(from + gauss.Points[q] * (to - from), gauss.Weights[q] * (to - from).Normal));
            }
        }
    }
}
