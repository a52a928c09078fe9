using DiFem.Discretization;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Results;
using Microsoft.Win32.SafeHandles;

namespace DiFem.Formats.Vtu;

/// <summary>
/// Writes a solution as straight triangles, which every reader takes. Each piece has points of its own, so nothing is averaged.
/// A first pass counts, which fixes where every block of elements goes; the blocks are then written in parallel, and none is kept.
/// </summary>
internal sealed class VtuWriter(DiscreteField field)
{
    private const byte VtkTriangle = 5;

    // As many divisions as the order give points that determine the polynomial. On a coarse mesh the eye wants more.
    private readonly int divisions = field.Cut.Order * (field.Mesh.TriangleCount <= 2048 && field.Mesh.Partition == Partition.Whole ? 2 : 1);

    private delegate void PieceAction(int triangle, in Triangle shape, Side side, Tessellation cover);

    /// <summary>The arrays of the file, section by section.</summary>
    public IReadOnlyList<VtuArray> Arrays =>
    [
        VtuArray.U, VtuArray.Flux, .. HasError ? [VtuArray.Error] : Array.Empty<VtuArray>(),
        VtuArray.Material, VtuArray.Points, VtuArray.Connectivity, VtuArray.Offsets, VtuArray.Types,
    ];

    private bool HasError { get; } = field.Formulas.Problem.HasExact && !field.Mesh.IsPeriodic;

    /// <summary>Writes a range of the mesh's triangles as a whole file.</summary>
    public void Write(string path, Range triangles, CancellationToken cancellation) => OutputFile.Write(path, stream =>
    {
        (int first, int length) = triangles.GetOffsetAndLength(field.Mesh.TriangleCount);
        Dictionary<int, (VtuCount Before, VtuCount Count)> blocks = [];
        VtuCount total = default;
        foreach ((int start, VtuCount count) in field.ForRanges((start, end) => (start, Count(Clipped(start, end)))))
        {
            blocks[start] = (total, count);
            total += count;
        }

        var layout = new VtuLayout(Arrays, total);
        SafeFileHandle file = stream.SafeFileHandle;
        layout.WriteFrame(file);
        double shift = HasError && field.IsFloating ? ErrorIntegrals.ExactMean(field) : 0;
        field.ForRanges((start, end) =>
        {
            WriteBlock(file, layout, Clipped(start, end), blocks[start].Before, blocks[start].Count, shift);
            return end;
        });

        (int, int) Clipped(int start, int end)
        {
            cancellation.ThrowIfCancellationRequested();
            return (Math.Max(start, first), Math.Min(end, first + length));
        }
    });

    private VtuCount Count((int Start, int End) range)
    {
        VtuCount count = default;
        ForPieces(range, (int _, in Triangle _, Side _, Tessellation cover) => count += new VtuCount(cover.Points.Length, cover.Triangles.Length));
        return count;
    }

    private void WriteBlock(SafeFileHandle file, VtuLayout layout, (int Start, int End) range, VtuCount before, VtuCount count, double shift)
    {
        using VtuColumn u = new(VtuArray.U, count), flux = new(VtuArray.Flux, count), error = new(VtuArray.Error, count),
            material = new(VtuArray.Material, count), points = new(VtuArray.Points, count),
            connectivity = new(VtuArray.Connectivity, count), offsets = new(VtuArray.Offsets, count), types = new(VtuArray.Types, count);
        (long point, long cell) = before;
        ForPieces(range, (int triangle, in Triangle shape, Side side, Tessellation cover) =>
        {
            Piece piece = field.Piece(triangle, side);
            SymmetricTensor? uniform = field.Formulas.IsUniform(side) ? field.Coefficient(triangle, side, shape.Origin, cover.Points[0]) : null;
            foreach (Point offset in cover.Points)
            {
                (double value, Point gradient) = piece.At(offset);
                points.AddVector(shape.Origin + offset);
                u.Add(value);
                flux.AddVector(-(uniform ?? field.Coefficient(triangle, side, shape.Origin, offset)).Times(gradient));
                if (HasError)
                {
                    error.Add(value + shift - Exact(side, shape.Origin + offset, shape.Centroid));
                }
            }

            foreach ((int a, int b, int c) in cover.Triangles)
            {
                connectivity.Add(point + a);
                connectivity.Add(point + b);
                connectivity.Add(point + c);
                offsets.Add(3 * ++cell);
                types.Add(VtkTriangle);
                material.Add((byte)side);
            }

            point += cover.Points.Length;
        });
        foreach (VtuColumn column in (ReadOnlySpan<VtuColumn>)[u, flux, error, material, points, connectivity, offsets, types])
        {
            column.Write(file, layout, before);
        }
    }

    private void ForPieces((int Start, int End) range, PieceAction action)
    {
        var cover = new Tessellation(field, divisions);
        for (int triangle = range.Start; triangle < range.End; triangle++)
        {
            Triangle shape = field.Mesh.Shape(triangle);
            for (Side side = Side.Minus; side <= Side.Plus; side++)
            {
                if (field.Cut.Has(triangle, side))
                {
                    cover.Cover(triangle, shape, side);
                    if (!cover.Triangles.IsEmpty)
                    {
                        action(triangle, shape, side, cover);
                    }
                }
            }
        }
    }

    /// <summary>A formula may be 0/0 at a vertex, where quadrature never looks; then it is taken just inside the element.</summary>
    private double Exact(Side side, Point point, Point centre) => RawExact(side, point) is var value && double.IsFinite(value)
        ? value
        : RawExact(side, point + 1e-6 * (centre - point));

    private double RawExact(Side side, Point point)
    {
        Span<double> row = stackalloc double[3];
        field.Formulas.Kernels.Exact(side, new([point.X, point.Y], 1, 1), new(row, 1, 1));
        return row[0];
    }
}
