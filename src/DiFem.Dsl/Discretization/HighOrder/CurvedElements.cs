using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Discretization.HighOrder;

/// <summary>Orders 2 to 4, on the true interface: P(p) on the primal side, RT(p−1) × P(p−1) on the mixed side.</summary>
[SkipLocalsInit]
internal sealed class CurvedElements : IElements
{
    // Below these shares of the triangle's area, and of the piece's length, polynomials have modes at the level of rounding.
    private const double SmallPiece = 0.3, ShortFace = 0.1;

    [ThreadStatic]
    private static LocalSystems? scratch;

    private readonly Nodes nodes;
    private readonly Formulas formulas;
    private readonly CutMesh cut;
    private readonly int order;
    private readonly SourceMoments[] sources;

    // On a grid with uniform β, the two shapes of triangle on each side, built once.
    private readonly LocalSystems?[] references = new LocalSystems?[4];

    public CurvedElements(Nodes nodes, Formulas formulas)
    {
        (this.nodes, this.formulas, cut, order) = (nodes, formulas, nodes.Cut, nodes.Order);
        sources = [new(formulas, Side.Minus, order, nodes.Mixed == Side.Minus), new(formulas, Side.Plus, order, nodes.Mixed == Side.Plus)];
        for (int k = 0; k < 4 && cut.Mesh is Grid; k++)
        {
            var side = (Side)(k / 2);
            if (formulas.IsUniform(side) && Array.IndexOf(cut.Kinds, (ElementKind)side) >= 0)
            {
                var systems = new LocalSystems();
                systems.Boundary.Whole(order, cut.Mesh.Shape(k % 2));
                references[k] = Build(systems, -1, cut.Mesh.Shape(k % 2), side, recovery: true);
            }
        }
    }

    public void Assemble(ReadOnlySpan<int> triangles, BlockList blocks)
    {
        Span<int> queue = stackalloc int[Batch.Rows];
        Span<double> moments = stackalloc double[Batch.Rows * Lagrange.MaxOnTriangle];
        foreach (Side side in (ReadOnlySpan<Side>)[Side.Minus, Side.Plus])
        {
            SourceMoments source = sources[(int)side];
            int count = 0;
            foreach (int triangle in triangles)
            {
                if (cut.IsCut(triangle))
                {
                    Emit(triangle, side, moments[..source.Count], blocks);
                }
                else if (cut.Has(triangle, side))
                {
                    queue[count++] = triangle;
                }

                if (count == queue.Length || count > 0 && triangle == triangles[^1])
                {
                    source.OnTriangles(cut.Mesh, queue[..count], moments);
                    for (int row = 0; row < count; row++)
                    {
                        Emit(queue[row], side, moments.Slice(row * source.Count, source.Count), blocks);
                    }

                    count = 0;
                }
            }
        }
    }

    public Piece Recover(int triangle, Side side, NodalValues values)
    {
        Triangle shape = cut.Mesh.Shape(triangle);
        Span<int> local = stackalloc int[4 * Lagrange.MaxOnTriangle];
        Span<Point> places = stackalloc Point[local.Length];
        Span<double> traces = stackalloc double[local.Length], moments = stackalloc double[sources[(int)side].Count];
        bool eliminated = side == nodes.Mixed || order > 2 && !cut.IsCut(triangle);
        LocalSystems? systems = eliminated ? Systems(triangle, shape, side, recovery: true) : null;
        int count = Gather(triangle, shape, side, systems, local, places);
        double level = values[local[0]] + values.MeanGradient.Dot(places[0]);
        for (int n = 0; n < count; n++)
        {
            traces[n] = values.Rise(local[0], local[n], places[n] - places[0]);
        }

        if (systems is not null && cut.IsCut(triangle))
        {
            sources[(int)side].OnPiece(shape, systems.Mixed.Frame, cut.Curve(triangle).Rule(side), moments);
        }
        else if (systems is not null)
        {
            sources[(int)side].OnTriangles(cut.Mesh, [triangle], moments);
        }

        Piece piece;
        if (side == nodes.Mixed)
        {
            piece = systems!.Mixed.Recover(traces[..count], moments);
        }
        else
        {
            traces[..count].CopyTo(moments);
            systems?.Primal.Complete(moments);
            piece = PrimalSystem.Interpolate(order, shape, moments);
        }

        piece.Raise(level + values.Level(shape.Origin));
        return piece;
    }

