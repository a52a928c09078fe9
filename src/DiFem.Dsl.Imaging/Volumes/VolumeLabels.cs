using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Volumes;

/// <summary>Reads a volume as labels.</summary>
internal static class VolumeLabels
{
    /// <summary>Hands over each row of some slices with its index among them all, y rising and then z.</summary>
    public static LabelCounts Read(VolumeFile volume, int first, int count, Action<long, int[]> take)
    {
        LabelCounts counts = new(volume.File, volume.Form.Model);
        volume.ReadSlices(first, count, needsColour: true, (k, slice) =>
        {
            int[][] rows = counts.Read(slice, laterBytesPerPixel: 0);
            for (int j = 0; j < rows.Length; j++)
            {
                take((long)(k - first) * rows.Length + j, rows[^(j + 1)]);
            }
        });
        counts.Review(isWhole: count == volume.Nz);
        return counts;
    }

    public static MaterialMap3D ToMap(VolumeFile volume, Box3D box, IReadOnlyDictionary<int, double> coefficients)
    {
        Solid.RequireProper(box);
        ArgumentNullException.ThrowIfNull(coefficients);
        List<(string, double)> materials = MaterialMap3D.MaterialsOf(coefficients, out int[] known);
        volume.Admit(box, bytesPerVoxel: sizeof(ushort));

        ushort[] voxels = new ushort[volume.Voxels];
        LabelCounts counts = Read(volume, 0, volume.Nz, Keep);
        counts.RequireCoefficients(coefficients);
        MaterialMap3D map = MaterialMap3D.Of(materials, new(voxels, volume.Nx, volume.Ny, box));
        map.Warnings = volume.Warnings;
        return map;

        void Keep(long row, int[] labels) => ToIndices(labels, known, voxels.AsSpan((int)row * labels.Length));
    }

    // An unknown label gets a meaningless index. It is refused later, when its share of the volume can be given.
    private static void ToIndices(int[] labels, int[] known, Span<ushort> indices)
    {
        for (int i = 0; i < labels.Length; i++)
        {
            bool repeats = i > 0 && labels[i] == labels[i - 1];
            indices[i] = repeats ? indices[i - 1] : (ushort)known.AsSpan().BinarySearch(labels[i]);
        }
    }
}
