using System.Diagnostics;
using System.Globalization;
using DiFem.Tests.Problems;

namespace DiFem.Tests.Spatial;

public sealed class SolidOutputTests : IDisposable
{
    private const string Python = "/usr/bin/python3";

    // For each file, by VTK's own signed volumes: that of material 0, that of all, ∫u, and ∫ of the flux along x.
    private const string Reader = """
        import sys, numpy as np
        from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
        from vtkmodules.vtkFiltersCore import vtkPointDataToCellData
        from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
        from vtkmodules.util.numpy_support import vtk_to_numpy

        for path in sys.argv[1:]:
            reader, means, sizes = vtkXMLGenericDataObjectReader(), vtkPointDataToCellData(), vtkCellSizeFilter()
            reader.SetFileName(path)
            means.SetInputConnection(reader.GetOutputPort())
            sizes.SetInputConnection((reader if path.endswith("vti") else means).GetOutputPort())
            sizes.Update()
            data = lambda name: vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(name))
            volume = data("Volume")
            print(volume[data("material") == 0].sum(), volume.sum(), volume @ data("u"), volume @ data("flux")[:, 0])
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [RequiresFact(Python, "/usr/lib/python3/dist-packages/vtkmodules")]
    public void Vtk_reads_cut_cells_and_voxels_back()
    {
        // The plane x + y = 0.9 leaves a prism of volume 0.405, whose centroid is at (0.3, 0.3, 0.5).
        new Slanted(1, 1, 0, 0.9).Solve(7).WriteVtu(folder.PathOf("cut.vtu"));
        MaterialMap3D halves = VoxelTests.Map(4, 3, 2, (i, _, _) => i / 2, new(0, 1, 0, 1, 0, 1), 1, 3);
        Solution3D voxels = new Specimen(halves).Solve(4);
        voxels.WriteVtu(folder.PathOf("voxels.vtu"));
        voxels.WriteVtu(folder.PathOf("voxels.vti"));

        string[] paths = [.. ((string[])["cut.vtu", "voxels.vtu", "voxels.vti"]).Select(folder.PathOf)];
        using Process python = Process.Start(new ProcessStartInfo(Python, ["-c", Reader, .. paths])
        {
            RedirectStandardOutput = true,
        })!;
        double[] found = [.. python.StandardOutput.ReadToEnd().Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
        Assert.Equal(12, found.Length);

        double integral = 0.405 * 2.2 + (2.375 - 0.405 * 2.275);
        double[] expected = [0.405, 1, integral, -0.405 + 0.595 * 15];
        Assert.Equal(expected, found[..4], (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal([1, 0.375, 1.5], found[5..8], (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal([1, 0.375, 1.5], found[9..], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void Only_a_label_volume_can_be_an_image() =>
        Assert.Throws<ArgumentException>(() => new Ball().Solve(4).WriteVtu(folder.PathOf("ball.vti")));
}
