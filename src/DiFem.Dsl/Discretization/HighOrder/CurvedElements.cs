using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Discretization.HighOrder;

/// <summary>Orders 2 to 4: P(p) on primal pieces, and RT(p−1) × P(p−1) on mixed ones.</summary>
[SkipLocalsInit]
internal sealed class CurvedElements : IElements
{
    // Below these shares of the triangle's area, and of the piece's length, polynomials have modes at rounding level.
    private const double SmallPiece = 0.3, ShortFace = 0.1;

    // The most by which a short face's nodes are tied harder.
    private const double MaxTie = 1e6;

    // The materials that get shared systems for their plain triangles, at most. A map may have thousands.
    private const int MaxShared = 64;

    [ThreadStatic]
    private static LocalSystems? scratch;

    private readonly Nodes nodes;
    private readonly Formulas formulas;
    private readonly CutMesh cut;
    private readonly int order;
    private readonly SourceMoments primalSource;
    private readonly SourceMoments mixedSource;

    // On a grid, the lower and the upper plain triangle of a material with uniform β, built once.
    private readonly Dictionary<(int Material, int Half), LocalSystems> shared = [];

    public CurvedElements(Nodes nodes, Formulas formulas)
    {
        this.nodes = nodes;
        this.formulas = formulas;
        cut = nodes.Cut;
        order = nodes.Order;
        primalSource = new(formulas, order, mixed: false);
        mixedSource = new(formulas, order, mixed: true);
        if (cut.Mesh is Grid && !formulas.Problem.IsAxisymmetric)
        {
            BuildShared();
        }
    }

    public void Assemble(ReadOnlySpan<int> triangles, BlockList blocks) =>
        PieceBatches.ForEach(cut, triangles, batch => Emit(batch, blocks));

    public LocalSolution Recover(in Piece piece, NodalValues values)
    {
        Triangle shape = cut.Mesh.Shape(piece.Triangle);
        bool eliminated = piece.IsMixed || (order > 2 && piece.IsWhole);
        LocalSystems? systems = eliminated ? Systems(piece, shape, recovery: true) : null;
        int count = NodeCount(piece, systems);
        Span<int> local = stackalloc int[count];
        Span<Point> places = stackalloc Point[count];
        Gather(piece, shape, systems, local, places);
        Span<double> rises = stackalloc double[count];
        for (int n = 0; n < count; n++)
        {
            rises[n] = values.Rise(local[0], local[n], places[0], places[n]);
        }

        Span<double> moments = stackalloc double[Source(piece).Count];
        if (systems is not null)
        {
            Moments(piece, shape, systems, moments);
        }

        LocalSolution solution;
        if (piece.IsMixed)
        {
            solution = systems!.Mixed.Recover(rises, moments);
        }
        else
        {
            rises.CopyTo(moments);
            systems?.Primal.Complete(moments);
            solution = PrimalSystem.Interpolate(order, shape, moments);
        }

        solution.Raise(values[local[0]] + values.MeanGradient.Dot(places[0]) + values.Level(shape.Origin));
        return solution;
    }

    private SourceMoments Source(in Piece piece) => piece.IsMixed ? mixedSource : primalSource;

    private void BuildShared()
    {
        for (int triangle = 0; triangle < cut.Mesh.TriangleCount && shared.Count < 2 * MaxShared; triangle++)
        {
            ushort material = cut.Materials[triangle];
            bool suits = material != CutMesh.InBand && formulas.IsUniform(material);
            if (suits && !shared.ContainsKey((material, triangle % 2)))
            {
                Piece piece = cut.Piece(triangle, 0);
                shared[(material, triangle % 2)] = Build(new(), piece, cut.Mesh.Shape(triangle), recovery: true);
            }
        }
    }

    private void Emit(ReadOnlySpan<Piece> pieces, BlockList blocks)
    {
        SourceMoments source = Source(pieces[0]);
        Span<double> moments = stackalloc double[Batch.Rows * Lagrange.MaxOnTriangle];
        if (pieces[0].IsWhole)
        {
            source.OnTriangles(cut.Mesh, pieces, moments);
        }

        for (int row = 0; row < pieces.Length; row++)
        {
            Emit(pieces[row], moments.Slice(row * source.Count, source.Count), blocks);
        }
    }

    /// <summary>Adds one piece's block. The moments are given for a whole triangle, and scratch otherwise.</summary>
    private void Emit(in Piece piece, Span<double> moments, BlockList blocks)
    {
        Triangle shape = cut.Mesh.Shape(piece.Triangle);
        bool bordersIsland = piece.IsMixed && BordersIsland(piece, shape);
        LocalSystems systems = Systems(piece, shape, recovery: bordersIsland);
        int count = NodeCount(piece, systems);
        Span<int> local = stackalloc int[count];
        Span<Point> places = stackalloc Point[count];
        Gather(piece, shape, systems, local, places);
        Block block = blocks.Add(local, places);
        if (!piece.IsWhole)
        {
            Moments(piece, shape, systems, moments);
        }

        if (piece.IsPrimal)
        {
            systems.Primal.Emit(block, moments);
            TieIfSmall(block, 0, piece, shape);
            return;
        }

        double[] source = bordersIsland ? moments.ToArray() : [];
        systems.Mixed.Emit(block, moments);
        if (bordersIsland)
        {
            IslandLink.Add(block, systems.Mixed, systems.Boundary, source, systems.Beta[0]);
        }

        TieShortFaces(block, systems);
        if (systems.Boundary.PrimalNodes is { } first)
        {
            TieIfSmall(block, first, PrimalPiece(piece.Triangle), shape);
        }
    }

