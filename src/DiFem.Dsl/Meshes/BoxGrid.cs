namespace DiFem.Meshes;

/// <summary>A cell of a <see cref="BoxGrid"/>, or the vertex at its least corner.</summary>
internal readonly record struct Cell3(int I, int J, int K)
{
    public int this[int axis] => axis == 0 ? I : axis == 1 ? J : K;

    /// <summary>The vertex at a corner, whose bits are its steps along x, y and z.</summary>
    public Cell3 Corner(int corner) => new(I + (corner & 1), J + (corner >> 1 & 1), K + (corner >> 2));

    public Cell3 Step(int axis, int by) =>
        new(I + (axis == 0 ? by : 0), J + (axis == 1 ? by : 0), K + (axis == 2 ? by : 0));

    /// <summary>Itself and the 26 round it, nearest first.</summary>
    public IEnumerable<Cell3> Around()
    {
        Cell3 own = this;
        return Offsets.Select(by => new Cell3(own.I + by.I, own.J + by.J, own.K + by.K));
    }

    private static Cell3[] Offsets { get; } = [.. Enumerable.Range(0, 27)
        .Select(k => new Cell3(k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1))
        .OrderBy(by => by.I * by.I + by.J * by.J + by.K * by.K)];
}

/// <summary>A box divided by planes along each axis, which need not be evenly spaced.</summary>
/// <param name="lines">The coordinates of the planes along each axis, rising.</param>
/// <param name="isPeriodic">Whether opposite walls are neighbours.</param>
internal sealed class BoxGrid(double[][] lines, bool isPeriodic)
{
    public double[][] Lines => lines;

    public bool IsPeriodic => isPeriodic;

    public int Nx { get; } = lines[0].Length - 1;

    public int Ny { get; } = lines[1].Length - 1;

    public int Nz { get; } = lines[2].Length - 1;

    public int CellCount => Nx * Ny * Nz;

    public Box3D Bounds => Box3D.Between(Vertex(default), Vertex(new(Nx, Ny, Nz)));

    public int Count(int axis) => lines[axis].Length - 1;

    public int Index(Cell3 cell) => cell.I + Nx * (cell.J + Ny * cell.K);

    public Cell3 CellAt(int index) => new(index % Nx, index / Nx % Ny, index / Nx / Ny);

    public Point3 Vertex(Cell3 vertex) => new(lines[0][vertex.I], lines[1][vertex.J], lines[2][vertex.K]);

    public Point3 Size(Cell3 cell) => Vertex(cell.Corner(7)) - Vertex(cell);

    public Box3D BoxOf(Cell3 cell) => Box3D.Between(Vertex(cell), Vertex(cell.Corner(7)));

    public Point3 Centre(Cell3 cell) => Vertex(cell) + Size(cell) / 2;

    /// <summary>The cell, or in a periodic grid its image if it is just outside; null beyond a wall.</summary>
    public Cell3? Inside(Cell3 cell)
    {
        if ((uint)cell.I < Nx && (uint)cell.J < Ny && (uint)cell.K < Nz)
        {
            return cell;
        }

        return isPeriodic ? new Cell3((cell.I + Nx) % Nx, (cell.J + Ny) % Ny, (cell.K + Nz) % Nz) : null;
    }

    /// <summary>The cell that holds a point, or the nearest.</summary>
    public Cell3 Locate(Point3 point) => new(Along(0, point.X), Along(1, point.Y), Along(2, point.Z));

    private int Along(int axis, double coordinate)
    {
        int found = Array.BinarySearch(lines[axis], coordinate);
        return Math.Clamp(found < 0 ? ~found - 1 : found, 0, Count(axis) - 1);
    }
}
