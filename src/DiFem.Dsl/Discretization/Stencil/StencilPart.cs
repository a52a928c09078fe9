using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Discretization.Auxiliary;
using DiFem.Discretization.Linear;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Discretization.Stencil;

/// <summary>
/// The regular cells' part of an order-1 system on a grid, and how it joins the sparse part. The nodes of the
/// sparse cells make up the band, as do the diagonals of the regular mixed cells next to them.
/// </summary>
internal sealed class StencilPart
{
    private readonly GridLayout layout;
    private readonly RentedList<int> sparse;
    private readonly Grid grid;
    private readonly Nodes nodes;
    private readonly SolveContext context;
    private readonly RegularCells cells;
    private readonly IndexMap nodeAt;
    private readonly bool[] isHole;
    private readonly RentedList<int> holes;
    private readonly RentedList<(int Hole, int Node)> mirrors;
    private readonly RentedList<BandLink> links;
    private readonly double[] bandLoad;

    /// <summary>Adds the nodes and blocks that join the two parts, once the sparse triangles are numbered.</summary>
    public StencilPart(
        GridLayout layout,
        RentedList<int> sparse,
        Nodes nodes,
        Numbering numbering,
        LinearKernels kernels,
        BlockList blocks,
        SolveContext context)
    {
        this.layout = layout;
        this.sparse = sparse;
        this.nodes = nodes;
        this.context = context;
        grid = layout.Grid;
        nodeAt = new(layout.Size, context);
        isHole = context.Rent<bool>(layout.Size);
        holes = new(context, 2 * sparse.Count);
        mirrors = new(context, sparse.Count);
        links = new(context, sparse.Count);
        foreach (int triangle in sparse.Span)
        {
            Attach(triangle, numbering, kernels, blocks);
        }

        SkipVoidCells();
        ListHoles();
        cells = new(layout, kernels, context);
        Load = context.RentUninitialized<double>(layout.Size + nodes.Count);
        cells.Assemble(Load, context);
        Load.AsSpan(layout.Size).Clear();
        foreach ((int hole, int node) in mirrors.Span)
        {
            Load[layout.Size + node] = Load[hole];
            Join(hole, node, blocks);
        }

        foreach (int hole in holes.Span)
        {
            Load[hole] = 0;
        }

        bandLoad = context.RentUninitialized<double>(nodes.Count);
        Array.Copy(Load, layout.Size, bandLoad, 0, nodes.Count);
    }

    /// <summary>The regular cells' load, on the grid and then the band. The rest is added to it in place.</summary>
    public double[] Load { get; }

    public int Unknowns => layout.Size - holes.Count;

    /// <summary>A triangle with the unknown of a slot that has one.</summary>
    public int TriangleAt(int slot) => layout.TriangleAt(slot);

    private Point Spacing => new(grid.Bounds.Width / grid.Nx, grid.Bounds.Height / grid.Ny);

    public StencilOperator Operator(SparseMatrix band)
    {
        GridOperator regular = new(layout.Columns, layout.Rows, grid.IsPeriodic, cells.East, cells.North, []);
        return new(regular, holes, mirrors, band, links, context);
    }

    /// <summary>Makes the auxiliary operator by filling in the conductances between holes, which lie unused.</summary>
    public GridOperator Complete(AuxiliaryOperator auxiliary) =>
        new AuxiliaryGrid(layout, auxiliary, cells.East, cells.North).Fill(sparse, context);

    /// <summary>Adds the pull of a periodic cell's imposed gradient.</summary>
    public void AddLoads(Point gradient, double[] load)
    {
        double[] east = cells.East;
        double[] north = cells.North;
        int up = layout.Columns;
        Point rise = new(gradient.X * Spacing.X, gradient.Y * Spacing.Y);
        for (int slot = up; slot < layout.Size - up; slot++)
        {
            if (!isHole[slot])
            {
                load[slot] += (east[slot] - east[slot - 1]) * rise.X + (north[slot] - north[slot - up]) * rise.Y;
            }
        }

        Span<(int, double, Point)> buffer = stackalloc (int, double, Point)[4];
        foreach ((int hole, int node) in mirrors.Span)
        {
            foreach ((int other, double conductance, Point step) in Neighbours(hole, buffer))
            {
                load[layout.Size + node] += isHole[other] ? 0 : conductance * gradient.Dot(step);
            }
        }
    }

    /// <summary>Sets a vector to the regular cells' part of the residual, in difference form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residual(NodalValues values, double[] residual)
    {
        Array.Clear(residual);
        if (!grid.IsPeriodic)
        {
            Array.Copy(Load, residual, layout.Size);
            Array.Copy(bandLoad, 0, residual, layout.Size, nodes.Count);
        }

        foreach ((double[] conductances, int stride, Point step) in Axes())
        {
            for (int k = 0; k < layout.Size - layout.Columns; k++)
            {
                if (!isHole[k] || !isHole[k + stride])
                {
                    double flow = conductances[k] * values.RiseBetweenSlots(k, k + stride, step);
                    residual[k] += flow;
                    residual[k + stride] -= flow;
                }
            }
        }

        foreach ((int hole, int node) in mirrors.Span)
        {
            residual[layout.Size + node] += residual[hole];
        }

        foreach (int hole in holes.Span)
        {
            residual[hole] = 0;
        }
    }

