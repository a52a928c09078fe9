using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Discretization.Auxiliary;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Discretization.Stencil;

/// <summary>
/// Turns the stencil into the <see cref="AuxiliaryOperator"/> by filling in its edges in the band. Among mixed cells it
/// takes a cell's unknown for that of the cell's lower left vertex: the two five-point stencils differ only by that
/// shift of half a cell. Edges at the interface and the walls are lengthened or shortened to make up for the shift,
/// which saves a quarter of the iterations.
/// </summary>
internal sealed class AuxiliaryGrid(GridLayout layout, AuxiliaryOperator auxiliary, double[] east, double[] north)
{
    private const double Pending = -1;

    // A diagonal of a square has only the least weight of an edge, a tenth, which this undoes.
    private const double DetourGain = 10;

    private readonly Grid grid = layout.Grid;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GridOperator Fill(RentedList<int> sparse, SolveContext context)
    {
        RentedList<GridEdge> edges = new(context, 2 * sparse.Count);
        for (int s = 0; s < sparse.Count; s += 2)
        {
            // The cell's four sides, and the two edges that end at its slot from mixed cells.
            (int j, int i) = Math.DivRem(sparse[s] / 2, grid.Nx);
            ReadOnlySpan<GridEdge> around =
            [
                new(i, j, true), new(i, j + 1, true), new(i - 1, j, true),
                new(i, j, false), new(i + 1, j, false), new(i, j - 1, false),
            ];
            foreach (GridEdge edge in around)
            {
                bool exists = (uint)edge.I < layout.Columns && (uint)edge.J < layout.Rows;
                if (exists && !IsComplete(edge) && ValueOf(edge) != Pending)
                {
                    ValueOf(edge) = Pending;
                    edges.Add(edge);
                }
            }
        }

        context.ForRanges(edges.Count, 1024, (start, end) =>
        {
            EdgeConductances conductances = auxiliary.Conductances();
            foreach (GridEdge edge in edges.Span[start..end])
            {
                ValueOf(edge) = Conductance(edge, conductances);
            }
        });

        EdgeConductances diagonals = auxiliary.Conductances();
        for (int s = 0; s < sparse.Count; s += 2)
        {
            Reroute(sparse[s], diagonals);
        }

        edges.Release();
        return new(layout.Columns, layout.Rows, grid.IsPeriodic, east, north, Ground());
    }

    /// <summary>
    /// How much the shift changes an edge between mixed cells at the walls. The first line of slots is half a cell in,
    /// and so carries a whole cell's width; the last is outside, and carries next to nothing.
    /// </summary>
    private static double AtWalls(int along, int cellsAlong, int across, int cellsAcross)
    {
        double width = 1;
        width = across == 0 ? 2 : width;
        width = across == cellsAcross ? 0.1 : width;
        double length = 1;
        length = along == cellsAlong - 1 ? 0.5 : length;
        length = along == 0 ? 1.5 : length;
        return width / length;
    }

    private ref double ValueOf(GridEdge edge) => ref (edge.IsEast ? east : north)[edge.I + edge.J * layout.Columns];

    /// <summary>Whether the regular cells have given an edge all of its conductance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsComplete(GridEdge edge)
    {
        (int i, int j, _) = edge;
        (int di, int dj) = edge.IsEast ? (1, 0) : (0, 1);
        return (layout.IsRegular(i, j, PieceRole.Primal) && layout.IsRegular(i - dj, j - di, PieceRole.Primal))
            || (layout.IsRegular(i, j, PieceRole.Mixed) && layout.IsRegular(i + di, j + dj, PieceRole.Mixed));
    }

    private bool IsMixedAt(HalfEdge corner) => layout.RoleOf((ushort)auxiliary.MaterialAt(corner)) == PieceRole.Mixed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Conductance(GridEdge at, EdgeConductances conductances)
    {
        (int i, int j, bool isEast) = at;
        int lower = 2 * (Math.Min(i, grid.Nx - 1) + Math.Min(j, grid.Ny - 1) * grid.Nx);
        (HalfEdge edge, bool forward) = (isEast, isEast ? j < grid.Ny : i < grid.Nx) switch
        {
            (true, true) => (new HalfEdge(lower, 0), true),
            (true, false) => (new HalfEdge(lower + 1, 1), false),
            (false, true) => (new HalfEdge(lower + 1, 2), false),
            (false, false) => (new HalfEdge(lower, 1), true),
        };
        HalfEdge far = edge with { Index = Triple.Next(edge.Index) };
        bool startsMixed = IsMixedAt(forward ? edge : far);
        bool endsMixed = IsMixedAt(forward ? far : edge);
        double extra = (endsMixed ? 0.5 : 0) - (startsMixed ? 0.5 : 0);
        HalfEdge twin = grid.Twin(edge);
        double sum = conductances.Of(edge, grid.Shape(edge.Triangle), extra);
        sum += twin.Exists ? conductances.Of(twin, grid.Shape(twin.Triangle), extra) : 0;
        if (!startsMixed || !endsMixed || grid.IsPeriodic)
        {
            return sum;
        }

        return sum * (isEast ? AtWalls(i, grid.Nx, j, grid.Ny) : AtWalls(j, grid.Ny, i, grid.Nx));
    }

    /// <summary>Five points have no diagonal, so a thin layer that hangs by one is led round the corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reroute(int lower, EdgeConductances conductances)
    {
        int material = auxiliary.MaterialAt(new(lower, 0));
        bool onlyDiagonal = auxiliary.MaterialAt(new(lower, 2)) == material
            && auxiliary.MaterialAt(new(lower, 1)) != material
            && auxiliary.MaterialAt(new(lower + 1, 2)) != material;
        if (onlyDiagonal)
        {
            (int southWest, int southEast, _) = grid.Vertices(lower);
            double conductance = DetourGain * conductances.Of(new(lower, 2), grid.Shape(lower));
            ref double first = ref east[layout.VertexSlot(southWest)];
            ref double second = ref north[layout.VertexSlot(southEast)];
            first = Math.Max(first, conductance);
            second = Math.Max(second, conductance);
        }
    }

    /// <summary>Cuts the fixed vertices loose, leaving their neighbours to leak.</summary>
    private List<(int, double)> Ground()
    {
        List<(int, double)> leaks = [];
        foreach ((int vertex, double conductance) in auxiliary.Leaks)
        {
            if (!auxiliary.Fixed.Contains(vertex))
            {
                leaks.Add((layout.VertexSlot(vertex), conductance));
            }
        }

        foreach (int vertex in auxiliary.Fixed)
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
            if (conductance > 0 && !auxiliary.Fixed.Contains(neighbour))
            {
                leaks.Add((neighbour, conductance));
            }

            conductance = 0;
        }
    }

    /// <summary>The edge from slot (i, j) to the next one east or north.</summary>
    private readonly record struct GridEdge(int I, int J, bool IsEast);
}
