using DiFem.Results.Spatial;
using Microsoft.Win32.SafeHandles;

namespace DiFem.Formats.Vtu;

/// <summary>
/// Writes a solution in three dimensions as hexahedra and, where cells are cut, tetrahedra. A first pass counts, which
/// fixes where each layer goes, so that none need be kept.
/// </summary>
internal sealed class SolidVtuWriter(Solution3D solution)
{
    private const byte VtkTetrahedron = 10, VtkHexahedron = 12;

    // VTK goes round each face of a hexahedron, where we count in binary.
    private static readonly int[] RoundFaces = [0, 1, 3, 2, 4, 5, 7, 6];

    public void Write(string path, CancellationToken cancellation) => OutputFile.Write(path, stream =>
    {
        int layers = solution.Field.Grid.Nz;
        var starts = new VtuCount[layers + 1];
        for (int layer = 0; layer < layers; layer++)
        {
            starts[layer + 1] = starts[layer] + Count(Layer(layer, cancellation));
        }

        VtuLayout layout = new(VtuArray.OfField(solution.HasErrors, solution.Formulas.MaterialCount), starts[^1]);
        layout.WriteFrame(stream.SafeFileHandle);
        for (int layer = 0; layer < layers; layer++)
        {
            LayerMesh mesh = Layer(layer, cancellation);
            WritePoints(stream.SafeFileHandle, layout, mesh, starts[layer]);
            WriteCells(stream.SafeFileHandle, layout, mesh, starts[layer]);
        }
    });

    private static VtuCount Count(LayerMesh mesh) => new(mesh.Points.Count, mesh.Cells.Count, mesh.Corners.Count);

    private LayerMesh Layer(int layer, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        LayerMesh mesh = new();
        solution.Field.AddLayer(layer, mesh);
        return mesh;
    }

    private void WritePoints(SafeFileHandle file, VtuLayout layout, LayerMesh mesh, VtuCount before)
    {
        using VtuColumn u = new(VtuArray.U, Count(mesh));
        using VtuColumn fluxes = new(VtuArray.Flux, Count(mesh));
        using VtuColumn errors = new(VtuArray.Error, Count(mesh));
        using VtuColumn places = new(VtuArray.Points, Count(mesh));
        foreach ((Point3 place, int material, double value, Point3 flux) in mesh.Points)
        {
            u.Add(value);
            fluxes.Add(flux);
            places.Add(place);
            if (solution.HasErrors)
            {
                bool isKnown = solution.Formulas[material].Exact is not null;
                errors.Add(isKnown ? value - solution.Formulas.RawExact(material, place).Value : double.NaN);
            }
        }

        Array.ForEach([u, fluxes, errors, places], column => column.Write(file, layout, before));
    }

    private void WriteCells(SafeFileHandle file, VtuLayout layout, LayerMesh mesh, VtuCount before)
    {
        using VtuColumn materials = new(VtuArray.MaterialFor(solution.Formulas.MaterialCount), Count(mesh));
        using VtuColumn connectivity = new(VtuArray.Connectivity, Count(mesh));
        using VtuColumn offsets = new(VtuArray.Offsets, Count(mesh));
        using VtuColumn types = new(VtuArray.Types, Count(mesh));
        int first = 0;
        foreach ((int material, int corners) in mesh.Cells)
        {
            bool isBox = corners == RoundFaces.Length;
            for (int corner = 0; corner < corners; corner++)
            {
                connectivity.Add(before.Points + mesh.Corners[first + (isBox ? RoundFaces[corner] : corner)]);
            }

            first += corners;
            offsets.Add(before.Corners + first);
            types.Add(isBox ? VtkHexahedron : VtkTetrahedron);
            materials.AddMaterial(material);
        }

        Array.ForEach([materials, connectivity, offsets, types], column => column.Write(file, layout, before));
    }
}
