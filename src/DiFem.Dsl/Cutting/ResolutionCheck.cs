using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>Looks for the pieces of interface that the signs at the vertices miss.</summary>
internal sealed class ResolutionCheck(Cutter cutter, CutMesh chords, Formulas formulas, SolveContext context)
{
    // Cosines between the normals at two crossings of one edge. Walls within 20° of parallel make a thin layer. Walls that taper
    // by 8° or more are a corner, whose tip no mesh resolves. Normals within 60° of each other are one curve grazing the edge.
    private const double Layer = -0.94, Corner = -0.99, Grazing = 0.5;

    private const int Chunk = 4096;

    private readonly Triangulation mesh = chords.Mesh;
    private readonly IndexMap near = new(chords.Mesh.VertexCount, context);

    /// <summary>Warns of thin layers; throws for a lost feature, unless that too is to be a warning.</summary>
    public void Run(bool allowUnresolved, List<string> warnings)
    {
        MarkNearVertices();
        var findings = new List<Finding>?[(cutter.Suspects.Count + Chunk - 1) / Chunk];
        context.ForRanges(cutter.Suspects.Count, Chunk, (start, end) =>
        {
            HashSet<int> onJumps = [];
            for (int s = start; s < end; s++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                if (mesh.Partition.Owns(cutter.Suspects[s]) && Examine(cutter.Suspects[s], onJumps) is { } finding)
                {
                    (findings[start / Chunk] ??= []).Add(finding);
                }
            }
        });

        List<Finding> found = [.. findings.SelectMany(list => list ?? [])];
        if (mesh.Partition.Sum(found.Count) == 0)
        {
            return;
        }

        HashSet<long> attached = Trails.Attached(found.ConvertAll(Step), mesh.Partition);
        List<Finding> lost = found.FindAll(finding => !attached.Contains(mesh.Partition.Global(finding.Triangle)));
        if (mesh.Partition.Sum(lost.Count) > 0)
        {
            UnresolvedInterfaceException error = Describe(lost);
            warnings.Add(allowUnresolved ? error.Message : throw error);
        }

        List<Finding> thin = found.FindAll(finding => finding.Cosine < Layer && attached.Contains(mesh.Partition.Global(finding.Triangle)));
        if (mesh.Partition.Sum(thin.Count) is > 0 and double count)
        {
            (Point place, int cells) = Finest(thin);
            warnings.Add(InvariantText.Of(
                $"A layer, gap, contact or island near {place} is thinner than a cell,",
                $"so the solution may leak through it or miss it ({count} triangles see one). About {cells} cells would resolve it."));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkNearVertices()
    {
        foreach (int t in chords.Band)
        {
            bool resolved = chords.IsCut(t);
            for (int k = 0; k < 3 && !resolved; k++)
            {
                HalfEdge twin = mesh.Twin(new(t, k));
                resolved = twin.Exists && !mesh.IsSeam(twin) && chords.Kinds[twin.Triangle] != chords.Kinds[t];
            }

            for (int k = 0; k < 3 && resolved; k++)
            {
                near[mesh.Vertices(t)[k]] = 1;
            }
        }
    }

    private void Mark(HashSet<int> vertices, int triangle)
    {
        for (int k = 0; k < 3; k++)
        {
            vertices.Add(mesh.Vertices(triangle)[k]);
        }
    }

    private bool IsNear(int triangle)
    {
        (int a, int b, int c) = mesh.Vertices(triangle);
        return near.Contains(a) || near.Contains(b) || near.Contains(c);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Finding? Examine(int triangle, HashSet<int> onJumps)
    {
        // A line where the formula jumps is recognised once, and then followed from vertex to vertex while samples stay clear.
        (Triangle shape, (int a, int b, int c), bool isNear) = (mesh.Shape(triangle), mesh.Vertices(triangle), IsNear(triangle));
        if (!isNear && (onJumps.Contains(a) || onJumps.Contains(b) || onJumps.Contains(c)) && formulas.LevelSet.LooksClear(shape.Bounds))
        {
            Mark(onJumps, triangle);
            return null;
        }

        Finding? worst = null;
        for (int k = 0; k < 3; k++)
        {
            EdgeSplit assumed = chords.Split(new(triangle, k));
            if (assumed.Roots > 0 || cutter.Scan(new(triangle, k)) is not { } split || !split.Has(assumed.First.Other()))
            {
                continue;
            }

            Segment hidden = split[split.First == assumed.First ? 1 : 0];
            Point Normal(double at) => formulas.LevelSet.Normal(shape.Origin + shape.OnEdge(k, hidden.At(at)), shape.Diameter);
            double cosine = Normal(1e-6).Dot(Normal(1 - 1e-6));
            bool outer = !mesh.Twin(new(triangle, k)).Exists || mesh.IsSeam(new(triangle, k));
            Point place = shape.Origin + shape.OnEdge(k, hidden.At(0.5));
            var finding = new Finding(triangle, place, hidden.Side, outer && Touches(new(triangle, k), hidden, place) ? -1 : cosine, outer && cosine > Grazing);
            worst = worst is null ? finding with { Edges = 1 << k }
                : (finding.Cosine < worst.Cosine ? finding : worst) with { Edges = worst.Edges | 1 << k, Grazes = worst.Grazes && finding.Grazes };
        }

        if (worst is not null || chords.IsCut(triangle))
        {
            return worst;
        }

        Side other = ((Side)chords.Kinds[triangle]).Other();
        bool jumps = false;
        Point? witness = isNear
            ? Witness.Find(formulas.LevelSet, shape, other, 12, mesh.Rounding)
            : Witness.Hunt(formulas.LevelSet, shape, other, mesh.Rounding, out jumps);
        if (jumps)
        {
            Mark(onJumps, triangle);
        }

        return witness is { } inside ? new(triangle, inside, other, -1, false) : null;
    }

    /// <summary>
    /// Whether a side that grazes the outline makes a contact there: with a wall whose condition depends on the material, or with its
    /// own image across a periodic seam.
    /// </summary>
    private bool Touches(HalfEdge edge, Segment hidden, Point place)
    {
        HalfEdge twin = mesh.Twin(edge);
        if (!twin.Exists)
        {
            return formulas.Problem.Conditions.Any(condition => condition.Side is not null);
        }

        Triangle shape = mesh.Shape(twin.Triangle);
        Point image = shape.Origin + shape.OnEdge(twin.Index, 1 - hidden.At(0.5));
        return formulas.LevelSet.SideAt(image) == hidden.Side
            && formulas.LevelSet.Normal(place, formulas.Cell).Dot(formulas.LevelSet.Normal(image, formulas.Cell)) < Layer;
    }

    private TrailStep Step(Finding finding)
    {
        return new(mesh.Partition.Global(finding.Triangle), (Beyond(0), Beyond(1), Beyond(2)), finding.Grazes || IsNear(finding.Triangle), finding.Cosine > Corner);

        long Beyond(int k) => (finding.Edges & 1 << k) != 0 && mesh.Twin(new(finding.Triangle, k)) is { Exists: true } twin
            ? mesh.Partition.Global(twin.Triangle) : -1;
    }

    private UnresolvedInterfaceException Describe(List<Finding> lost)
    {
        (Point place, int cells) = Finest(lost);
        return new(InvariantText.Of(
            $"The level set '{formulas.Problem.LevelSet.Member}' of {formulas.Problem.Name} has a feature near {place} that falls between the mesh's",
            $"vertices. About {cells} cells would resolve it; SolveOptions.AllowUnresolved solves without it."),
            place, cells);
    }

    /// <summary>The thinnest of a spread of the findings, and the cell count that puts a few cells across it.</summary>
    private (Point Place, int Cells) Finest(List<Finding> findings)
    {
        double length = Math.Max(mesh.Bounds.Width, mesh.Bounds.Height);
        (Point Place, double Width)[] widths = [.. findings.Where((_, i) => i % (findings.Count / 64 + 1) == 0)
            .Select(finding => Witness.Measure(formulas.LevelSet, finding.Place, finding.Side, 4 * mesh.Shape(finding.Triangle).Diameter))
            .OrderBy(measured => measured.Width).Take(1)];
        (Point place, double width) = mesh.Partition.Gather(widths).MinBy(measured => measured.Width);
        return (place, (int)Math.Min(int.MaxValue, Math.Ceiling(Math.Max(2.5 * length / width, 1.5 * length / formulas.Cell))));
    }

    /// <summary>A point on the side that a triangle's vertices do not show, and the edges that this side crosses, as bits.</summary>
    private sealed record Finding(int Triangle, Point Place, Side Side, double Cosine, bool Grazes, int Edges = 0);
}
