using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Discretization.HighOrder;
using DiFem.Discretization.Linear;
using DiFem.Discretization.Stencil;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>A problem laid over a mesh: all that is known before any node is numbered.</summary>
/// <param name="Cut">The pieces, with their roles.</param>
/// <param name="Formulas">The problem's data.</param>
/// <param name="Census">The materials that the mesh holds.</param>
/// <param name="Contrast">How stiff each is.</param>
/// <param name="Boundary">The conditions on walls and holes.</param>
internal sealed record CutProblem(
    CutMesh Cut, Formulas Formulas, MaterialCensus Census, Contrast Contrast, BoundaryMap Boundary)
{
    public Bodies Bodies { get; } = new(Cut, Boundary, Census.HasHoles);
}

/// <summary>
/// Numbers and assembles one problem on one mesh: all sparse, or a stencil with a sparse band. <see cref="Loads"/>
/// makes its right-hand sides, and <see cref="LinearSystem"/> shows it to the solvers.
/// </summary>
internal sealed class DiscreteSystem
{
    private readonly SolveContext context;
    private readonly Numbering numbering;

    public DiscreteSystem(CutProblem problem, bool useStencil, SolveContext context)
    {
        this.context = context;
        (CutMesh cut, Formulas formulas, MaterialCensus census, Contrast contrast, BoundaryMap boundary) = problem;
        Triangulation mesh = cut.Mesh;
        GridLayout? layout = useStencil ? new(cut, context) : null;
        RentedList<int> triangles = layout?.SparseTriangles(context) ?? AllTriangles(mesh);
        BoundaryPart[] parts = BoundaryPart.All(cut);

        Nodes = new(cut, boundary);
        new DirichletNodes(Nodes, boundary, contrast).Fix(parts);
        numbering = new(Nodes, context);
        Range own = Number(triangles.Span);
        if (mesh.Partition != Partition.Whole)
        {
            triangles.Keep(mesh.Partition.Assembles);
        }

        LinearElements? linear = cut.Order == 1 ? new(Nodes, formulas) : null;
        Elements = ChooseElements(linear, layout, formulas);
        Blocks = AssembleElements(triangles);

        int expected = parts.Length + (useStencil ? triangles.Count : 0);
        BlockList extra = Blocks[^1] = new(context, mesh.IsPeriodic, expected, 3);
        Terms = new(Nodes, formulas, boundary, parts);
        Terms.Assemble(extra);
        Loose = new(Nodes, problem.Bodies, Terms, contrast);
        if (!census.HasHoles)
        {
            Loose.RequireConnected(formulas.Problem.Name);
        }

        Loose.Pin(triangles.Span, formulas, extra);
        if (layout is not null)
        {
            Stencil = new(layout, triangles, Nodes, numbering, linear!.Kernels, extra, context);
            Start = layout.Size;
        }

        Matrix = SparseAssembly.Matrix(Blocks, Nodes.Count, context);
        Operator = Stencil is null ? new SparseOperator(Matrix, context) : Stencil.Operator(Matrix);
        Own = mesh.Partition == Partition.Whole ? ..Nodes.Count : own;
    }

    public Nodes Nodes { get; }

    /// <summary>Where each numbered node lies.</summary>
    public RentedList<NodePlace> Places => numbering.Places;

    /// <summary>The nodes that this process answers for: those that no triangle before its own has.</summary>
    public Range Own { get; }

    public IElements Elements { get; }

    public BoundaryTerms Terms { get; }

    public LooseBodies Loose { get; }

    public BlockList[] Blocks { get; }

    /// <summary>The matrix on the numbered nodes: all the unknowns, or the band.</summary>
    public SparseMatrix Matrix { get; }

    public ILinearOperator Operator { get; }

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

    /// <summary>The bilinear form of two solutions of a periodic cell. Its error is the square of theirs.</summary>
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
        // A piece of the band takes about the room of this many plain triangles.
        const int BandBlockSize = 3;
        int chunk = 4096 / (Nodes.Order * Nodes.Order * Nodes.Order);
        var lists = new BlockList[(triangles.Count + chunk - 1) / chunk + 1];
        context.ForRanges(triangles.Count, chunk, (first, last) =>
        {
            int expected = 0;
            foreach (int triangle in triangles.Span[first..last])
            {
                expected += Nodes.Cut.IsPlain(triangle) ? 1 : BandBlockSize * Nodes.Cut.PieceCount(triangle);
            }

            lists[first / chunk] = new(context, Nodes.Mesh.IsPeriodic, expected, 3 * Nodes.Order);
            Elements.Assemble(triangles.Span[first..last], lists[first / chunk]);
        });
        return lists;
    }
}
