using DiFem.Fields.Voxels;

namespace DiFem.Tool.Scans;

/// <summary>Two materials with a smooth interface: a scan of greys at a threshold, or a table of balls.</summary>
/// <param name="path">The file or folder.</param>
/// <param name="lattice">What it fills.</param>
/// <param name="notes">How it lies in space.</param>
/// <param name="readPlane">Reads it in two dimensions.</param>
/// <param name="readSpace">Reads it in three.</param>
internal sealed class SmoothScan(
    string path, Lattice lattice, string[] notes, Func<LevelSetField> readPlane, Func<Solid> readSpace)
    : Scan(path, lattice, notes)
{
    private readonly Lazy<LevelSetField> plane = new(readPlane);
    private readonly Lazy<Solid> space = new(readSpace);

    /// <summary>The phase where the level set is negative.</summary>
    public required Phase Inside { get; init; }

    public required Phase Outside { get; init; }

    /// <summary>The cells to solve on, if that is not one to each voxel of the lattice.</summary>
    public int? OwnCells { get; init; }

    public override int Cells => OwnCells ?? Lattice.AlongLongest;

    public override IReadOnlyList<Phase> Phases => [Inside, Outside];

    public override LabelVolume Voxels => field ??= Sample();

    public override bool IsWholeVoxels => false;

    public override IReadOnlyList<string> Warnings =>
        Lattice.Dimension == 2 ? [.. plane.Value.WarningsOn(Lattice.Plane)] : [.. space.Value.Warnings];

    // The outside is painted first, well past the walls.
    private Box3D Beyond => Box3D.Between(Lattice.Box.Low - Lattice.Box.Size, Lattice.Box.High + Lattice.Box.Size);

    protected override MaterialMap PlaneMap(double[] coefficients)
    {
        Shape all = Shape.Rectangle(Beyond.XMin, Beyond.XMax, Beyond.YMin, Beyond.YMax);
        return MaterialMap.FromShapes(
            [(Outside.Name, all, coefficients[1]), (Inside.Name, plane.Value, coefficients[0])]);
    }

    protected override MaterialMap3D SpaceMap(double[] coefficients)
    {
        Solid all = Solid.Box(Beyond.XMin, Beyond.XMax, Beyond.YMin, Beyond.YMax, Beyond.ZMin, Beyond.ZMax);
        return MaterialMap3D.FromSolids(
            [(Outside.Name, all, coefficients[1]), (Inside.Name, space.Value, coefficients[0])]);
    }

    private LabelVolume Sample()
    {
        (int nx, int ny, int nz) = (Lattice.Count(0), Lattice.Count(1), Lattice.Count(2));
        Func<double, double, double, double> level = Lattice.Dimension == 3 ? space.Value.Value : InPlane(plane.Value);
        ushort[] voxels = new ushort[nx * ny * nz];
        Parallel.For(0, ny * nz, row =>
        {
            (double y, double z) = (Centre(1, row % ny), Centre(2, row / ny));
            for (int i = 0; i < nx; i++)
            {
                voxels[i + row * nx] = (ushort)(level(Centre(0, i), y, z) < 0 ? 0 : 1);
            }
        });
        return new(voxels, nx, ny, Lattice.Box);

        double Centre(int axis, int index) =>
            Lattice.Box.Low[axis] + (index + 0.5) / Lattice.Count(axis) * Lattice.Box.Size[axis];

        static Func<double, double, double, double> InPlane(LevelSetField field) => (x, y, _) => field.Value(x, y);
    }
}