    /// <summary>Adds one piece's block. The moments are given for a whole triangle, and are room to work in for a cut one.</summary>
    private void Emit(int triangle, Side side, Span<double> moments, BlockList blocks)
    {
        Triangle shape = cut.Mesh.Shape(triangle);
        bool enclosed = side == nodes.Mixed && cut.IsCut(triangle) && cut.Curve(triangle).Rule(side).Count > 0 && Enclosure.Holds(nodes, triangle);
        LocalSystems systems = Systems(triangle, shape, side, recovery: enclosed);
        Span<int> local = stackalloc int[4 * Lagrange.MaxOnTriangle];
        Span<Point> places = stackalloc Point[local.Length];
        Block block = blocks.Add(local[..Gather(triangle, shape, side, systems, local, places)], places);
        if (cut.IsCut(triangle))
        {
            sources[(int)side].OnPiece(shape, systems.Mixed.Frame, cut.Curve(triangle).Rule(side), moments);
        }

        if (side == nodes.Mixed)
        {
            double[] source = enclosed ? moments.ToArray() : [];
            systems.Mixed.Emit(block, moments);
            if (enclosed)
            {
                IslandLink.Add(block, systems.Mixed, systems.Boundary, source, systems.Beta[0], side);
            }

            foreach ((int first, double length) in systems.Boundary.Traces)
            {
                // The nodes of a shorter face differ by less, so they can be tied harder at the same cost.
                if (ShortFace * systems.Mixed.Frame.U.Length / length is > 1 and double shortness)
                {
                    Condensation.Shift(block, first, order, Math.Min(shortness * shortness * shortness, 1e6));
                }
            }
        }
        else
        {
            systems.Primal.Emit(block, moments);
        }

        if (cut.IsCut(triangle) && cut.Curve(triangle).Rule(nodes.Primal).Area < SmallPiece * shape.Area)
        {
            Condensation.Shift(block, 0, Lagrange.OnTriangle(order));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Gather(int triangle, in Triangle shape, Side side, LocalSystems? systems, Span<int> local, Span<Point> places)
    {
        if (side == nodes.Primal)
        {
            int count = nodes.OfTriangle(triangle, local).Length;
            for (int n = 0; n < count; n++)
            {
                (double xi, double eta) = Lagrange.Node(order, n);
                places[n] = xi * shape.A + eta * shape.B;
            }

            return count;
        }

        CollectionsMarshal.AsSpan(systems!.Boundary.Places).CopyTo(places);
        CollectionsMarshal.AsSpan(systems.Boundary.Nodes).CopyTo(local);
        for (int k = 0; k < 3 && systems != scratch; k++)
        {
            nodes.OfTrace(new(triangle, k), cut.Mesh.Twin(new(triangle, k)), local[(k * order)..]);
        }

        return systems.Boundary.Nodes.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LocalSystems Systems(int triangle, in Triangle shape, Side side, bool recovery)
    {
        if (references[2 * (int)side + triangle % 2] is { } reference && cut.IsPlain(triangle)
            && (shape.A - reference.Shape.A).Length + (shape.B - reference.Shape.B).Length < 1e-11 * shape.A.Length)
        {
            return reference;
        }

        scratch ??= new();
        if (side == nodes.Mixed)
        {
            scratch.Boundary.Gather(nodes, formulas, triangle, shape);
        }

        return Build(scratch, cut.IsCut(triangle) ? triangle : -1, shape, side, recovery);
    }

    private LocalSystems Build(LocalSystems systems, int cutTriangle, in Triangle shape, Side side, bool recovery)
    {
        Span<Point> points = stackalloc Point[AreaRule.TrianglePoints];
        Span<double> weights = stackalloc double[AreaRule.TrianglePoints];
        AreaRule rule = cutTriangle >= 0 ? cut.Curve(cutTriangle).Rule(side) : AreaRule.OnTriangle(shape with { Origin = default }, order + 1, points, weights);
        systems.Shape = shape;
        systems.Beta = systems.Beta.Length < rule.Count ? new SymmetricTensor[rule.Count] : systems.Beta;
        formulas.Coefficient(side, shape.Origin, rule.Points, systems.Beta);
        if (side == nodes.Primal)
        {
            systems.Primal.Build(order, shape, rule, systems.Beta, condense: cutTriangle < 0);
            return systems;
        }

        systems.Mixed.Build(order, cutTriangle >= 0 && rule.Count > 0 ? Frame.Of(rule) : Frame.Of(shape), rule, systems.Beta, systems.Boundary, side);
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
