using DiFem.Cutting.Spatial;
using DiFem.Discretization.Spatial.Cut;
using DiFem.Meshes;

namespace DiFem.Results.Spatial;

// The field as boxes and tetrahedra, for files.
internal sealed partial class CutField
{
    public override void AddLayer(int layer, LayerMesh mesh) => Borrow(buffer =>
    {
        foreach (Cell3 cell in Enumerable.Range(0, Grid.Ny).SelectMany(j => SolidCells(j, layer)))
        {
            Read(buffer, cell);
            if (space.Cut.CutOf(cell) is null)
            {
                AddBox(buffer, cell, mesh);
            }
            else
            {
                AddTetrahedra(buffer, mesh);
            }
        }

        return mesh;
    });

    private void AddBox(SolvedCell buffer, Cell3 cell, LayerMesh mesh)
    {
        Point3 flux = buffer.Slopes.Aggregate(default(Point3), (sum, slope) => sum + slope.Flux) / Kuhn.Tetrahedra;
        mesh.Cells.Add((buffer.Pieces[0].Material, 8));
        for (int corner = 0; corner < 8; corner++)
        {
            ref SolidPiece piece = ref buffer.Pieces[Kuhn.WithCorner(corner)];
            int step = int.PopCount(corner);
            Cell3 vertex = cell.Corner(corner);

            // A periodic cell's two walls have the same nodes, but not the same points.
            double value = ValueAt(buffer, piece, Weights.Of(step));
            if (Grid.IsPeriodic && Grid.Inside(vertex) != vertex)
            {
                mesh.AddCorner(Grid.Vertex(vertex), piece.Material, value, flux);
                continue;
            }

            mesh.AddCorner(piece.Nodes[step], Grid.Vertex(vertex), piece.Material, value, flux);
        }
    }

    private void AddTetrahedra(SolvedCell buffer, LayerMesh mesh)
    {
        foreach (ref SolidPiece piece in buffer.Pieces)
        {
            Point3 flux = Formulas.IsHole(piece.Material) ? default : MeanFlux(buffer, piece);
            foreach (ref Simplex part in Formulas.IsHole(piece.Material) ? [] : buffer.Cell.PartsOf(piece))
            {
                Tetrahedron own = piece.Tetrahedron;
                Point3 start = own.Offset(part.A);
                Point3 normal = (own.Offset(part.B) - start).Cross(own.Offset(part.C) - start);
                bool isRightHanded = normal.Dot(own.Offset(part.D) - start) > 0;
                mesh.Cells.Add((piece.Material, 4));
                foreach (int corner in (ReadOnlySpan<int>)(isRightHanded ? [0, 1, 2, 3] : [0, 1, 3, 2]))
                {
                    mesh.AddCorner(own.At(part[corner]), piece.Material, ValueAt(buffer, piece, part[corner]), flux);
                }
            }
        }
    }

    /// <summary>The mean over the cell's pieces of one material, or over more cells if they are slivers.</summary>
    private Point3 MeanFlux(SolvedCell buffer, in SolidPiece piece)
    {
        (double volume, Point3 flux) = (0, default);
        for (int k = 0; k < buffer.Pieces.Length; k++)
        {
            double weight = buffer.Pieces[k].Material == piece.Material ? buffer.Pieces[k].Volume : 0;
            (volume, flux) = (volume + weight, flux + weight * buffer.Slopes[k].Flux);
        }

        bool isSliver = volume < Sliver * Sliver * piece.Tetrahedron.Volume;
        return isSliver ? Sample(piece.Tetrahedron.At(piece.Centroid), piece.Material)!.Value.Flux : flux / volume;
    }
}
