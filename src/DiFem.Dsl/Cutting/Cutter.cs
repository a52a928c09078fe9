using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>Finds the interface on a mesh. Each crossing is found once, so neighbours agree on it.</summary>
internal sealed class Cutter
{
    /// <summary>
    /// A crossing nearer to a vertex than this fraction of its edge moves onto the vertex. A mixed sliver of relative thickness
    /// ε has rounding errors of 1e-16/ε, and snapping it errs by ε, so the two balance here.
    /// </summary>
    public const double Snap = 4e-9;

    private readonly Triangulation mesh;
    private readonly Formulas formulas;
    private readonly SolveContext context;
    private readonly VertexSigns classes;
    private readonly double rounding;
    private readonly IndexMap crossingIndex, isSuspect;
    private readonly RentedList<HalfEdge> crossed;
    private readonly double[] roots;

    public Cutter(Triangulation mesh, Formulas formulas, SolveContext context)
    {
        (this.mesh, this.formulas, this.context, rounding) = (mesh, formulas, context, mesh.Rounding);
        if (formulas.Cell is < 1e-70 or > 1e70)
        {
            // An element's second moment has the fourth power of its size.
            throw ProblemErrors.Problem($"The cells of {formulas.Problem.Name} are {formulas.Cell:G3} wide. Choose units that put them between 1e-70 and 1e70.");
        }

        classes = VertexSigns.Find(mesh, formulas, context);
        (crossingIndex, crossed) = (new(3 * mesh.TriangleCount, context), new(context));
        isSuspect = new(mesh.TriangleCount, context);
        ListCrossedEdges();
        roots = context.RentUninitialized<double>(crossed.Count);
        context.ForRanges(crossed.Count, 256, FindRoots);
        SnapVertices();
    }

    /// <summary>The triangles that φ may vanish in, whatever their vertices say.</summary>
    public RentedList<int> Suspects => classes.Suspects;

    private sbyte[] Signs => classes.Signs;

    /// <summary>The interface as the signs at the vertices show it: one chord in each cut triangle.</summary>
    public CutMesh Chords() => Build(1, classes.Kinds, ChordSplit);

    /// <summary>The true interface, with quadrature for an order above 1.</summary>
    public CutMesh Curves(int order)
    {
        CutMesh cut = Build(order, (ElementKind[])classes.Kinds.Clone(), Scan);
        context.ForRanges(cut.Cuts.Length, 16, (start, end) =>
        {
            var builder = new CurvedElementBuilder(formulas.LevelSet, order, rounding);
            for (int c = start; c < end; c++)
            {
                cut.Curves[c] = builder.Build(mesh.Shape(cut.Cuts[c]), cut.Splits(cut.Cuts[c]));
            }
        });
        return cut;
    }

    /// <summary>Every crossing of an edge, or null if it lies along the interface. Both of its triangles get the same answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EdgeSplit? Scan(HalfEdge edge)
    {
        (int from, int to) = mesh.Ends(edge);
        (int low, int high) = (Math.Min(from, to), Math.Max(from, to));
        Point a = mesh.Vertex(low), b = mesh.Vertex(high);
        Box box = new(Math.Min(a.X, b.X), Math.Max(a.X, b.X), Math.Min(a.Y, b.Y), Math.Max(a.Y, b.Y));
        if (Signs[from] * Signs[to] > 0 && !formulas.LevelSet.IsOpaque && (BordersClear(edge) || formulas.LevelSet.SignOver(box) != 0))
        {
            return new(Signs[from] < 0 ? Side.Minus : Side.Plus);
        }

        EdgeSplit? split = EdgeScan.Split(formulas.LevelSet, a, b, Signs[low], Signs[high], SnapOn((b - a).Length));
        return low == from ? split : split?.Reversed();
    }

    /// <summary>Whether the triangle across an edge is known to be clear of the interface, and so the edge too.</summary>
    private bool BordersClear(HalfEdge edge) => Twin(edge) is { Exists: true } twin && !isSuspect.Contains(twin.Triangle);

