using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.Fields.Spatial;
using DiFem.Meshes;

namespace DiFem.Cutting.Spatial;

/// <summary>Reports what the vertices of a grid miss, and where its cuts simplify the geometry.</summary>
internal sealed class SpatialResolution(FittedGrid fitted, CutGrid cut, SpatialFormulas formulas, SolveContext context)
{
    // The boxes that are looked into, in a cell that bounds do not clear.
    private const int SearchBudget = 200;

    // A body whose radius is under this share of a cell may hold no vertex, and is badly shaped if it does.
    private const double SmallBody = 0.87;

    private readonly BoxGrid grid = cut.Grid;

    private string Name => formulas.Problem.Name;

    /// <exception cref="UnresolvedInterfaceException">A feature is lost, and that is not to be a warning.</exception>
    public void Run(Landmarks landmarks, bool allowUnresolved, List<string> warnings)
    {
        var found = new List<Hidden>[cut.Findings.Length];
        context.For(found.Length, part => found[part] = [.. cut.Findings[part].Hidden, .. Search(cut.Findings[part])]);
        Hidden[] small = [.. SmallBodies(landmarks)];
        Hidden[] hidden = [.. found.SelectMany(part => part)];
        Hidden[] lost = [.. hidden.Concat(small).Where(feature => !cut.HasNear(feature.Cell, feature.Material))];
        if (lost.Length > 0)
        {
            UnresolvedInterfaceException error = Describe(lost[0]);
            warnings.Add(allowUnresolved ? error.Message : throw error);
        }

        if (hidden.Where(feature => feature.IsLayer).Concat(small).Except(lost).ToArray() is [var first, ..] thin)
        {
            warnings.Add(InvariantText.Of(
                $"A layer, rod or island of \"{formulas[first.Material].Name}\" near {first.Place} is thinner than a",
                $"cell, so the solution may miss part of it",
                $"({thin.DistinctBy(feature => feature.Cell).Count()} cells see one).",
                $"About {CellsFor(first)} cells would resolve it."));
        }

        if (cut.OpenedCount > 0)
        {
            Point3 place = cut.Findings.SelectMany(part => part.Gaps).First().Place;
            warnings.Add(InvariantText.Of(
                $"A gap or barrier near {place} is thinner than a cell. It was widened to the nearest vertex, at",
                $"{cut.OpenedCount} places, so that it does not short-circuit, and so it may resist too much.",
                $"Use more cells."));
        }

        WarnOfJunctions(warnings);
    }

    private void WarnOfJunctions(List<string> warnings)
    {
        int count = 0;
        Point3? place = null;
        foreach ((Cell3 cell, CutCell own) in formulas.MaterialCount > 2 ? cut.Cuts : [])
        {
            count += Kuhn.Corners.Count(corners => corners.DistinctBy(corner => own.Materials[corner]).Count() > 2);
            place ??= count > 0 ? grid.Centre(cell) : null;
        }

        if (count > 0)
        {
            warnings.Add(InvariantText.Of(
                $"{count} tetrahedra of {Name}, such as near {place}, hold three or more materials.",
                $"Their junctions were simplified, by less than a cell."));
        }
    }

    private IEnumerable<Hidden> SmallBodies(Landmarks landmarks) =>
        from core in landmarks.Cores
        where formulas.Domain.Clamp(core.Centre) == core.Centre
        let cell = grid.Locate(core.Centre)
        where core.Radius < SmallBody * grid.Size(cell).Largest
        let material = formulas.Regions.MaterialAt(core.Centre)
        where cut.Materials[grid.Index(cell)] != material
        select new Hidden(cell, material, core.Centre, IsLayer: false);

    /// <summary>Looks into the doubtful cells that no known interface is near.</summary>
    private IEnumerable<Hidden> Search(CellFindings findings)
    {
        foreach ((Cell3 cell, LocalSolids solids) in findings.Doubtful)
        {
            IEnumerable<int> possible = solids.Layers.Select(layer => layer.Material).Append(solids.Behind);
            if (possible.All(shown => cut.HasNear(cell, shown)))
            {
                continue;
            }

            Queue<(Box3D Box, LocalSolids Solids)> open = new([(fitted.Inside(cell, cell.Corner(7)), solids)]);
            for (int step = 0; step < SearchBudget && open.TryDequeue(out (Box3D Box, LocalSolids Solids) next); step++)
            {
                int material = next.Solids.MaterialAt(next.Box.Middle);
                if (material != cut.Materials[grid.Index(cell)] && !cut.HasNear(cell, material))
                {
                    yield return new(cell, material, next.Box.Middle, IsLayer: false);
                    break;
                }

                for (int corner = 0; corner < 8 && next.Solids.Layers.Length > 0; corner++)
                {
                    Point3 far = next.Box.Corner(corner);
                    Box3D eighth = Box3D.Between(Point3.Min(far, next.Box.Middle), Point3.Max(far, next.Box.Middle));
                    LocalSolids inside = next.Solids.Within(eighth);
                    if (inside.Layers.Length > 0 || inside.Behind != material)
                    {
                        open.Enqueue((eighth, inside));
                    }
                }
            }
        }
    }

    private UnresolvedInterfaceException Describe(Hidden lost)
    {
        int cells = CellsFor(lost);
        string message = InvariantText.Of(
            $"Part of \"{formulas[lost.Material].Name}\" in {Name}, near {lost.Place}, is between the vertices of the",
            $"grid, so a solution would ignore it. About {cells} cells would resolve it. To go on without it, set",
            $"SolveOptions.AllowUnresolved.");
        return new(message, new(lost.Place.X, lost.Place.Y), cells) { Z = lost.Place.Z };
    }

    /// <summary>Enough cells to put two across the feature, where it is thinnest along an axis.</summary>
    private int CellsFor(Hidden feature)
    {
        double cell = grid.Size(feature.Cell).Largest;
        double width = Enumerable.Range(0, 3).Min(axis => Reach(axis, 1) + Reach(axis, -1));
        return (int)Math.Min(1e9, Math.Ceiling(2 * formulas.Domain.Size.Largest / Math.Min(width, cell)));

        double Reach(int axis, int sign)
        {
            double reach = 1e-7 * cell;
            Point3 way = Point3.Along(axis, sign);
            while (reach < cell && formulas.Regions.MaterialAt(feature.Place + reach * way) == feature.Material)
            {
                reach *= 1.2;
            }

            return reach;
        }
    }
}
