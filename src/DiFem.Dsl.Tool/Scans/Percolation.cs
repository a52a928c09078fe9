using System.Collections;
using DiFem.Fields.Voxels;

namespace DiFem.Tool.Scans;

/// <summary>Finds the clusters of voxels, joined by their faces, that reach from a wall to the opposite one.</summary>
internal sealed class Percolation
{
    private readonly LabelVolume volume;
    private readonly int[] counts;
    private readonly BitArray reached;
    private readonly Queue<int> front = [];

    // The kind of each phase. Phases of one kind join.
    private readonly int[] kinds;

    // By kind and axis, the voxels in such clusters.
    private readonly long[,] spanning;

    public Percolation(LabelVolume volume, int[] kinds, CancellationToken cancellation)
    {
        this.volume = volume;
        this.kinds = kinds;
        counts = [volume.Nx, volume.Ny, volume.Nz];
        reached = new(volume.Voxels.Length);
        spanning = new long[kinds.Append(1).Max() + 1, counts.Length];
        for (int voxel = 0; voxel < reached.Length; voxel++)
        {
            if (!reached[voxel])
            {
                cancellation.ThrowIfCancellationRequested();
                Fill(voxel);
            }
        }
    }

    /// <summary>The share of the whole scan that is of a kind, and in a cluster that spans an axis.</summary>
    public double Share(int kind, int axis) => (double)spanning[kind, axis] / reached.Length;

    private void Fill(int seed)
    {
        ReadOnlySpan<ushort> voxels = volume.Voxels;
        int kind = kinds[voxels[seed]];
        Span<bool> touches = stackalloc bool[2 * counts.Length];
        long size = 0;
        Reach(seed);
        while (front.TryDequeue(out int voxel))
        {
            size++;
            int rest = voxel;
            int stride = 1;
            for (int axis = 0; axis < counts.Length; axis++)
            {
                (rest, int place) = Math.DivRem(rest, counts[axis]);
                Step(voxels, kind, voxel - stride, place == 0, ref touches[2 * axis]);
                Step(voxels, kind, voxel + stride, place == counts[axis] - 1, ref touches[2 * axis + 1]);
                stride *= counts[axis];
            }
        }

        for (int axis = 0; axis < counts.Length; axis++)
        {
            spanning[kind, axis] += touches[2 * axis] && touches[2 * axis + 1] ? size : 0;
        }
    }

    private void Step(ReadOnlySpan<ushort> voxels, int kind, int next, bool isAtWall, ref bool touches)
    {
        touches |= isAtWall;
        if (!isAtWall && kinds[voxels[next]] == kind && !reached[next])
        {
            Reach(next);
        }
    }

    private void Reach(int voxel)
    {
        reached[voxel] = true;
        front.Enqueue(voxel);
    }
}
