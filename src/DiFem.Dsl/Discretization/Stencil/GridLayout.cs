using DiFem.Cutting;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Discretization.Stencil;

/// <summary>
/// Which cells of a grid the stencil covers. A cell clear of the interface and of the border is regular. Slot (i, j) of the
/// stencil holds u at vertex (i, j) on the primal side, and on the mixed side the trace on the diagonal of cell (i, j), whose
/// lower left vertex is mixed and so has no other use for it. The traces on the other edges are eliminated.
/// </summary>
internal sealed class GridLayout
{
    private readonly ElementKind[] cells;

    public GridLayout(CutMesh cut, SolveContext context)
    {
        Grid = (Grid)cut.Mesh;
        (Columns, Rows) = Grid.IsPeriodic ? (Grid.Nx, Grid.Ny) : (Grid.Nx + 1, Grid.Ny + 1);
        cells = HugePages.Allocate<ElementKind>(Grid.Nx * Grid.Ny);
        context.ForRanges(cells.Length, 1 << 16, (start, end) =>
        {
            ReadOnlySpan<ElementKind> kinds = cut.Kinds;
            for (int c = start; c < end; c++)
            {
                cells[c] = kinds[2 * c];
            }
        });

        foreach (int triangle in Grid.RimTriangles().Concat(cut.Band))
        {
            cells[triangle / 2] = ElementKind.Cut;
        }
    }

    public Grid Grid { get; }

    public int Columns { get; }

    public int Rows { get; }

    public int Size => Columns * Rows;

    /// <summary>The triangles of the other cells, rising.</summary>
    public RentedList<int> SparseTriangles(SolveContext context)
    {
        ReadOnlySpan<byte> bytes = System.Runtime.InteropServices.MemoryMarshal.AsBytes(cells.AsSpan());
        RentedList<int> triangles = new(context, 2 * bytes.Count((byte)ElementKind.Cut));
        for (int c = 0, skip; (skip = bytes[c..].IndexOf((byte)ElementKind.Cut)) >= 0; c += skip + 1)
        {
            triangles.Add(2 * (c + skip));
            triangles.Add(2 * (c + skip) + 1);
        }

        return triangles;
    }

    /// <summary>The side of each regular cell in a row, and <see cref="ElementKind.Cut"/> for the others.</summary>
    public ReadOnlySpan<ElementKind> Row(int j) => cells.AsSpan(j * Grid.Nx, Grid.Nx);

    public bool IsRegular(int triangle) => cells[triangle / 2] != ElementKind.Cut;

    public bool IsRegular(int i, int j, Side side) => (uint)i < Grid.Nx && (uint)j < Grid.Ny && cells[i + j * Grid.Nx] == (ElementKind)side;

    public int CellSlot(int triangle) => triangle / 2 + triangle / 2 / Grid.Nx * (Columns - Grid.Nx);

    public int VertexSlot(int vertex) => Grid.IsPeriodic ? vertex % (Grid.Nx + 1) % Columns + vertex / (Grid.Nx + 1) % Rows * Columns : vertex;

    /// <summary>The index of a triangle's diagonal among its edges.</summary>
    public static int Diagonal(int triangle) => triangle % 2 == 0 ? 2 : 0;
}
