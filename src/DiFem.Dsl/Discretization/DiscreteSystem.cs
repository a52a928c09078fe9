using DiFem.Cutting;
using DiFem.Discretization.HighOrder;
using DiFem.Discretization.Linear;
using DiFem.Discretization.Stencil;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Cholesky;
using DiFem.LinearAlgebra.Multigrid;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>The condensed, symmetric positive definite system of one problem on one mesh: all sparse, or a stencil with a sparse band.</summary>
internal sealed class DiscreteSystem
{
    private readonly Formulas formulas;
    private readonly Contrast contrast;
    private readonly SolveContext context;
    private readonly Numbering numbering;
    private readonly StencilPart? stencil;
    private readonly int start;
    private readonly int pinnedVertex = -1;

    public DiscreteSystem(CutMesh cut, Formulas formulas, Contrast contrast, BoundaryMap boundary, bool useStencil, SolveContext context)
    {
        (this.formulas, this.contrast, this.context) = (formulas, contrast, context);
        GridLayout? layout = useStencil ? new(cut, context) : null;
        RentedList<int> triangles = layout?.SparseTriangles(context) ?? AllTriangles(cut.Mesh);
        numbering = new(cut, contrast, boundary, context);
        (Partition partition, int before, int own) = (cut.Mesh.Partition, 0, 0);
        for (int k = 0; k < triangles.Count; k++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            numbering.Number(triangles[k]);
            (before, own) = (triangles[k] < partition.Start ? Nodes.Count : before, triangles[k] < partition.End ? Nodes.Count : own);
        }

        triangles.Keep(partition == Partition.Whole ? null : partition.Assembles);

        LinearElements? linear = cut.Order == 1 ? new(Nodes, formulas) : null;
        Elements = linear is null ? new CurvedElements(Nodes, formulas) : layout is null ? linear : new StencilElements(layout, Nodes, linear);
        Blocks = AssembleElements(triangles);
        BlockList extra = Blocks[^1] = new(context, cut.Mesh.IsPeriodic, cut.Mesh.BoundaryEdges.Count + (useStencil ? triangles.Count : 0), 3);
        Terms = new(Nodes, boundary);
        Holds = Terms.Assemble(extra);
        IsFloating = Floating.Check(cut.Mesh, Holds, formulas.Problem);
        pinnedVertex = IsFloating ? Pin(triangles.Span, extra) : -1;
        (stencil, start) = layout is null ? (null, 0) : (new StencilPart(layout, triangles, numbering, linear!.Kernels, extra, context), layout.Size);
        Matrix = SparseAssembly.Matrix(Blocks, Nodes.Count, context);
        Operator = stencil is null ? new SparseOperator(Matrix, context) : stencil.Operator(Matrix);
        Own = partition == Partition.Whole ? ..Operator.Size : before..own;
    }

    public Nodes Nodes => numbering.Nodes;

    /// <summary>Where each numbered node lies.</summary>
    public RentedList<NodePlace> Places => numbering.Places;

    /// <summary>The unknowns that this process answers for: those that no triangle before its own has.</summary>
    public Range Own { get; }

    public IElements Elements { get; }

    public BoundaryTerms Terms { get; }

    public BlockList[] Blocks { get; }

    /// <summary>The matrix on the numbered nodes: all the unknowns, or the band.</summary>
    public SparseMatrix Matrix { get; }

    public ILinearOperator Operator { get; }

    /// <summary>How firmly each part of the boundary is held, as <see cref="BoundaryTerms.Assemble"/> gives it.</summary>
    public double[] Holds { get; }

    /// <summary>Whether u is known only up to a constant.</summary>
    public bool IsFloating { get; }

    /// <summary>If floating, the sum of the last <see cref="Load"/> before it was drained, relative to the sum of its magnitudes.</summary>
    public double Imbalance { get; private set; }

    public bool UsesStencil => stencil is not null;

    public int Unknowns => Nodes.Count + (stencil?.Unknowns ?? 0);

    /// <summary>The right-hand side, for a periodic cell's mean gradient or else zero. The buffer may be that of the last call.</summary>
    public double[] Load(Point gradient)
    {
        double[] load = stencil?.Load ?? context.Rent<double>(Nodes.Count);
        if (gradient != default)
        {
            Array.Clear(load);
            stencil?.AddLoads(gradient, load);
        }

        SparseAssembly.AddLoads(Blocks, Nodes.Fixed, gradient, load.AsSpan(start));
        if (IsFloating && !Nodes.Mesh.IsPeriodic)
        {
            (double excess, double size) = (0, 0);
            for (int k = Own.Start.Value; k < Own.End.Value; k++)
            {
                // The band's loads hold large opposite pairs where a value jump meets a sliver, so they do not count towards the size.
                (excess, size) = (excess + load[k], size + (k >= start && numbering.Places[k - start].InBand ? 0 : Math.Abs(load[k])));
            }

            (excess, size) = (Nodes.Mesh.Partition.Sum(excess), Nodes.Mesh.Partition.Sum(size));
            Imbalance = excess == 0 ? 0 : Math.Abs(excess) / size;
            Terms.Drain(excess, contrast, load.AsSpan(start));
        }

        return load;
    }

    public NodalValues Values(double[] solution, Point gradient)
    {
        (Operator as StencilOperator)?.Mirror(solution);
        return new(Nodes, solution, start, gradient);
    }

