using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Evaluation;
using DiFem.Evaluation.Data;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Checks;

/// <summary>This process's pieces and facets, as the places where data act.</summary>
internal sealed class PlanarSites(CutMesh cut, Formulas formulas, BoundaryMap boundary) : IDataSites
{
    // The triangles of an unstructured mesh that are cleared together. Their order keeps them close.
    private const int Run = 32;

    private readonly Triangulation mesh = cut.Mesh;

    public DataSite InMaterials(Func<int, bool> includes)
    {
        int start = mesh.Partition.Start;
        int count = Math.Min(mesh.Partition.End, mesh.TriangleCount) - start;
        int[] samples = [.. DataSite.Spread(count, DataSite.SampleCount).Select(index => start + (int)index)];
        return new(
            count * samples.Average(triangle => mesh.Shape(triangle).Area),
            [.. samples.Select(triangle => Patches(triangle).Select(patch => (Patch?)patch).FirstOrDefault())],
            isClear => Search(isClear).Where(mesh.Partition.Owns).SelectMany(Patches),
            point => includes(formulas.Regions.MaterialAt(new(point.X, point.Y))));

        List<Patch> Patches(int triangle) => PatchesOf(triangle, includes);
    }

    public DataSite OnBoundaries(Func<int, bool> includes) => DataSite.Of(
    [
        .. BoundaryPart.All(cut)
            .Where(part => mesh.Partition.Owns(part.Piece.Triangle) && !part.Piece.IsVoid)
            .Where(part => boundary.Condition(part.Site, part.Material) is { } condition && includes(condition))
            .Select(part => PatchOf(part.Piece, part.Facet)),
    ]);

    public DataSite OnInterfaces(Func<Contact, bool> includes)
    {
        List<Patch> patches = [];
        foreach (int triangle in mesh.Partition.Own(cut.Band))
        {
            foreach (Piece piece in cut.Pieces(triangle))
            {
                foreach (Facet facet in cut.Facets(piece, []))
                {
                    Contact? between = facet.Kind == FacetKind.Interface
                        ? formulas.Between(piece.Material, facet.Beyond)
                        : null;
                    if (between is { } contact && contact.Minus == piece.Material && includes(contact))
                    {
                        patches.Add(PatchOf(piece, facet));
                    }
                }
            }
        }

        return DataSite.Of(patches);
    }

    private static Point3 Lifted(Point point) => new(point.X, point.Y, 0);

    private Patch PatchOf(in Piece piece, in Facet facet)
    {
        Triangle shape = mesh.Shape(piece.Triangle);
        Point from = shape.Origin + shape.Offset(facet.From);
        Point to = shape.Origin + shape.Offset(facet.To);
        return new([Lifted(from), Lifted(to)], Lifted(facet.Normal(shape).Unit));
    }

    private List<Patch> PatchesOf(int triangle, Func<int, bool> includes)
    {
        List<Patch> patches = [];
        Triangle shape = mesh.Shape(triangle);
        foreach (Piece piece in cut.Pieces(triangle))
        {
            var room = new Point[cut.Facets(piece, new Facet[3]).Length];
            Span<Point> corners = includes(piece.Material) ? cut.Polygon(piece, shape, room) : [];
            for (int k = 2; k < corners.Length; k++)
            {
                Point[] fan = [corners[0], corners[k - 1], corners[k]];
                Point3[] places = Array.ConvertAll(fan, offset => Lifted(shape.Origin + offset));
                patches.Add(new(places) { IsCut = !cut.IsPlain(triangle) });
            }
        }

        return patches;
    }

    private IEnumerable<int> Search(Func<Zone, bool> isClear) => mesh is Grid grid
        ? CellSearch.Uncleared([grid.Xs, grid.Ys], isClear)
            .Select(cell => 2 * (cell.I + cell.J * grid.Nx))
            .SelectMany(first => (int[])[first, first + 1])
        : Enumerable.Range(0, mesh.TriangleCount).Chunk(Run).Where(run => !isClear(Around(run))).SelectMany(run => run);

    private Zone Around(int[] triangles)
    {
        Point3 low = Lifted(mesh.Shape(triangles[0]).Origin);
        Point3 high = low;
        double cell = 0;
        foreach (int triangle in triangles)
        {
            Box box = mesh.Shape(triangle).Bounds;
            low = Point3.Min(low, new(box.XMin, box.YMin, 0));
            high = Point3.Max(high, new(box.XMax, box.YMax, 0));
            cell = Math.Max(cell, Math.Max(box.Width, box.Height));
        }

        return new(low, high, cell);
    }
}
