namespace DiFem.Fields.Voxels;

/// <summary>Whole voxels that fill a box, each with an index among its map's materials.</summary>
/// <param name="voxels">The indices, x fastest.</param>
/// <param name="nx">The voxels along x.</param>
/// <param name="ny">The voxels along y.</param>
/// <param name="box">What they fill.</param>
internal sealed class LabelVolume(ushort[] voxels, int nx, int ny, Box3D box)
{
    /// <summary>The label of a point beyond the box.</summary>
    public const int Outside = -1;

    public int Nx => nx;

    public int Ny => ny;

    public int Nz { get; } = voxels.Length / nx / ny;

    public Box3D Box => box;

    public ReadOnlySpan<ushort> Voxels => voxels;

    public int LabelAt(Point3 point)
    {
        if (box.Clamp(point) != point)
        {
            return Outside;
        }

        return voxels[Index(0, nx) + nx * (Index(1, ny) + ny * Index(2, Nz))];

        int Index(int axis, int count) => Math.Min(count - 1, (int)((point - box.Low)[axis] / box.Size[axis] * count));
    }
}
