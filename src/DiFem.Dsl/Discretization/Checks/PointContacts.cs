using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Checks;

/// <summary>
/// Finds where two good conductors meet, or nearly meet, at a point: there β has two maxima on a small circle. The flux
/// through such a point is singular, and a mesh takes it for a short circuit or for a gap, however fine it is.
/// </summary>
internal sealed class PointContacts(Cutter cutter, Formulas formulas, SolveContext context)
{
    /// <summary>The contrast from which a contact matters: the error there falls more slowly than h.</summary>
    public const double LeastContrast = 8;

    // A circle is sampled every 15°, and an arc counts if it holds two samples.
    private const int Samples = 24;

    // An outline that turns by more than 30° has a corner.
    private const double CornerCosine = 0.866;

    private const int Chunk = 2048;

    private readonly CutMesh cut = cutter.Chords;
    private readonly Triangulation mesh = cutter.Chords.Mesh;
    private readonly Stiffness stiffness = new(cutter.Chords.Mesh, formulas);

    // Pixels meet exactly or keep a pixel apart, so their many corners need no sampling.
    private readonly bool hasFreeCorners = formulas.Regions.Layers.Any(layer => layer is not LabelLayer);

    /// <summary>The contacts at which the pieces of the mesh meet exactly.</summary>
    public IEnumerable<Point> Junctions() => Find().Where(found => found.IsExact).Select(found => found.Place);

    /// <param name="exactOnly">
    /// Whether the mesh is known to break up a thin layer, which then looks like contacts.
    /// </param>
    public string? Warning(bool exactOnly)
    {
        Found[] all = [.. mesh.Partition.Gather(Find()).Where(found => found.IsExact || !exactOnly)];
        int count = all.Count(found => found.IsExact) + CountApart(all);
        return count == 0 ? null : InvariantText.Of(
            $"{formulas.Problem.Name} has {count} point contact{(count == 1 ? "" : "s")}, such as near",
            $"{all[0].Place}, where good conductors touch or all but touch. The flux there is singular, so the result",
            $"may be far off at any order and number of cells. Set Accuracy, or see Estimate() for its range.");
    }

    /// <summary>Whether β has two maxima on a circle, each at least two samples wide.</summary>
    public bool IsPinched(Point centre, double radius)
    {
        Span<double> ring = stackalloc double[Samples];
        for (int k = 0; k < Samples; k++)
        {
            (double sin, double cos) = double.SinCosPi(2 * (k + 0.3) / Samples);
            Point point = centre + radius * new Point(cos, sin);
            ring[k] = stiffness.Of(stiffness.MaterialAt(point), point);
        }

        List<double> arcs = [];
        for (int k = 0; k < Samples; k++)
        {
            double next = ring[(k + 1) % Samples];
            if (!(Math.Max(ring[k] / next, next / ring[k]) > 2))
            {
                arcs.Add(ring[k] + next);
            }
        }

        return HasTwoMaxima(arcs);
    }

    /// <summary>Whether some level has two runs round a ring above it, parted by runs that are far below.</summary>
    private static bool HasTwoMaxima(List<double> ring) => !ring.Exists(double.IsNaN) && ring.Exists(level =>
    {
        bool[] isHigh = [.. ring.Where(beta => beta >= level || beta * LeastContrast <= level).Select(b => b >= level)];
        return isHigh.Where((high, k) => high && !isHigh[(k + 1) % isHigh.Length]).Count() > 1;
    });