    private double SnapOn(double length) => Math.Max(Snap, 4 * rounding / length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListCrossedEdges()
    {
        foreach (int t in Suspects.Span)
        {
            Triple v = mesh.Vertices(t);
            isSuspect[t] = 1;
            for (int k = 0; k < 3; k++)
            {
                int from = Signs[v[k]], to = Signs[v[Triple.Next(k)]];
                if (from * to < 0 && (from < 0 || !Twin(new(t, k)).Exists))
                {
                    crossingIndex[3 * t + k] = crossed.Count;
                    crossed.Add(new(t, k));
                }
            }
        }
    }

    /// <summary>The neighbour's view of the very same edge: none across a periodic seam, where φ may differ.</summary>
    private HalfEdge Twin(HalfEdge edge) => mesh.IsSeam(edge) ? HalfEdge.None : mesh.Twin(edge);

    private (int Minus, int Plus) EndsBySide(HalfEdge edge)
    {
        (int from, int to) = mesh.Ends(edge);
        return Signs[from] < 0 ? (from, to) : (to, from);
    }

    private void FindRoots(int start, int end)
    {
        Span<Bracket> brackets = stackalloc Bracket[end - start];
        for (int i = start; i < end; i++)
        {
            (int minus, int plus) = EndsBySide(crossed[i]);
            brackets[i - start] = new(mesh.Vertex(minus), mesh.Vertex(plus) - mesh.Vertex(minus));
        }

        RootFinder.Find(formulas.LevelSet, brackets, formulas.Cell, roots.AsSpan(start, end - start));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SnapVertices()
    {
        List<int> snapped = [];
        for (int i = 0; i < crossed.Count; i++)
        {
            if (roots[i] is < 0.01 or > 0.99)
            {
                (int minus, int plus) = EndsBySide(crossed[i]);
                if (Math.Min(roots[i], 1 - roots[i]) < SnapOn((mesh.Vertex(plus) - mesh.Vertex(minus)).Length))
                {
                    snapped.Add(roots[i] < 0.5 ? minus : plus);
                }
            }
        }

        snapped.ForEach(vertex => Signs[vertex] = 0);
        snapped.Clear();

        // At a corner of the interface, a vertex can be on it to rounding with no crossed edge to say so.
        foreach (int t in Suspects.Span)
        {
            Triple v = mesh.Vertices(t);
            if (Math.Abs(Signs[v.A]) + Math.Abs(Signs[v.B]) + Math.Abs(Signs[v.C]) == 1)
            {
                int last = Signs[v.A] != 0 ? v.A : Signs[v.B] != 0 ? v.B : v.C;
                Triangle shape = mesh.Shape(t);
                double inside = -Signs[last] * formulas.LevelSet.At(shape.Centroid);
                if (Math.Abs(formulas.LevelSet.At(mesh.Vertex(last))) < 4 * SnapOn(shape.Diameter) * inside)
                {
                    snapped.Add(last);
                }
            }
        }

        snapped.ForEach(vertex => Signs[vertex] = 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private EdgeSplit? ChordSplit(HalfEdge edge)
    {
        (int from, int to) = mesh.Ends(edge);
        if (Signs[from] * Signs[to] >= 0)
        {
            int sum = Signs[from] + Signs[to];
            return sum == 0 ? null : new(sum < 0 ? Side.Minus : Side.Plus);
        }

        int index = crossingIndex[edge.Id];
        double root = roots[index == IndexMap.Missing ? crossingIndex[mesh.Twin(edge).Id] : index];
        var split = new EdgeSplit(Signs[from] < 0 ? Side.Minus : Side.Plus);
        split.Add(Signs[from] < 0 ? root : 1 - root);
        return split;
    }

    private CutMesh Build(int order, ElementKind[] kinds, Func<HalfEdge, EdgeSplit?> split)
    {
        EdgeSplits[] all = context.RentUninitialized<EdgeSplits>(Suspects.Count);
        context.ForRanges(Suspects.Count, 256, (start, end) =>
        {
            for (int s = start; s < end; s++)
            {
                all[s] = SplitEdges(Suspects[s], split);
                kinds[Suspects[s]] = all[s].IsCut ? ElementKind.Cut : (ElementKind)all[s][0].First;
            }
        });

        RentedList<int> cuts = new(context), band = new(context);
        for (int s = 0; s < Suspects.Count; s++)
        {
            int t = Suspects[s];
            (int a, int b, int c) = mesh.Vertices(t);
            if (kinds[t] == ElementKind.Cut)
            {
                all[cuts.Count] = all[s];
                cuts.Add(t);
            }

            if (kinds[t] == ElementKind.Cut || Signs[a] * Signs[b] * Signs[c] == 0)
            {
                band.Add(t);
            }
        }

        int[] touched = mesh is Grid { IsPeriodic: true } grid ? [.. band.Span.ToArray().Union(AtBrokenSeams(grid, kinds)).Order()] : band.Span.ToArray();
        var result = new CutMesh(mesh, order, Signs, kinds, cuts.Span.ToArray(), all[..cuts.Count], touched);
        context.Return(all);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private EdgeSplits SplitEdges(int triangle, Func<HalfEdge, EdgeSplit?> split)
    {
        Span<EdgeSplit?> found = [split(new(triangle, 0)), split(new(triangle, 1)), split(new(triangle, 2))];
        EdgeSplits splits = default;
        for (int k = 0; k < 3; k++)
        {
            // An edge along the interface belongs to the side that the rest of the triangle has there.
            splits[k] = found[k] ?? new(found[Triple.Next(k)]?.First ?? found[Triple.Previous(k)]?.Last
                ?? formulas.LevelSet.SideAt(mesh.Shape(triangle).Centroid));
        }

        return splits;
    }

    /// <summary>The triangles that may see another material across a periodic seam, which is then an interface.</summary>
    private IEnumerable<int> AtBrokenSeams(Grid grid, ElementKind[] kinds)
    {
        HashSet<int> broken = [];
        foreach (int t in grid.RimTriangles())
        {
            (int a, int b, int c) = grid.Vertices(t);
            broken.UnionWith(((int[])[a, b, c]).Where(v => Signs[v] != Signs[grid.Representative(v)]).Select(grid.Representative));
        }

        return grid.RimTriangles().Where(t => Enumerable.Range(0, 3).Any(k => broken.Contains(grid.Representative(grid.Vertices(t)[k]))
            || grid.IsSeam(new HalfEdge(t, k)) && kinds[grid.Twin(new(t, k)).Triangle] == ElementKind.Cut));
    }
}