    private bool BordersIsland(in Piece piece, in Triangle shape)
    {
        bool isTriangle = piece.Shape is PieceShape.Whole or PieceShape.Fragment || cut.PieceCount(piece.Triangle) != 2;
        return !isTriangle && cut.Area(piece, shape) > 0 && VertexIsland.Borders(cut, piece);
    }

    private Piece PrimalPiece(int triangle)
    {
        int index = 0;
        while (!cut.Piece(triangle, index).IsPrimal)
        {
            index++;
        }

        return cut.Piece(triangle, index);
    }

    private void TieIfSmall(Block block, int first, in Piece primal, in Triangle shape)
    {
        if (!primal.IsWhole && cut.Area(primal, shape) < SmallPiece * shape.Area)
        {
            Condensation.Shift(block, first, Lagrange.OnTriangle(order));
        }
    }

    /// <summary>The nodes of a shorter face differ by less, so they can be tied harder at the same cost.</summary>
    private void TieShortFaces(Block block, LocalSystems systems)
    {
        foreach ((int first, double length) in systems.Boundary.Traces)
        {
            double shortness = ShortFace * systems.Mixed.Frame.U.Length / length;
            if (shortness > 1)
            {
                Condensation.Shift(block, first, order, Math.Min(shortness * shortness * shortness, MaxTie));
            }
        }
    }

    private void Moments(in Piece piece, in Triangle shape, LocalSystems systems, Span<double> moments)
    {
        if (piece.IsWhole)
        {
            Source(piece).OnTriangles(cut.Mesh, [piece], moments);
            return;
        }

        Span<Point> points = stackalloc Point[CutMesh.MaxRulePoints];
        AreaRule rule = cut.Rule(piece, shape, points, stackalloc double[CutMesh.MaxRulePoints]);
        Source(piece).OnPiece(piece.Material, shape, systems.Mixed.Frame, rule, moments);
    }

    private int NodeCount(in Piece piece, LocalSystems? systems)
    {
        if (piece.IsMixed)
        {
            return systems!.Boundary.Nodes.Count;
        }

        return piece.IsWhole ? 3 * order : Lagrange.OnTriangle(order);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(in Piece piece, in Triangle shape, LocalSystems? systems, Span<int> local, Span<Point> places)
    {
        if (piece.IsPrimal)
        {
            nodes.OfTriangle(piece.Triangle, piece.IsWhole, local);
            for (int n = 0; n < local.Length; n++)
            {
                places[n] = shape.Offset(Lagrange.Node(order, n));
            }

            return;
        }

        CollectionsMarshal.AsSpan(systems!.Boundary.Places).CopyTo(places);
        if (systems == scratch)
        {
            CollectionsMarshal.AsSpan(systems.Boundary.Nodes).CopyTo(local);
            return;
        }

        for (int k = 0; k < 3; k++)
        {
            nodes.OfTrace(piece.Triangle, cut.PlainFacet(new(piece.Triangle, k)), local[(k * order)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LocalSystems Systems(in Piece piece, in Triangle shape, bool recovery)
    {
        (int Material, int Half) key = (piece.Material, piece.Triangle % 2);
        if (cut.IsPlain(piece.Triangle) && shared.TryGetValue(key, out LocalSystems? like))
        {
            // The cells of a grid differ only by the rounding of its lines, unless that is coarse.
            double misfit = (shape.A - like.Shape.A).Length + (shape.B - like.Shape.B).Length;
            if (misfit < 1e-11 * shape.A.Length)
            {
                return like;
            }
        }

        scratch ??= new();
        return Build(scratch, piece, shape, recovery);
    }

    private LocalSystems Build(LocalSystems systems, in Piece piece, in Triangle shape, bool recovery)
    {
        Span<Point> points = stackalloc Point[CutMesh.MaxRulePoints];
        AreaRule rule = cut.Rule(piece, shape, order + 1, points, stackalloc double[CutMesh.MaxRulePoints]);
        systems.Shape = shape;
        systems.Beta = systems.Beta.Length < rule.Count ? new SymmetricTensor[rule.Count] : systems.Beta;
        formulas.WeightedCoefficient(piece.Material, shape.Origin, rule.Points, systems.Beta);
        if (piece.IsPrimal)
        {
            systems.Primal.Build(order, shape, rule, systems.Beta, condense: piece.IsWhole);
            return systems;
        }

        systems.Boundary.Gather(nodes, formulas, piece, shape);
        Frame frame = piece.IsWhole || rule.Count == 0 ? Frame.Of(shape) : Frame.Of(rule);
        systems.Mixed.Build(order, frame, rule, systems.Beta, systems.Boundary);
        if (recovery)
        {
            systems.Mixed.PrepareRecovery(rule, systems.Beta);
        }

        return systems;
    }

    private sealed class LocalSystems
    {
        public Triangle Shape { get; set; }

        public SymmetricTensor[] Beta { get; set; } = [];

        public PrimalSystem Primal { get; } = new();

        public MixedSystem Mixed { get; } = new();

        public MixedBoundary Boundary { get; } = new();
    }
}