    private Found[] Find()
    {
        int[] band = [.. mesh.Partition.Own(cut.Band)];
        var found = new List<Found>[(band.Length + Chunk - 1) / Chunk];
        context.ForRanges(band.Length, Chunk, (start, end) =>
        {
            List<Found> own = found[start / Chunk] = [];
            List<Spoke> spokes = [];
            foreach (int triangle in band.AsSpan(start..end))
            {
                Search(triangle, spokes, own);
            }
        });
        return [.. found.SelectMany(own => own)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int triangle, List<Spoke> spokes, List<Found> found)
    {
        TriangleParts parts = cut.Table[triangle];
        bool isCrowded = parts.Pieces.Length > 2 || mesh.IsPeriodic || cutter.SightingsIn(triangle).Length > 1;
        for (int piece = 0; piece < parts.Pieces.Length; piece++)
        {
            Span<Facet> facets = parts.FacetsOf(piece);
            for (int k = 0; k < facets.Length; k++)
            {
                if (facets[k].Kind != FacetKind.Interface)
                {
                    continue;
                }

                if (MayStartAtJunction(facets[k], parts.Pieces[piece].Shape) && GoRound(triangle, piece, k, spokes))
                {
                    JudgeJunction(triangle, facets[k], spokes, found);
                }

                if ((isCrowded || formulas.Regions.IsOpaque) && parts.Pieces[piece].Material < facets[k].Beyond)
                {
                    JudgeCurve(triangle, parts.Pieces[piece].Material, facets[k], found);
                }
            }
        }
    }

    /// <summary>
    /// A lone chord that ends within an edge runs on into the next triangle, unless that says otherwise.
    /// </summary>
    private static bool MayStartAtJunction(in Facet facet, PieceShape shape) =>
        facet.IsOnEdge || shape != PieceShape.Half || facet.From is (0, 0) or (1, 0) or (0, 1);

    /// <summary>
    /// Lists the interfaces that leave the start of a facet. Says whether they close round it and this facet is the one
    /// that answers for the point.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool GoRound(int triangle, int index, int side, List<Spoke> spokes)
    {
        spokes.Clear();
        Span<Facet> room = stackalloc Facet[3];
        Piece first = cut.Piece(triangle, index);
        Piece piece = first;
        do
        {
            ReadOnlySpan<Facet> facets = cut.Facets(piece, room);
            Facet leaving = facets[side];
            if (leaving.Kind == FacetKind.Interface)
            {
                bool isEarlier = piece.Triangle == triangle
                    ? piece.Index < index
                    : mesh.Partition.Global(piece.Triangle) < mesh.Partition.Global(triangle);
                if (isEarlier && MayStartAtJunction(leaving, piece.Shape))
                {
                    return false;
                }

                spokes.Add(new(piece.Material, leaving.Beyond, leaving.Normal(mesh.Shape(piece.Triangle)).Unit));
            }

            Facet arriving = facets[(side + facets.Length - 1) % facets.Length];
            if (arriving.IsBoundary)
            {
                return false;
            }

            side = cut.IndexAcross(piece.Triangle, arriving);
            piece = cut.Across(arriving);
        }
        while (piece != first && spokes.Count < Samples * Samples);
        return true;
    }

    private void JudgeJunction(int triangle, in Facet facet, List<Spoke> spokes, List<Found> found)
    {
        bool isCorner = spokes.Count > 2 || spokes[0].Normal.Dot(spokes[^1].Normal) > -CornerCosine;
        if (!isCorner || (spokes.Count < 4 && !hasFreeCorners))
        {
            return;
        }

        // A contact resistance makes a point carry nothing, as a mesh has it.
        if (spokes.Exists(spoke => formulas.Between(spoke.Material, spoke.Beyond)?.Resistance is not null))
        {
            return;
        }

        Triangle shape = mesh.Shape(triangle);
        Point place = shape.Origin + shape.Offset(facet.From);
        if (spokes.Count >= 4 && HasTwoMaxima(spokes.ConvertAll(spoke => stiffness.Of(spoke.Material, place))))
        {
            found.Add(new(place, shape.Diameter, IsExact: true));
        }
        else if (hasFreeCorners && IsPinched(place, shape.Diameter / 12) && IsPinched(place, shape.Diameter / 2))
        {
            found.Add(new(place, shape.Diameter, IsExact: false));
        }
    }

    /// <summary>
    /// Looks for a gap that is narrower here than a chord's bulge, and wider two cells away both ways.
    /// </summary>
    private void JudgeCurve(int triangle, int material, in Facet facet, List<Found> found)
    {
        Arc arc = Arc.Over(cutter, triangle, facet);
        double size = mesh.Shape(triangle).Diameter;
        double length = arc.Along.Length;
        if (arc.IsStraight || length < size / 20)
        {
            return;
        }

        // A level set that runs as written has no branches, so its contacts show only as sharp bends.
        Point middle = arc.At(0.5);
        if (formulas.Regions.IsOpaque && arc.Offset + arc.Misfit > length / 20 && IsPinched(middle, 2 * size))
        {
            found.Add(new(middle, 2 * size, IsExact: false));
            return;
        }

        int inside = arc.Sagitta > 0 ? material : facet.Beyond;
        int gap = arc.Sagitta > 0 ? facet.Beyond : material;
        Point outward = Math.Sign(arc.Sagitta) * arc.Normal;
        double curvature = 8 * Math.Abs(arc.Sagitta) / (length * length);
        Point probe = middle + curvature * size * size / 4 * outward;
        int far = stiffness.MaterialAt(probe);
        if (far == gap || formulas.Between(inside, gap)?.Resistance is not null)
        {
            return;
        }

        double between = stiffness.Of(gap, middle);
        bool isOpen = stiffness.MaterialAt(Beside(-1)) == gap && stiffness.MaterialAt(Beside(1)) == gap;
        if (isOpen && HasTwoMaxima([stiffness.Of(inside, middle), between, stiffness.Of(far, probe), between]))
        {
            found.Add(new(middle, size, IsExact: false));
        }

        // Two cells along the tangent the curve has fallen away by 2κh². A layer of even thickness has too.
        Point Beside(int way) => middle + way * 2 * size * arc.Along.Unit - curvature * size * size * outward;
    }

    /// <summary>Counts the near contacts, each of which may have been seen from several triangles.</summary>
    private int CountApart(Found[] all)
    {
        if (Array.TrueForAll(all, found => found.IsExact))
        {
            return 0;
        }

        double reach = 3 * all.Max(found => found.Size);
        int columns = Math.Max(1, (int)(mesh.Bounds.Width / reach));
        int rows = Math.Max(1, (int)(mesh.Bounds.Height / reach));
        ILookup<(int, int), Found> cells = all.ToLookup(found => Cell(found.Place, 0, 0));
        HashSet<Found> counted = [.. all.Where(found => found.IsExact)];
        return all.Count(found => !Neighbours(found).Any(counted.Contains) && counted.Add(found));

        IEnumerable<Found> Neighbours(Found found) => Enumerable.Range(0, 9)
            .SelectMany(k => cells[Cell(found.Place, k % 3 - 1, k / 3 - 1)])
            .Where(other => mesh.Between(found.Place, other.Place).Length <= 3 * found.Size);

        (int, int) Cell(Point place, int right, int up) => (
            ((int)((place.X - mesh.Bounds.XMin) / mesh.Bounds.Width * columns) + right + columns) % columns,
            ((int)((place.Y - mesh.Bounds.YMin) / mesh.Bounds.Height * rows) + up + rows) % rows);
    }

    /// <summary>An interface that leaves a point, with the unit normal out of the material on its left.</summary>
    private readonly record struct Spoke(int Material, int Beyond, Point Normal);

    private readonly record struct Found(Point Place, double Size, bool IsExact);
}
