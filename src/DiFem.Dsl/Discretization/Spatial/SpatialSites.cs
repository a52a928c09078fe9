using DiFem.Cutting.Spatial;
using DiFem.Evaluation.Data;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Spatial;

/// <summary>The cells and walls of a box grid, as the places where data act.</summary>
/// <param name="grid">The grid.</param>
/// <param name="formulas">The problem.</param>
/// <param name="conditions">Its conditions.</param>
/// <param name="materialOf">The material of a cell, or <see cref="CutGrid.Mixed"/>.</param>
/// <param name="surfaces">
/// The triangles within the box, each with the material that it belongs to and the material or hole beyond it.
/// </param>
internal sealed class SpatialSites(
    BoxGrid grid,
    SpatialFormulas formulas,
    SurfaceConditions conditions,
    Func<Cell3, int> materialOf,
    IEnumerable<(Patch Patch, int Material, int Beyond)> surfaces) : IDataSites
{
    /// <summary>Of the data that vary too finely for the grid.</summary>
    public IEnumerable<string> Warnings() =>
        new DataCheck(formulas.Problem, this, Partition.Whole).Warnings(order: 1, formulas.Unforced);

    public DataSite InMaterials(Func<int, bool> includes)
    {
        var samples = DataSite.Spread(grid.CellCount, DataSite.SampleCount).Select(k => grid.CellAt((int)k));
        return new(
            formulas.Domain.Volume,
            [.. samples.Select(cell => Tetrahedra(cell).Cast<Patch?>().FirstOrDefault())],
            isClear => CellSearch.Uncleared(grid.Lines, isClear).SelectMany(at => Tetrahedra(new(at.I, at.J, at.K))),
            Holds);

        bool Holds(Point3 point) => includes(formulas.Regions.MaterialAt(point));

        IEnumerable<Patch> Tetrahedra(Cell3 cell)
        {
            bool isCut = materialOf(cell) == CutGrid.Mixed;
            var all = Kuhn.Corners.Select(own => Array.ConvertAll(own, corner => grid.Vertex(cell.Corner(corner))));
            return all.Where(corners => isCut ? Array.TrueForAll(corners, Holds) : includes(materialOf(cell)))
                .Select(corners => new Patch(corners) { IsCut = isCut });
        }
    }

    public DataSite OnBoundaries(Func<int, bool> includes)
    {
        IEnumerable<Patch> onHoles = formulas.Holes.Any(hole => Includes(Surface.Hole(hole), 0))
            ? surfaces.Where(own => formulas.IsHole(own.Beyond) && Includes(Surface.Hole(own.Beyond), own.Material))
                .Select(own => own.Patch)
            : [];
        IEnumerable<Patch> onWalls = Surface.Walls.SelectMany(wall => Triangles(wall).Where(patch =>
            formulas.Regions.MaterialAt(patch.Centre) is int own && !formulas.IsHole(own) && Includes(wall, own)));
        return DataSite.Of([.. onWalls, .. onHoles]);

        bool Includes(Surface surface, int material) =>
            conditions.Condition(surface, material) is { } found && includes(found);
    }

    public DataSite OnInterfaces(Func<Contact, bool> includes) => DataSite.Of(
    [
        .. from own in surfaces
           where !formulas.IsHole(own.Beyond)
           let contact = formulas.Between(own.Material, own.Beyond)
           where contact?.Minus == own.Material && includes(contact.Value)
           select own.Patch,
    ]);

    private IEnumerable<Patch> Triangles(Surface wall)
    {
        (int first, int second) = ((wall.Axis + 1) % 3, (wall.Axis + 2) % 3);
        Cell3 origin = default(Cell3).Step(wall.Axis, wall.IsHigh ? grid.Count(wall.Axis) : 0);
        return from a in Enumerable.Range(0, grid.Count(first))
               from b in Enumerable.Range(0, grid.Count(second))
               let low = origin.Step(first, a).Step(second, b)
               from axis in (int[])[first, second]
               let far = low.Step(first, 1).Step(second, 1)
               select new Patch([grid.Vertex(low), grid.Vertex(low.Step(axis, 1)), grid.Vertex(far)], wall.Normal);
    }
}
