using DiFem.Fields.Spatial;
using DiFem.Imaging.Pixels;
using DiFem.Imaging.Thresholding;

namespace DiFem.Imaging.Volumes;

/// <summary>
/// The level set of a volume: grey less the threshold, interpolated between the voxels' centres. The file is read
/// once for the threshold and once for the levels, so that its greys are never held whole.
/// </summary>
internal static class VolumeLevels
{
    private const int BytesPerVoxel = sizeof(float) + VoxelSmoothing.BytesPerVoxel;

    public static Solid Read(VolumeFile volume, Box3D box, double? threshold)
    {
        volume.Admit(box, BytesPerVoxel);
        Threshold chosen = Choose(volume, threshold);
        float[] levels = Levels(volume, chosen);
        if (chosen.IsSegmented)
        {
            VoxelSmoothing.Apply(volume.File, levels, volume.Nx, volume.Ny);
        }
        else
        {
            GreyLevels.LightenTies(levels, volume.Nx, volume.Ny);
        }

        Point3 half = new Point3(box.Size.X / volume.Nx, box.Size.Y / volume.Ny, box.Size.Z / volume.Nz) / 2;
        Box3D centres = Box3D.Between(box.Low + half, box.High - half);
        return new SampledSolid<float>(levels, volume.Nx, volume.Ny, volume.Nz, centres) { Warnings = volume.Warnings };
    }

    private static Threshold Choose(VolumeFile volume, double? threshold)
    {
        Census? census = null;
        ChannelRanges? channels = null;
        GreyImage? before = null, middle = null;
        volume.ReadSlices(0, volume.Nz, needsColour: false, (_, slice) =>
        {
            GreyImage after = new(slice, laterBytesPerPixel: 0);
            census ??= new(after.Scale, after.IsLossy) { IsVolume = true };
            census.CountSlice(before ?? middle ?? after, middle ?? after, after);
            channels ??= after.Channels;
            channels.Include(after.Channels);
            (before, middle) = (middle, after);
        });
        return ThresholdChoice.Choose(volume.File, census!, channels!, threshold);
    }

    private static float[] Levels(VolumeFile volume, Threshold threshold)
    {
        int nx = volume.Nx, ny = volume.Ny;
        float[] levels = GC.AllocateUninitializedArray<float>((int)volume.Voxels);
        double[] greys = new double[nx];
        volume.ReadSlices(0, volume.Nz, needsColour: false, (k, slice) =>
        {
            GreyImage image = new(slice, laterBytesPerPixel: 0);
            for (int j = 0; j < ny; j++)
            {
                image.CopyRow(ny - 1 - j, greys);
                GreyLevels.Fill(greys, threshold, levels.AsSpan((k * ny + j) * nx, nx));
            }
        });
        return levels;
    }
}
