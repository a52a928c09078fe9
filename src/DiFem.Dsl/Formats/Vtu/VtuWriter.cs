using DiFem.Results;
using Microsoft.Win32.SafeHandles;

namespace DiFem.Formats.Vtu;

/// <summary>
/// Writes a solution as straight triangles, which every reader takes. Each piece has points of its own, so nothing is
/// averaged. A first pass counts, which fixes where every block of elements goes; the blocks are then written in
/// parallel, and none is kept.
/// </summary>
internal sealed class VtuWriter(IField solution)
{
    private const byte VtkTriangle = 5;

    private readonly VtuArray materialArray = VtuArray.MaterialFor(solution.MaterialCount);

    /// <summary>The arrays of the file, section by section.</summary>
    public IReadOnlyList<VtuArray> Arrays => VtuArray.OfField(solution.HasErrors, solution.MaterialCount);

    /// <summary>Writes a range of the elements, as far as this process has them, as a whole file.</summary>
    public void Write(string path, Range elements, CancellationToken cancellation) => OutputFile.Write(path, stream =>
    {
        Dictionary<int, (VtuCount Before, VtuCount Count)> blocks = [];
        VtuCount total = default;
        foreach ((int start, VtuCount count) in solution.ForRanges((start, end) => (start, Count(Clipped(start, end)))))
        {
            blocks[start] = (total, count);
            total += count;
        }

        var layout = new VtuLayout(Arrays, total);
        SafeFileHandle file = stream.SafeFileHandle;
        layout.WriteFrame(file);
        solution.ForRanges((start, end) =>
        {
            WriteBlock(file, layout, Clipped(start, end), blocks[start].Before, blocks[start].Count);
            return end;
        });

        Range Clipped(int start, int end)
        {
            cancellation.ThrowIfCancellationRequested();
            (int first, int length) = elements.GetOffsetAndLength(solution.ElementCount);
            return Math.Max(start, first)..Math.Min(end, first + length);
        }
    });

    private VtuCount Count(Range elements)
    {
        VtuCount count = default;
        solution.Tessellate(elements, withValues: false, Add);
        return count;

        void Add(FieldPatch patch) =>
            count += new VtuCount(patch.Points.Count, patch.Triangles.Count, 3 * patch.Triangles.Count);
    }

    private void WriteBlock(SafeFileHandle file, VtuLayout layout, Range elements, VtuCount before, VtuCount count)
    {
        using VtuColumn u = new(VtuArray.U, count);
        using VtuColumn flux = new(VtuArray.Flux, count);
        using VtuColumn error = new(VtuArray.Error, count);
        using VtuColumn material = new(materialArray, count);
        using VtuColumn points = new(VtuArray.Points, count);
        using VtuColumn connectivity = new(VtuArray.Connectivity, count);
        using VtuColumn offsets = new(VtuArray.Offsets, count);
        using VtuColumn types = new(VtuArray.Types, count);
        (long point, long cell, _) = before;
        solution.Tessellate(elements, withValues: true, patch =>
        {
            patch.Points.ForEach(points.AddVector);
            foreach ((double value, Point vector, double miss) in patch.Samples)
            {
                u.Add(value);
                flux.AddVector(vector);
                error.Add(miss);
            }

            foreach ((int a, int b, int c) in patch.Triangles)
            {
                connectivity.Add(point + a);
                connectivity.Add(point + b);
                connectivity.Add(point + c);
                offsets.Add(3 * ++cell);
                types.Add(VtkTriangle);
                material.AddMaterial(patch.Material);
            }

            point += patch.Points.Count;
        });
        foreach (VtuColumn column in (ReadOnlySpan<VtuColumn>)[u, flux, material, points, connectivity, offsets, types])
        {
            column.Write(file, layout, before);
        }

        if (solution.HasErrors)
        {
            error.Write(file, layout, before);
        }
    }
}
