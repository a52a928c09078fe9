using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Cutting.Spatial;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.LinearAlgebra.Lattices;
using DiFem.Meshes;

namespace DiFem.Discretization.Spatial.Cut;

/// <summary>
/// The nodes of a cut grid: one for each vertex, on a lattice; then one for each further fan; then the conductors. A
/// vertex is ordinary if all the cells round it are plain and of one material.
/// </summary>
internal sealed class CutNodes
{
    private readonly CutGrid cut;
    private readonly BoxGrid grid;

    // By plane: the fans of its other vertices; where each vertex's start, if it has any; its first further node.
    private readonly Fan[][] fans;
    private readonly int[]?[] starts;
    private readonly int[] firstExtras;

    public CutNodes(CutGrid cut, SpatialFormulas formulas, SurfaceConditions conditions, SolveContext context)
    {
        this.cut = cut;
        grid = cut.Grid;
        int end = grid.IsPeriodic ? 0 : 1;
        Lattice = new(grid.Nx + end, grid.Ny + end, grid.Nz + end, grid.IsPeriodic);
        fans = new Fan[Lattice.Nz][];
        starts = new int[Lattice.Nz][];
        firstExtras = new int[Lattice.Nz + 1];
        context.For(Lattice.Nz, k => firstExtras[k + 1] = NumberPlane(k, new(cut, formulas)));
        firstExtras[0] = Lattice.Size;
        for (int k = 0; k < Lattice.Nz; k++)
        {
            firstExtras[k + 1] = checked(firstExtras[k + 1] + firstExtras[k]);
        }

        Conductors = [.. formulas.Holes.Where(conditions.IsConductor)];
    }

    public Lattice Lattice { get; }

    /// <summary>The holes that are conductors, in the order of their nodes.</summary>
    public int[] Conductors { get; }

    public int FirstConductor => firstExtras[^1];

    public int Count => FirstConductor + Conductors.Length;

    public int OfConductor(int hole) => FirstConductor + Array.IndexOf(Conductors, hole);

    /// <summary>The lattice node at a corner of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Home(Cell3 cell, int corner) => cell.Corner(corner) is var (i, j, k) ? Lattice.Wrapped(i, j, k) : 0;

    /// <summary>Whether all eight corners of a cell are ordinary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOrdinary(Cell3 cell)
    {
        int east = cell.I + 1 == Lattice.Nx ? 0 : cell.I + 1;
        int north = cell.J + 1 == Lattice.Ny ? 0 : cell.J + 1;
        return IsClear(starts[cell.K]) && IsClear(starts[cell.K + 1 == Lattice.Nz ? 0 : cell.K + 1]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        bool IsClear(int[]? plane) => plane is null || (
            plane[cell.I + Lattice.Nx * cell.J] | plane[east + Lattice.Nx * cell.J]
            | plane[cell.I + Lattice.Nx * north] | plane[east + Lattice.Nx * north]) == 0;
    }

    /// <summary>The node, at one corner of its cell, of a tetrahedron's piece of some material.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Node, bool IsAlone) Of(Cell3 cell, int index, int corner, int material)
    {
        (int i, int j, int k) = cell.Corner(corner);
        (i, j, k) = (i == Lattice.Nx ? 0 : i, j == Lattice.Ny ? 0 : j, k == Lattice.Nz ? 0 : k);
        if (starts[k]?[i + Lattice.Nx * j] is not (> 0 and int next))
        {
            return (Lattice.Index(i, j, k), false);
        }

        int seat = 1 << VertexStar.Seat(corner, index);
        Fan[] own = fans[k];
        int at = next - 1;
        while (own[at].Material != material || (own[at].Tetrahedra & seat) == 0)
        {
            at++;
        }

        return (own[at].Node == 0 ? Lattice.Index(i, j, k) : firstExtras[k] + own[at].Node - 1, own[at].IsAlone);
    }

    /// <summary>Gives the count of further nodes, which the fans number from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NumberPlane(int k, VertexStar star)
    {
        List<Fan> found = [];
        int extras = 0;
        Span<int> rows = stackalloc int[4];
        for (int j = 0; j < Lattice.Ny; j++)
        {
            for (int row = 0; row < 4; row++)
            {
                rows[row] = grid.Index(new(0, Beside(j - row % 2, grid.Ny), Beside(k - row / 2, grid.Nz)));
            }

            int before = Common(rows, Beside(-1, grid.Nx));
            for (int i = 0, after; i < Lattice.Nx; i++, before = after)
            {
                after = Common(rows, Beside(i, grid.Nx));
                if (before == after && after != CutGrid.Mixed)
                {
                    continue;
                }

                int start = found.Count;
                int more = star.AddFans(new(i, j, k), found);
                (starts[k] ??= new int[Lattice.Nx * Lattice.Ny])[i + Lattice.Nx * j] = start + 1;
                foreach (ref Fan fan in CollectionsMarshal.AsSpan(found)[start..])
                {
                    fan = fan with { Node = fan.Node == 0 ? 0 : extras + fan.Node };
                }

                extras += more;
            }
        }

        fans[k] = [.. found];
        return extras;
    }

    /// <summary>A cell's index along an axis: its image across a seam, or beyond a wall the cell within.</summary>
    private int Beside(int index, int count) =>
        grid.IsPeriodic ? (index + count) % count : Math.Clamp(index, 0, count - 1);

    /// <summary>The material that four rows have at one place, or <see cref="CutGrid.Mixed"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Common(ReadOnlySpan<int> rows, int i)
    {
        ushort[] all = cut.Materials;
        int first = all[rows[0] + i];
        bool areAlike = first == all[rows[1] + i] && first == all[rows[2] + i] && first == all[rows[3] + i];
        return areAlike ? first : CutGrid.Mixed;
    }
}
