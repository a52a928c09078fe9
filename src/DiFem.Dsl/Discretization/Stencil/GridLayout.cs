using DiFem.Cutting;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Discretization.Stencil;

/// <summary>
/// Which cells of a grid the stencil covers. A cell clear of the band and of the border is regular. Slot (i, j) of the
/// stencil holds u at vertex (i, j) among primal cells. Among mixed ones it holds the trace on the diagonal of cell
/// (i, j), whose lower left vertex has no other use for it; the traces on the other edges are eliminated.
/// </summary>
internal sealed class GridLayout
{
    /// <summary>The material of a cell that is not regular.</summary>
    public const ushort Sparse = CutMesh.InBand;

    private readonly ushort[] cells;
    private readonly PieceRole[] roles;

    public GridLayout(CutMesh cut, SolveContext context)
    {
        Grid = (Grid)cut.Mesh;
        roles = cut.PlainRoles;
        Columns = Grid.IsPeriodic ? Grid.Nx : Grid.Nx + 1;
        Rows = Grid.IsPeriodic ? Grid.Ny : Grid.Ny + 1;
        cells = HugePages.Allocate<ushort>(Grid.Nx * Grid.Ny);
        context.ForRanges(cells.Length, 1 << 16, (start, end) =>
        {
            ReadOnlySpan<ushort> materials = cut.Materials;
            for (int cell = start; cell < end; cell++)
            {
                cells[cell] = materials[2 * cell];
            }
        });

        foreach (int triangle in Grid.RimTriangles().Concat(cut.Band))
        {
            cells[triangle / 2] = Sparse;
        }
    }

    public Grid Grid { get; }

    public int Columns { get; }

    public int Rows { get; }

    public int Size => Columns * Rows;

    /// <summary>The index of a triangle's diagonal among its edges.</summary>
    public static int Diagonal(int triangle) => triangle % 2 == 0 ? 2 : 0;

    /// <summary>The triangles of the cells that are not regular, rising.</summary>
    public RentedList<int> SparseTriangles(SolveContext context)
    {
        int count = cells.AsSpan().Count(Sparse);
        RentedList<int> triangles = new(context, 2 * count);
        for (int k = 0, cell = 0; k < count; k++, cell++)
        {
            cell += cells.AsSpan(cell).IndexOf(Sparse);
            triangles.Add(2 * cell);
            triangles.Add(2 * cell + 1);
        }

        return triangles;
    }

    /// <summary>The material of each regular cell in a row, and <see cref="Sparse"/> for the others.</summary>
    public ReadOnlySpan<ushort> Row(int j) => cells.AsSpan(j * Grid.Nx, Grid.Nx);

    /// <summary>The role of the regular cells of a material; null for <see cref="Sparse"/>.</summary>
    public PieceRole? RoleOf(ushort material) => material == Sparse ? null : roles[material];

    public bool IsRegular(int triangle) => cells[triangle / 2] != Sparse;

    public bool IsRegular(int i, int j, PieceRole role) =>
        (uint)i < Grid.Nx && (uint)j < Grid.Ny && RoleOf(cells[i + j * Grid.Nx]) == role;

    public int CellSlot(int triangle) => triangle / 2 + triangle / 2 / Grid.Nx * (Columns - Grid.Nx);

    public int VertexSlot(int vertex)
    {
        if (!Grid.IsPeriodic)
        {
            return vertex;
        }

        (int j, int i) = Math.DivRem(vertex, Grid.Nx + 1);
        return i % Columns + j % Rows * Columns;
    }

    /// <summary>The lower triangle of the cell whose lower left vertex has a slot.</summary>
    public int TriangleAt(int slot) => 2 * (slot % Columns + slot / Columns * Grid.Nx);
}
