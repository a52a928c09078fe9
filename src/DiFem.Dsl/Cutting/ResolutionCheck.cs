using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>Looks for the stretches of smooth curves that the signs at the vertices miss.</summary>
internal sealed class ResolutionCheck(Cutter cutter, Formulas formulas, SolveContext context)
{
    // Cosines between the normals at two crossings of one edge. Walls within 20° of parallel make a thin layer. Walls
    // that taper by 8° or more are a corner, whose tip no mesh resolves. Normals within 60° are one grazing curve.
    private const double Layer = -0.94, Corner = -0.99, Grazing = 0.5;

    // The quarterings spent on a triangle beside a known interface, where the bounds are always in doubt.
    private const int NearBudget = 12;

    // The findings whose width is measured, at most.
    private const int Measured = 64;

    private const int Chunk = 4096;

    private readonly CutMesh chords = cutter.Chords;
    private readonly Triangulation mesh = cutter.Chords.Mesh;
    private readonly Partition partition = cutter.Chords.Mesh.Partition;
    private readonly IndexMap nearVertices = new(cutter.Chords.Mesh.VertexCount, context);

    /// <summary>Warns of thin layers; throws for a lost feature, unless that too is to be a warning.</summary>
    public void Run(bool allowUnresolved, List<string> warnings)
    {
        (List<Finding> lost, List<Finding> thin) = Findings();
        if (partition.Sum(lost.Count) > 0)
        {
            UnresolvedInterfaceException error = Describe(lost);
            if (!allowUnresolved)
            {
                throw error;
            }

            warnings.Add(error.Message);
        }

        double count = partition.Sum(thin.Count);
        if (count > 0)
        {
            (Point place, int cells, _) = Finest(thin);
            warnings.Add(InvariantText.Of(
                $"A layer, gap, contact or island near {place} is thinner than a cell, so the solution may leak",
                $"through it or miss it ({count} triangles see one). About {cells} cells would resolve it."));
        }
    }

    /// <summary>The triangles in which <see cref="Run"/> would find fault.</summary>
    public IEnumerable<int> Unresolved()
    {
        (List<Finding> lost, List<Finding> thin) = Findings();
        return lost.Concat(thin).Select(finding => finding.Triangle);
    }

    private (List<Finding> Lost, List<Finding> Thin) Findings()
    {
        MarkNearVertices();
        List<Finding> found = Search();
        if (partition.Sum(found.Count) == 0)
        {
            return ([], []);
        }

        HashSet<long> attached = FeatureChains.Attached(found.ConvertAll(Link), partition);
        var isAttached = found.ToLookup(finding => attached.Contains(partition.Global(finding.Triangle)));
        return ([.. isAttached[false]], [.. isAttached[true].Where(finding => finding.Cosine < Layer)]);
    }

