using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using DiFem.Evaluation.Spatial;
using DiFem.Meshes;
using DiFem.Results.Spatial;

namespace DiFem.Formats.Vtu;

/// <summary>Writes a label volume's solution as VTK image data: a value for each cell, and NaN in holes.</summary>
internal static class VtiWriter
{
    public static void Write(string path, VoxelField field, SpatialFormulas formulas, CancellationToken cancellation) =>
        OutputFile.Write(path, stream =>
        {
            BoxGrid grid = field.Grid;
            VtuArray[] arrays =
            [
                VtuArray.U,
                VtuArray.Flux with { Type = "Float32", Stride = 3 * sizeof(float) },
                VtuArray.MaterialFor(formulas.MaterialCount),
            ];
            stream.Write(Encoding.ASCII.GetBytes(Head(grid, arrays)));
            Append(arrays[0], cell => Centre(cell).Value);
            Append(arrays[1], cell => Single(Centre(cell).Flux));
            if (arrays[2] == VtuArray.Material)
            {
                Append(arrays[2], cell => (byte)field.MaterialOf(cell));
            }
            else
            {
                Append(arrays[2], cell => (ushort)field.MaterialOf(cell));
            }

            stream.Write("\n</AppendedData>\n</VTKFile>\n"u8);

            PointSample Centre(Cell3 cell) => formulas.IsHole(field.MaterialOf(cell))
                ? new(double.NaN, default, default)
                : field.SampleIn(cell, grid.Centre(cell));

            void Append<T>(VtuArray array, Func<Cell3, T> valueOf)
                where T : unmanaged
            {
                stream.Write(BitConverter.GetBytes((long)array.Stride * grid.CellCount));
                var layer = new T[grid.Nx * grid.Ny];
                for (int k = 0; k < grid.Nz; k++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    for (int index = 0; index < layer.Length; index++)
                    {
                        layer[index] = valueOf(new(index % grid.Nx, index / grid.Nx, k));
                    }

                    stream.Write(MemoryMarshal.AsBytes(layer.AsSpan()));
                }
            }
        });

    private static Vector3 Single(Point3 vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);

    private static string Head(BoxGrid grid, VtuArray[] arrays)
    {
        string extent = InvariantText.Of($"0 {grid.Nx} 0 {grid.Ny} 0 {grid.Nz}");
        Point3 size = grid.Bounds.Size;
        Point3 step = new(size.X / grid.Nx, size.Y / grid.Ny, size.Z / grid.Nz);
        IEnumerable<string> lines = arrays.Select((array, index) => InvariantText.Of(
            $"""        <DataArray {array.Attributes} format="appended" offset="{Offset(index)}"/>"""));
        return $"""
            <?xml version="1.0"?>
            <VTKFile type="ImageData" version="1.0" byte_order="{VtuLayout.ByteOrder}" header_type="UInt64">
              <ImageData WholeExtent="{extent}" Origin="{Triple(grid.Bounds.Low)}" Spacing="{Triple(step)}">
                <Piece Extent="{extent}">
                  <CellData Scalars="u" Vectors="flux">
            {string.Join('\n', lines)}
                  </CellData>
                </Piece>
              </ImageData>
              <AppendedData encoding="raw">
            _
            """;

        long Offset(int index) => arrays.Take(index).Sum(array => sizeof(long) + (long)array.Stride * grid.CellCount);

        static string Triple(Point3 point) => InvariantText.Of($"{point.X:R} {point.Y:R} {point.Z:R}");
    }
}