    /// <summary>The bilinear form between two solutions of a periodic cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Energy(NodalValues u, NodalValues v)
    {
        double sum = 0;
        foreach ((double[] conductances, int stride, Point step) in Axes())
        {
            for (int k = 0; k < layout.Size - layout.Columns; k++)
            {
                if (!isHole[k] || !isHole[k + stride])
                {
                    double flow = conductances[k] * u.RiseBetweenSlots(k, k + stride, step);
                    sum += flow * v.RiseBetweenSlots(k, k + stride, step);
                }
            }
        }

        return sum;
    }

    private (double[] Conductances, int Stride, Point Step)[] Axes() =>
        [(cells.East, 1, new(Spacing.X, 0)), (cells.North, layout.Columns, new(0, Spacing.Y))];

    /// <summary>Takes a sparse triangle's slots out of the stencil, and joins it to its regular neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Attach(int triangle, Numbering numbering, LinearKernels kernels, BlockList blocks)
    {
        Triple vertices = grid.Vertices(triangle);
        isHole[layout.CellSlot(triangle)] = true;
        for (int k = 0; k < 3; k++)
        {
            int slot = layout.VertexSlot(vertices[k]);
            (int j, int i) = Math.DivRem(vertices[k], grid.Nx + 1);
            isHole[slot] |= !layout.IsRegular(i, j, PieceRole.Mixed);
            if (!nodeAt.Contains(slot) && RegularPrimalCorner(i, j) is { Exists: true } corner)
            {
                Piece holder = nodes.Cut.Piece(corner.Triangle, 0);
                Mirror(slot, numbering.Corner(holder, corner, holder, corner.Index));
            }

            HalfEdge twin = grid.Twin(new(triangle, k));
            bool isRegular = twin.Exists && layout.IsRegular(twin.Triangle);
            if (isRegular && nodes.Cut.Piece(twin.Triangle, 0) is { IsMixed: true } mixed)
            {
                AttachLeg(mixed, twin, numbering, kernels, blocks);
            }
        }
    }

    /// <summary>The corner at a vertex of any regular primal cell round it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private HalfEdge RegularPrimalCorner(int i, int j)
    {
        // Each cell by its step to the left and down, with its triangle that has the vertex and the corner there.
        foreach ((int left, int down, int half, int corner) in (ReadOnlySpan<(int, int, int, int)>)
            [(0, 0, 0, 0), (1, 0, 0, 1), (1, 1, 0, 2), (0, 1, 1, 2)])
        {
            if (layout.IsRegular(i - left, j - down, PieceRole.Primal))
            {
                return new(2 * (i - left + (j - down) * grid.Nx) + half, corner);
            }
        }

        return HalfEdge.None;
    }

    /// <summary>Links the trace on a leg of a regular mixed triangle to its diagonal's, which joins the band.</summary>
    private void AttachLeg(in Piece piece, HalfEdge edge, Numbering numbering, LinearKernels kernels, BlockList blocks)
    {
        int slot = layout.CellSlot(piece.Triangle);
        int diagonal = GridLayout.Diagonal(piece.Triangle);
        if (!nodeAt.Contains(slot))
        {
            (int from, int to) = grid.Ends(edge with { Index = diagonal });
            Mirror(slot, numbering.Add(new(from, to, 0.5, piece.Triangle, 0, 0)));
        }

        Triangle shape = grid.Shape(piece.Triangle);
        var leg = Leg.Of(shape, edge.Index, kernels.Integrals(piece));
        Point step = shape.OnEdge(diagonal, 0.5) - shape.OnEdge(edge.Index, 0.5);
        int trace = nodes.OnTrace[nodes.Cut.PlainFacet(edge).Slot];
        blocks.Link(trace, nodeAt[slot], leg.Conductance, step).Load[0] = leg.Load;
    }

    private void SkipVoidCells()
    {
        if (!nodes.Cut.MayHaveHoles)
        {
            return;
        }

        for (int j = 0; j < grid.Ny; j++)
        {
            ReadOnlySpan<ushort> row = layout.Row(j);
            for (int i = 0; i < row.Length; i++)
            {
                isHole[i + j * layout.Columns] |= layout.RoleOf(row[i]) == PieceRole.Void;
            }
        }
    }

    private void ListHoles()
    {
        ReadOnlySpan<bool> rest = isHole.AsSpan(0, layout.Size);
        while (rest.IndexOf(true) is >= 0 and int next)
        {
            holes.Add(layout.Size - rest.Length + next);
            rest = rest[(next + 1)..];
        }
    }

    private void Mirror(int slot, int node)
    {
        nodeAt[slot] = node;
        isHole[slot] = true;
        mirrors.Add((slot, node));
    }

    private void Join(int hole, int node, BlockList blocks)
    {
        foreach ((int other, double conductance, Point step) in Neighbours(hole, stackalloc (int, double, Point)[4]))
        {
            if (conductance != 0 && !isHole[other])
            {
                links.Add(new(node, other, conductance));
            }
            else if (conductance != 0 && other > hole)
            {
                blocks.Link(node, nodeAt[other], conductance, step);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<(int Slot, double Conductance, Point Step)> Neighbours(int slot, Span<(int, double, Point)> buffer)
    {
        int up = layout.Columns;
        (double dx, double dy) = Spacing;
        buffer[0] = (slot - 1, cells.East[slot - 1], new(-dx, 0));
        buffer[1] = (slot - up, cells.North[slot - up], new(0, -dy));
        int count = 2;
        if ((slot + 1) % up != 0)
        {
            buffer[count++] = (slot + 1, cells.East[slot], new(dx, 0));
        }

        if (slot + up < layout.Size)
        {
            buffer[count++] = (slot + up, cells.North[slot], new(0, dy));
        }

        return buffer[..count];
    }
}
