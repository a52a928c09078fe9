using DiFem.Formats;
using DiFem.Imaging.Pixels;

namespace DiFem.Imaging.Volumes;

/// <summary>
/// Blurs away the stairs of a segmented volume. Whatever is so thin that the blur would waste it keeps its voxels'
/// faces instead, so no voxel changes sign.
/// </summary>
internal sealed class VoxelSmoothing
{
    public const int BytesPerVoxel = 1;

    // In voxels. It takes a ball's excess of area from 8% to under 1%, and any more only shrinks small grains further.
    private const double Deviation = 0.7;

    // A voxel that touches the other material is blurred to under 0.87 in size.
    private const float Interior = 0.9f;

    // A change in the smaller material's volume beyond this rivals the error of a solve. Balls of radius 10 have it.
    private const double LargestChange = 0.02;

    // Among neighbours of −1, the value v whose trilinear contour encloses one voxel:
    // 8(1 − a + a ln a − a ln² a / 2) = 1, with a = 1 / (1 + v).
    private const float LoneVoxel = 2.39f;

    // By the number of axes along which a voxel is alone, the size that keeps the volume of a sheet, fibre or speck.
    private static readonly float[] ThinSizes = [1, 1, Staircase.LonePixel, LoneVoxel];

    private readonly float[] levels;
    private readonly int[] counts, strides;
    private readonly Marks[] marks;

    private VoxelSmoothing(float[] levels, int nx, int ny)
    {
        this.levels = levels;
        counts = [nx, ny, levels.Length / nx / ny];
        strides = [1, nx, nx * ny];
        marks = Array.ConvertAll(levels, level => level < 0 ? Marks.Dark : Marks.None);
    }

    [Flags]
    private enum Marks : byte
    {
        None = 0,
        Dark = 1,
        Thin = 2,
    }

    /// <summary>Adjusts the sizes of levels that are all ±1, and warns if that changes the materials' shares.</summary>
    public static void Apply(InputFile file, float[] levels, int nx, int ny)
    {
        double before = (double)levels.AsSpan().Count(-1f) / levels.Length;
        VoxelSmoothing smoothing = new(levels, nx, ny);
        for (int axis = 0; axis < 3; axis++)
        {
            smoothing.Blur(axis);
        }

        smoothing.NearInterface(smoothing.RestoreIfThin);
        smoothing.NearInterface(smoothing.RestoreIfFacingThin);

        double after = NegativeShare.Of(levels, nx, ny);
        if (Math.Abs(after - before) > LargestChange * Math.Min(before, 1 - before))
        {
            file.Warn(InvariantText.Of(
                $"Smoothing the voxels' stairs took Minus from {100 * before:G5}% of the volume to {100 * after:G5}%,",
                $"as its features are only a few voxels across. To keep whole voxels, use ImageMaterials.ReadVolume."));
        }
    }

    private static double Gaussian(int distance) => Math.Exp(-distance * distance / (2 * Deviation * Deviation));

    /// <summary>Reaches two voxels each way, where the weight is under 1%. Beyond a wall, its voxel repeats.</summary>
    private void Blur(int axis)
    {
        double sum = Gaussian(0) + 2 * Gaussian(1) + 2 * Gaussian(2);
        float own = (float)(Gaussian(0) / sum), near = (float)(Gaussian(1) / sum), far = (float)(Gaussian(2) / sum);
        int stride = strides[axis], count = counts[axis];
        float[] oneBack = new float[stride], twoBack = new float[stride];
        for (int start = 0, n = 0; start < levels.Length; start += stride, n = n + 1 < count ? n + 1 : 0)
        {
            int oneOn = Math.Min(1, count - 1 - n) * stride, twoOn = Math.Min(2, count - 1 - n) * stride;
            for (int m = 0; m < stride; m++)
            {
                int voxel = start + m;
                float level = levels[voxel];
                float nearSum = (n == 0 ? level : oneBack[m]) + levels[voxel + oneOn];
                float farSum = (n == 0 ? level : twoBack[m]) + levels[voxel + twoOn];
                levels[voxel] = own * level + near * nearSum + far * farSum;
                twoBack[m] = n == 0 ? level : oneBack[m];
                oneBack[m] = level;
            }
        }
    }

    private void NearInterface(Action<int> visit)
    {
        for (int voxel = 0; voxel < levels.Length; voxel++)
        {
            if (Math.Abs(levels[voxel]) < Interior)
            {
                visit(voxel);
            }
        }
    }

    private void RestoreIfThin(int voxel)
    {
        int aloneAxes = 0, narrowAxes = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            int place = PlaceOf(voxel, axis);
            int run = 1 + Alike(voxel, axis, place, -1) + Alike(voxel, axis, place, 1);
            aloneAxes += run == 1 ? 1 : 0;
            narrowAxes += run <= 2 ? 1 : 0;
        }

        // A sheet two voxels thick survives the blur, but such a fibre loses over half of its section.
        if (aloneAxes > 0 || narrowAxes > 1 || Sign(voxel) * levels[voxel] <= 0)
        {
            marks[voxel] |= Marks.Thin;
            levels[voxel] = Sign(voxel) * ThinSizes[aloneAxes];
        }
    }

    private void RestoreIfFacingThin(int voxel)
    {
        Marks thinOpposite = (marks[voxel] ^ Marks.Dark) | Marks.Thin;
        for (int axis = 0; axis < 3; axis++)
        {
            int place = PlaceOf(voxel, axis);
            if (Beside(voxel, axis, place, -1) == thinOpposite || Beside(voxel, axis, place, 1) == thinOpposite)
            {
                levels[voxel] = Sign(voxel);
            }
        }
    }

    private int Sign(int voxel) => (marks[voxel] & Marks.Dark) != 0 ? -1 : 1;

    private int PlaceOf(int voxel, int axis) => voxel / strides[axis] % counts[axis];

    private Marks Beside(int voxel, int axis, int place, int steps) =>
        marks[voxel + (Math.Clamp(place + steps, 0, counts[axis] - 1) - place) * strides[axis]];

    /// <summary>How many of the next two voxels in a direction continue a voxel's material.</summary>
    private int Alike(int voxel, int axis, int place, int direction)
    {
        int alike = 0;
        while (alike < 2 && ((Beside(voxel, axis, place, direction * (alike + 1)) ^ marks[voxel]) & Marks.Dark) == 0)
        {
            alike++;
        }

        return alike;
    }
}