    /// <summary>The bilinear form between two solutions of a periodic cell. Its error is the square of theirs.</summary>
    public double Energy(NodalValues u, NodalValues v) => Nodes.Mesh.Partition.Sum(SparseAssembly.Energy(Blocks, u, v, Own)) + (stencil?.Energy(u, v) ?? 0);

    /// <summary>
    /// The tolerance to iterate to. Where the stiff side is driven from outside but the soft side limits the flow, as across an
    /// insulating barrier, the flux is smaller than the first residual by the contrast, and would drown in what is left of it.
    /// </summary>
    public double Tightened(double tolerance)
    {
        bool driven = Nodes.Mesh.IsPeriodic;
        for (int part = (int)contrast.Stiff; part < Holds.Length; part += 2)
        {
            driven |= Holds[part] > 0;
        }

        return Nodes.Mesh.Partition.Sum(driven ? 1 : 0) > 0 ? tolerance * Math.Clamp(1e3 * contrast[contrast.Stiff.Other()] / contrast[contrast.Stiff], 1e-6, 1) : tolerance;
    }

    /// <summary>Above order 1, the band's unknowns: on a small piece or a short face they hardly affect the solution.</summary>
    public bool[]? SoftUnknowns()
    {
        bool[]? soft = Nodes.Order > 1 ? context.RentUninitialized<bool>(Nodes.Count) : null;
        for (int node = 0; soft is not null && node < Nodes.Count; node++)
        {
            soft[node] = numbering.Places[node].InBand;
        }

        return soft;
    }

    public IPreconditioner Cholesky() => SparseCholesky.Factor(Matrix, Positions(), context);

    public Surrogate Surrogate() => new(Nodes, formulas, contrast, Holds, pinnedVertex);

    public IPreconditioner Multigrid()
    {
        Surrogate surrogate = Surrogate();
        if (stencil is not null)
        {
            return ((StencilOperator)Operator).Around(StencilMultigrid.Create(stencil.Complete(surrogate), context), Positions());
        }

        Triangulation mesh = Nodes.Mesh;
        Point[] vertices = context.RentUninitialized<Point>(mesh.VertexCount);
        for (int v = 0; v < mesh.VertexCount; v++)
        {
            vertices[v] = mesh.Vertex(v);
        }

        Blend[] blends = context.RentUninitialized<Blend>(Nodes.Count);
        for (int node = 0; node < Nodes.Count; node++)
        {
            NodePlace place = numbering.Places[node];
            blends[node] = new(place.InBand ? -1 : mesh.Representative(place.From), mesh.Representative(place.To), place.Fraction);
        }

        IPreconditioner coarse = AlgebraicMultigrid.Create(surrogate.Assemble(context), vertices, context);
        return new AuxiliarySpace(Matrix, blends, Positions(), coarse, mesh.VertexCount, context);
    }

    private Point[] Positions()
    {
        Point[] positions = context.RentUninitialized<Point>(Nodes.Count);
        for (int node = 0; node < Nodes.Count; node++)
        {
            NodePlace place = numbering.Places[node];
            Point from = Nodes.Mesh.Vertex(place.From);
            positions[node] = from + place.Fraction * (Nodes.Mesh.Vertex(place.To) - from);
        }

        return positions;
    }

    private RentedList<int> AllTriangles(Triangulation mesh)
    {
        RentedList<int> triangles = new(context, mesh.TriangleCount);
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            triangles.Add(t);
        }

        return triangles;
    }

    /// <summary>One list for each chunk of triangles, and room for one more.</summary>
    private BlockList[] AssembleElements(RentedList<int> triangles)
    {
        int chunk = 4096 / (Nodes.Order * Nodes.Order * Nodes.Order);
        var lists = new BlockList[(triangles.Count + chunk - 1) / chunk + 1];
        context.ForRanges(triangles.Count, chunk, (first, last) =>
        {
            int expected = last - first;
            foreach (int triangle in triangles.Span[first..last])
            {
                expected += Nodes.Cut.IsCut(triangle) ? 5 : 0;
            }

            Elements.Assemble(triangles.Span[first..last], lists[first / chunk] = new(context, Nodes.Mesh.IsPeriodic, expected, 3 * Nodes.Order));
        });
        return lists;
    }

    /// <summary>Grounds one node, on the stiffer side if it can. Since the load sums to zero, nothing flows through it.</summary>
    private int Pin(ReadOnlySpan<int> triangles, BlockList blocks)
    {
        int best = triangles[0], bestScore = -1;
        for (int k = 0; k < triangles.Length && bestScore < 3; k++)
        {
            int score = (Nodes.Cut.IsPlain(triangles[k]) ? 2 : 0) + (Nodes.Cut.Kinds[triangles[k]] == (ElementKind)contrast.Stiff ? 1 : 0);
            (best, bestScore) = score > bestScore ? (triangles[k], score) : (best, bestScore);
        }

        Partition partition = Nodes.Mesh.Partition;
        best = partition.Local(partition.Gather((Score: bestScore, Triangle: partition.Global(best))).MaxBy(offer => offer.Score).Triangle);
        if (best < 0)
        {
            return -1;
        }

        HalfEdge edge = new(best, GridLayout.Diagonal(best));
        Side side = Nodes.Cut.Split(edge).First;
        int vertex = Nodes.Mesh.Ends(edge).From;
        int node = side == Nodes.Primal ? Nodes.Corner(edge, vertex) : Nodes.OnTrace[Nodes.Owner(edge, Nodes.Mesh.Twin(edge)).Id];
        blocks.Link(Math.Max(node, 0), Nodes.Ground, contrast[side], default);
        return vertex;
    }
}