    /// <summary>The worst finding of each own triangle that has one.</summary>
    private List<Finding> Search()
    {
        Sighting[] sightings = cutter.Sightings;
        var findings = new List<Finding>[(sightings.Length + Chunk - 1) / Chunk];
        context.ForRanges(sightings.Length, Chunk, (start, end) =>
        {
            List<Finding> found = findings[start / Chunk] = [];
            HashSet<(int Layer, int Vertex)> onJumps = [];
            foreach (ref readonly Sighting sighting in sightings.AsSpan(start..end))
            {
                context.Cancellation.ThrowIfCancellationRequested();
                if (partition.Owns(sighting.Triangle) && Examine(sighting, onJumps) is { } finding)
                {
                    found.Add(finding);
                }
            }
        });

        List<Finding> worst = [];
        foreach (Finding finding in findings.SelectMany(found => found))
        {
            if (worst.Count > 0 && worst[^1].Triangle == finding.Triangle)
            {
                worst[^1] = worst[^1].With(finding);
            }
            else
            {
                worst.Add(finding);
            }
        }

        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkNearVertices()
    {
        foreach (int triangle in cutter.Sightings.Length > 0 ? chords.Band : [])
        {
            if (ShowsInterface(triangle))
            {
                (int a, int b, int c) = mesh.Vertices(triangle);
                nearVertices[a] = nearVertices[b] = nearVertices[c] = 1;
            }
        }
    }

    private bool ShowsInterface(int triangle)
    {
        TriangleParts parts = chords.Table[triangle];
        if (parts.Pieces.Length > 1)
        {
            return true;
        }

        foreach (Facet facet in parts.Facets)
        {
            bool differs = facet.Kind != FacetKind.Wall && facet.Beyond != parts.Pieces[0].Material;
            if (differs && !mesh.IsSeam(new(triangle, facet.Edge)))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsNear(int triangle)
    {
        (int a, int b, int c) = mesh.Vertices(triangle);
        return nearVertices.Contains(a) || nearVertices.Contains(b) || nearVertices.Contains(c);
    }

    /// <summary>A line where a formula jumps is recognised once, then followed while it looks clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Finding? Examine(in Sighting sighting, HashSet<(int Layer, int Vertex)> onJumps)
    {
        Triangle shape = mesh.Shape(sighting.Triangle);
        (int a, int b, int c) = mesh.Vertices(sighting.Triangle);
        ReadOnlySpan<(int, int)> corners = [(sighting.Layer, a), (sighting.Layer, b), (sighting.Layer, c)];
        bool isNear = IsNear(sighting.Triangle);
        bool besideJump = !isNear
            && (onJumps.Contains(corners[0]) || onJumps.Contains(corners[1]) || onJumps.Contains(corners[2]));
        bool jumps = besideJump && sighting.LevelSet.SampledSign(shape.Bounds) != 0;
        Finding? finding = jumps ? null : OnEdges(sighting, shape);
        if (!jumps && finding is null && !sighting.Chord.Crosses)
        {
            Side hidden = OwnSide(sighting).Other();
            Point? inside = isNear
                ? FeatureSearch.Find(sighting.LevelSet, shape, hidden, NearBudget, mesh.Rounding)
                : FeatureSearch.Hunt(sighting.LevelSet, shape, hidden, mesh.Rounding, out jumps);
            finding = inside is { } place && Matters(sighting, shape, place) ? new(sighting, place, hidden, -1) : null;
        }

        foreach ((int, int) corner in jumps ? corners : [])
        {
            onJumps.Add(corner);
        }

        return finding;
    }

    private static Side OwnSide(in Sighting sighting) =>
        sighting.Chord.A + sighting.Chord.B + sighting.Chord.C < 0 ? Side.Minus : Side.Plus;

    /// <summary>The edges that a curve crosses and crosses back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Finding? OnEdges(in Sighting sighting, in Triangle shape)
    {
        Finding? worst = null;
        for (int k = 0; k < 3; k++)
        {
            EdgeSplit assumed = sighting.Chord.Split(k) ?? new(OwnSide(sighting));
            Side side = assumed.First.Other();
            if (assumed.Roots > 0 || cutter.Scan(sighting, k) is not { } split || !split.Has(side))
            {
                continue;
            }

            Stretch hidden = split[split.First == side ? 0 : 1];
            Point place = shape.Origin + shape.OnEdge(k, hidden.At(0.5));
            if (!Matters(sighting, shape, place))
            {
                continue;
            }

            // Just inside the stretch, the normals are those of the branches that bound it.
            Point entry = sighting.LevelSet.Normal(shape.Origin + shape.OnEdge(k, hidden.At(1e-6)), shape.Diameter);
            Point exit = sighting.LevelSet.Normal(shape.Origin + shape.OnEdge(k, hidden.At(1 - 1e-6)), shape.Diameter);
            double cosine = entry.Dot(exit);
            HalfEdge edge = new(sighting.Triangle, k);
            bool outer = !mesh.Twin(edge).Exists || mesh.IsSeam(edge);
            bool touches = outer && Touches(sighting.LevelSet, edge, hidden, side, place);
            Finding finding = new(sighting, place, side, touches ? -1 : cosine, outer && cosine > Grazing, 1 << k);
            worst = worst?.With(finding) ?? finding;
        }

        return worst;
    }

    /// <summary>Whether the mesh has the wrong material at a point. A curve may be hidden under a shape.</summary>
    private bool Matters(in Sighting sighting, in Triangle shape, Point place)
    {
        if (sighting.Materials is not null)
        {
            return true;
        }

        Piece onMesh = chords.PieceAt(sighting.Triangle, shape, place - shape.Origin);
        return formulas.Regions.MaterialAt(place) != onMesh.Material;
    }

    /// <summary>
    /// Whether a side that grazes the outline makes a contact there: with a wall whose condition depends on the
    /// material, or with its own image across a periodic seam.
    /// </summary>
    private bool Touches(in LevelSet levelSet, HalfEdge edge, Stretch hidden, Side side, Point place)
    {
        HalfEdge twin = mesh.Twin(edge);
        if (!twin.Exists)
        {
            return formulas.Problem.Conditions.Any(condition => condition.Side is not null);
        }

        Triangle shape = mesh.Shape(twin.Triangle);
        Point image = shape.Origin + shape.OnEdge(twin.Index, 1 - hidden.At(0.5));
        double cosine = levelSet.Normal(place, formulas.Cell).Dot(levelSet.Normal(image, formulas.Cell));
        return levelSet.SideAt(image) == side && cosine < Layer;
    }

    private ChainLink Link(Finding finding)
    {
        bool isAnchor = finding.Grazes || IsNear(finding.Triangle);
        bool isCorner = finding.Cosine > Corner;
        return new(partition.Global(finding.Triangle), (Beyond(0), Beyond(1), Beyond(2)), isAnchor, isCorner);

        long Beyond(int k)
        {
            HalfEdge twin = mesh.Twin(new(finding.Triangle, k));
            return (finding.Edges & 1 << k) != 0 && twin.Exists ? partition.Global(twin.Triangle) : -1;
        }
    }

    private UnresolvedInterfaceException Describe(List<Finding> lost)
    {
        (Point place, int cells, int layer) = Finest(lost);
        string message = InvariantText.Of(
            $"The level set '{formulas.Problem.Layers[layer].Role.Member}' of {formulas.Problem.Name} has a feature",
            $"near {place} that falls between the mesh's vertices. About {cells} cells would resolve it;",
            $"SolveOptions.AllowUnresolved solves without it.");
        return new(message, place, cells);
    }

    /// <summary>The thinnest of a spread of the findings, and the cell count that puts a few cells across it.</summary>
    private (Point Place, int Cells, int Layer) Finest(List<Finding> findings)
    {
        const double CellsAcross = 2.5, LeastGrowth = 1.5;
        IEnumerable<Finding> spread = findings.Where((_, i) => i % (findings.Count / Measured + 1) == 0);
        var own = spread.Select(Measure).OrderBy(feature => feature.Width).Take(1).ToArray();
        (Point place, double width, int layer) = partition.Gather(own).MinBy(feature => feature.Width);
        double length = Math.Max(mesh.Bounds.Width, mesh.Bounds.Height);
        double cells = Math.Max(CellsAcross * length / width, LeastGrowth * length / formulas.Cell);
        return (place, (int)Math.Min(int.MaxValue, Math.Ceiling(cells)), layer);
    }

    private (Point Place, double Width, int Layer) Measure(Finding finding)
    {
        double reach = 4 * mesh.Shape(finding.Triangle).Diameter;
        LevelSet levelSet = finding.Sighting.LevelSet;
        (Point place, double width) = FeatureSearch.Measure(levelSet, finding.Place, finding.Side, reach);
        return (place, width, finding.Sighting.Layer);
    }

    /// <summary>A point on the side of a curve that a triangle's vertices do not show.</summary>
    /// <param name="Sighting">The curve and the triangle.</param>
    /// <param name="Place">The point.</param>
    /// <param name="Side">Its side.</param>
    /// <param name="Cosine">Between the normals of the feature's two walls.</param>
    /// <param name="Grazes">Whether it only grazes the outline of the mesh.</param>
    /// <param name="Edges">The edges that the feature crosses, as bits.</param>
    private sealed record Finding(
        Sighting Sighting, Point Place, Side Side, double Cosine, bool Grazes = false, int Edges = 0)
    {
        public int Triangle => Sighting.Triangle;

        /// <summary>The worse of two findings in one triangle, with the edges of both.</summary>
        public Finding With(Finding other)
        {
            Finding worse = other.Cosine < Cosine ? other : this;
            return worse with { Edges = Edges | other.Edges, Grazes = Grazes && other.Grazes };
        }
    }
}
