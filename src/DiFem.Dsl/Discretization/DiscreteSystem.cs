using DiFem.Cutting;
using DiFem.Discretization.HighOrder;
using DiFem.Discretization.Linear;
using DiFem.Discretization.Stencil;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>
/// Numbers and assembles one problem on one mesh: all sparse, or a stencil with a sparse band. <see cref="Loads"/>
/// makes its right-hand sides, and <see cref="LinearSystem"/> shows it to the solvers.
/// </summary>
internal sealed class DiscreteSystem
{
    private readonly SolveContext context;
    private readonly Numbering numbering;

    public DiscreteSystem(
        CutMesh cut, Formulas formulas, Contrast contrast, BoundaryMap boundary, bool useStencil, SolveContext context)
    {
        this.context = context;
        Triangulation mesh = cut.Mesh;
        GridLayout? layout = useStencil ? new(cut, context) : null;
        RentedList<int> triangles = layout?.SparseTriangles(context) ?? AllTriangles(mesh);
        numbering = new(cut, contrast, boundary, context);
        Range own = Number(triangles.Span);
        if (mesh.Partition != Partition.Whole)
        {
            triangles.Keep(mesh.Partition.Assembles);
        }

        LinearElements? linear = cut.Order == 1 ? new(Nodes, formulas) : null;
        Elements = ChooseElements(linear, layout, formulas);
        Blocks = AssembleElements(triangles);

        int expected = mesh.BoundaryEdges.Count + (useStencil ? triangles.Count : 0);
        BlockList extra = new(context, mesh.IsPeriodic, expected, 3);
        Blocks[^1] = extra;
        Terms = new(Nodes, boundary);
        Holds = Terms.Assemble(extra);
        IsFloating = Floating.Check(mesh, Holds, formulas.Problem);
        PinnedVertex = IsFloating ? Floating.Pin(Nodes, contrast, triangles.Span, extra) : -1;
        if (layout is not null)
        {
            Stencil = new(layout, triangles, numbering, linear!.Kernels, extra, context);
            Start = layout.Size;
        }

        Matrix = SparseAssembly.Matrix(Blocks, Nodes.Count, context);
        Operator = Stencil is null ? new SparseOperator(Matrix, context) : Stencil.Operator(Matrix);
        Own = mesh.Partition == Partition.Whole ? ..Nodes.Count : own;
    }

    public Nodes Nodes => numbering.Nodes;

    /// <summary>Where each numbered node lies.</summary>
    public RentedList<NodePlace> Places => numbering.Places;

    /// <summary>The nodes that this process answers for: those that no triangle before its own has.</summary>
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

    /// <summary>The vertex that grounds a floating system, or −1 if this process has none.</summary>
    public int PinnedVertex { get; }

    public StencilPart? Stencil { get; }

    /// <summary>Where node 0 is in a vector, after the stencil's slots.</summary>
    public int Start { get; }

    public NodalValues Values(SplitVector solution, Point gradient)
    {
        if (Operator is StencilOperator stencil)
        {
            stencil.Mirror(solution.High);
            if (solution.Low is not null)
            {
                stencil.Mirror(solution.Low);
            }
        }

        return new(Nodes, solution.High, Start, gradient, solution.Low);
    }

    /// <summary>The bilinear form between two solutions of a periodic cell. Its error is the square of theirs.</summary>
    public double Energy(NodalValues u, NodalValues v) =>
        Nodes.Mesh.Partition.Sum(SparseAssembly.Energy(Blocks, u, v, Own)) + (Stencil?.Energy(u, v) ?? 0);

    /// <summary>Numbers the nodes in the order of the triangles, and returns those that own triangles bring.</summary>
    private Range Number(ReadOnlySpan<int> triangles)
    {
        Partition partition = Nodes.Mesh.Partition;
        int first = 0;
        int end = 0;
        foreach (int triangle in triangles)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            numbering.Number(triangle);
            first = triangle < partition.Start ? Nodes.Count : first;
            end = triangle < partition.End ? Nodes.Count : end;
        }

        return first..end;
    }

    private IElements ChooseElements(LinearElements? linear, GridLayout? layout, Formulas formulas)
    {
        if (linear is null)
        {
            return new CurvedElements(Nodes, formulas);
        }

        return layout is null ? linear : new StencilElements(layout, Nodes, linear);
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

            lists[first / chunk] = new(context, Nodes.Mesh.IsPeriodic, expected, 3 * Nodes.Order);
            Elements.Assemble(triangles.Span[first..last], lists[first / chunk]);
        });
        return lists;
    }
}
