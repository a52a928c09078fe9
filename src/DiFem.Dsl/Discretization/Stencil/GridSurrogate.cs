using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Discretization.Stencil;

/// <summary>
/// Turns the stencil into the <see cref="Surrogate"/> by filling in its edges in the band. On the mixed side it takes a cell's
/// unknown for that of the cell's lower left vertex: the two five-point stencils differ only by that shift of half a cell.
/// Edges at the interface and the walls are lengthened or shortened to make up for the shift, which saves a quarter of the iterations.
/// </summary>
internal sealed class GridSurrogate(GridLayout layout, Nodes nodes, Surrogate surrogate, double[] east, double[] north)
{
    private const double Pending = -1;

    private readonly Grid grid = layout.Grid;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GridOperator Fill(RentedList<int> sparse, SolveContext context)
    {
        RentedList<(int I, int J, bool East)> edges = new(context, 2 * sparse.Count);
        for (int s = 0; s < sparse.Count; s += 2)
        {
            (int j, int i) = Math.DivRem(sparse[s] / 2, grid.Nx);
            foreach ((int a, int b, bool isEast) in (ReadOnlySpan<(int, int, bool)>)
                [(i, j, true), (i, j + 1, true), (i - 1, j, true), (i, j, false), (i + 1, j, false), (i, j - 1, false)])
            {
                if ((uint)a < layout.Columns && (uint)b < layout.Rows && !IsComplete(a, b, isEast) && Edge(a, b, isEast) != Pending)
                {
                    Edge(a, b, isEast) = Pending;
                    edges.Add((a, b, isEast));
                }
            }
        }

        context.ForRanges(edges.Count, 1024, (start, end) =>
        {
            foreach ((int i, int j, bool isEast) in edges.Span[start..end])
            {
                Edge(i, j, isEast) = Conductance(i, j, isEast);
            }
        });

        for (int s = 0; s < sparse.Count; s += 2)
        {
            Reroute(sparse[s]);
        }

        edges.Release();
        return new(layout.Columns, layout.Rows, grid.IsPeriodic, east, north, Ground());
    }

    private ref double Edge(int i, int j, bool isEast) => ref (isEast ? east : north)[i + j * layout.Columns];

    private bool IsComplete(int i, int j, bool isEast)
    {
        (int di, int dj) = isEast ? (1, 0) : (0, 1);
        return layout.IsRegular(i, j, nodes.Primal) && layout.IsRegular(i - dj, j - di, nodes.Primal)
            || layout.IsRegular(i, j, nodes.Mixed) && layout.IsRegular(i + di, j + dj, nodes.Mixed);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Conductance(int i, int j, bool isEast)
    {
        int cell = Math.Min(i, grid.Nx - 1) + Math.Min(j, grid.Ny - 1) * grid.Nx;
        HalfEdge edge = isEast ? j < grid.Ny ? new(2 * cell, 0) : new(2 * cell + 1, 1) : i < grid.Nx ? new(2 * cell + 1, 2) : new(2 * cell, 1);
        HalfEdge twin = grid.Twin(edge);
        int from = grid.VertexAt(i, j), to = from + (isEast ? 1 : grid.Nx + 1);
        bool first = surrogate.SideOf(from) == nodes.Mixed, last = surrogate.SideOf(to) == nodes.Mixed;
        double extra = (last ? 0.5 : 0) - (first ? 0.5 : 0), sum = surrogate.Conductance(edge, grid.Shape(edge.Triangle), extra);
        sum += twin.Exists ? surrogate.Conductance(twin, grid.Shape(twin.Triangle), extra) : 0;
        if (!first || !last || grid.IsPeriodic)
        {
            return sum;
        }

        (int along, int across, int cellsAlong, int cellsAcross) = isEast ? (i, j, grid.Nx, grid.Ny) : (j, i, grid.Ny, grid.Nx);
        return sum * (across == 0 ? 2 : across == cellsAcross ? 0.1 : 1) / (along == 0 ? 1.5 : along == cellsAlong - 1 ? 0.5 : 1);
    }

    /// <summary>A five-point stencil has no diagonal, so a thin layer that hangs together by one is led round the corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reroute(int lower)
    {
        (int southWest, int southEast, int northEast) = grid.Vertices(lower);
        Side side = surrogate.SideOf(southWest);
        if (surrogate.SideOf(northEast) == side && surrogate.SideOf(southEast) != side && surrogate.SideOf(northEast - 1) != side)
        {
            double conductance = 10 * surrogate.Conductance(new(lower, 2), grid.Shape(lower));
            ref double first = ref east[layout.VertexSlot(southWest)], second = ref north[layout.VertexSlot(southEast)];
            (first, second) = (Math.Max(first, conductance), Math.Max(second, conductance));
        }
    }

    /// <summary>Cuts the fixed vertices loose, leaving their neighbours to leak.</summary>
    private List<(int, double)> Ground()
    {
        List<(int, double)> leaks = [];
        foreach ((int vertex, double conductance) in surrogate.Leaks)
        {
            if (!surrogate.Fixed.Contains(vertex))
            {
                leaks.Add((layout.VertexSlot(vertex), conductance));
            }
        }

        foreach (int vertex in surrogate.Fixed)
        {
            int up = layout.Columns;
            Cut(ref east[vertex], vertex + 1);
            Cut(ref north[vertex], vertex + up);
            Cut(ref east[Math.Max(vertex - 1, 0)], vertex - 1);
            Cut(ref north[vertex < up ? vertex : vertex - up], vertex - up);
        }

        return leaks;

        void Cut(ref double conductance, int neighbour)
        {
            if (conductance > 0 && !surrogate.Fixed.Contains(neighbour))
            {
                leaks.Add((neighbour, conductance));
            }

            conductance = 0;
        }
    }
}
