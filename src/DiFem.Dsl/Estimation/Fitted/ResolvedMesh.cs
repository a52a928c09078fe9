using DiFem.Cutting;
using DiFem.Discretization.Checks;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Estimation.Fitted;

/// <summary>
/// Cuts a mesh, and refines it wherever chords are not a small change to the true curves. The bounds correct for chords
/// to first order, which fails at a sharp bend, at a lost feature, and where a chord widens or closes a narrow gap.
/// </summary>
internal sealed class ResolvedMesh
{
    // Each round halves the doubtful triangles, down to this share of the domain. Tangent curves get no better.
    private const double Smallest = 1e-6;

    // A true corner stays sharp for ever. After these rounds what it cuts off is too small to matter.
    private const int RoundsForBends = 4;

    // The most that a curve may bulge over its chord, and stray from its parabola, in lengths of the chord.
    private const double MaxBulge = 0.06, MaxMisfit = 0.01;

    // Moving an interface by δ is a small change, whatever lies near, while δ times the contrast is under this share of
    // the triangle's size.
    private const double Harmless = 0.05;

    // The chords must give a gap of under Reach times their own offset this close to its true width.
    private const double Reach = 4, MaxWidthRatio = 1.25;

    private readonly Cutter cutter;
    private readonly Triangulation mesh;
    private readonly Stiffness stiffness;
    private readonly PointContacts contacts;
    private readonly bool mindsBends;

    private ResolvedMesh(Cutter cutter, Formulas formulas, bool mindsBends, SolveContext context)
    {
        this.cutter = cutter;
        this.mindsBends = mindsBends;
        mesh = cutter.Chords.Mesh;
        stiffness = new(mesh, formulas);
        contacts = new(cutter, formulas, context);
    }

    public Cutter Cutter => cutter;

    /// <summary>The triangles where curves touch. Ranges hold only if little energy is there.</summary>
    public HashSet<int> Touching { get; } = [];

    /// <exception cref="DiFemException">Refinement does not find a feature.</exception>
    public static ResolvedMesh Cut(Triangulation mesh, Formulas formulas, SolveContext context)
    {
        long mostTriangles = 8L * mesh.TriangleCount + 200_000;
        for (int round = 0; ; round++)
        {
            Cutter cutter = new(mesh, formulas, context);
            ResolvedMesh judge = new(cutter, formulas, round < RoundsForBends, context);
            int[] halvings = new int[mesh.TriangleCount];
            int[] band = cutter.Chords.Band;
            context.ForRanges(band.Length, 256, (start, end) =>
                Array.ForEach(band[start..end], triangle => halvings[triangle] = judge.IsDoubtful(triangle) ? 2 : 0));
            double smallest = Smallest * Math.Max(mesh.Bounds.Width, mesh.Bounds.Height);
            judge.Touching.UnionWith(band.Where(t => halvings[t] > 0 && mesh.Shape(t).Diameter < smallest));
            foreach (int triangle in judge.Touching)
            {
                halvings[triangle] = 0;
            }

            IEnumerable<int> unresolved = new ResolutionCheck(cutter, formulas, context).Unresolved();
            foreach (int triangle in unresolved.Concat(judge.AtSmallDiscs()))
            {
                halvings[triangle] = 2;
            }

            int doubtful = Array.IndexOf(halvings, 2);
            if (doubtful < 0)
            {
                return judge;
            }

            bool mayGoOn = mesh.Shape(doubtful).Diameter >= smallest && mesh.TriangleCount < mostTriangles;
            mesh = (mayGoOn ? Bisection.Refine(mesh, halvings, context.Cancellation) : null) ?? throw Uncovered.Because(
                formulas,
                $"A layer, a cusp or an island near {mesh.Shape(doubtful).Centroid} is too fine for this mesh.",
                $"Use more cells, or give each wall of a layer a shape of its own.");
        }
    }

    /// <summary>A small disc's polygon has its area but not its outline.</summary>
    private IEnumerable<int> AtSmallDiscs() =>
        from disc in cutter.SmallDiscs
        where !cutter.Chords.IsPlain(disc.Triangle)
        let centre = mesh.Locate(disc.Centre)
        where centre >= 0
        from triangle in (int[])[centre, disc.Triangle]
        select triangle;

    private bool IsDoubtful(int triangle)
    {
        TriangleParts parts = cutter.Chords.Table[triangle];
        double size = mesh.Shape(triangle).Diameter;
        for (int piece = 0; piece < parts.Pieces.Length; piece++)
        {
            int material = parts.Pieces[piece].Material;
            foreach (Facet facet in parts.FacetsOf(piece))
            {
                bool isOutline = facet.Kind is FacetKind.Interface or FacetKind.Hole && material < facet.Beyond;
                if (isOutline && IsDoubtful(Arc.Over(cutter, triangle, facet), material, facet.Beyond, size))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool IsDoubtful(in Arc arc, int material, int beyond, double size)
    {
        // The shortest facets are shaped by rounding, and their lunes have no area.
        double length = arc.Along.Length;
        if (arc.IsStraight || length < size / 100)
        {
            return false;
        }

        Point middle = arc.At(0.5);
        if (Math.Abs(arc.Sagitta) > MaxBulge * length || arc.Misfit > MaxMisfit * length)
        {
            return mindsBends || contacts.IsPinched(middle, 2 * size);
        }

        double harmful = Harmless * size / arc.Offset;
        return stiffness.Ratio(material, beyond, middle) > harmful
            && (MisjudgesGap(arc, beyond, arc.Normal, harmful) || MisjudgesGap(arc, material, -arc.Normal, harmful));
    }

    /// <summary>
    /// Whether a material on one side ends soon, at a harmful contrast, and not where the chords say.
    /// </summary>
    private bool MisjudgesGap(in Arc arc, int material, Point way, double harmful)
    {
        Point onCurve = arc.At(0.5);
        Point onChord = arc.Start + 0.5 * arc.Along;
        double reach = Reach * arc.Offset;
        (double width, int next) = Width(stiffness.MaterialAt, material, onCurve, reach * way);
        if (next == material || stiffness.Ratio(material, next, onCurve) <= harmful)
        {
            return false;
        }

        // Inside a hole nothing depends on widths, as long as there is some.
        double chordWidth = 2 * Width(OnMesh, material, onChord, 2 * reach * way).Share;
        bool isHole = double.IsNaN(stiffness.Of(material, onCurve));
        return isHole ? width == 0 : Math.Max(width, chordWidth) > MaxWidthRatio * Math.Min(width, chordWidth);
    }

    /// <summary>The share of a step for which a material lasts, and what follows it.</summary>
    private static (double Share, int Next) Width(Func<Point, int> materialAt, int material, Point from, Point step)
    {
        const double Least = 1e-3;
        if (materialAt(from + Least * step) is int first && first != material)
        {
            return (0, first);
        }

        double inside = Least;
        double outside = 0.25;
        int next = materialAt(from + outside * step);
        for (; next == material && outside < 1; next = materialAt(from + outside * step))
        {
            inside = outside;
            outside += 0.25;
        }

        while (next != material && outside > 1.02 * inside)
        {
            double share = Math.Sqrt(inside * outside);
            int found = materialAt(from + share * step);
            (inside, outside, next) = found == material ? (share, outside, next) : (inside, share, found);
        }

        return (outside, next);
    }

    private int OnMesh(Point point)
    {
        point = mesh.Wrapped(point);
        int triangle = mesh.Locate(point);
        if (triangle < 0)
        {
            return Stiffness.Outside;
        }

        Triangle shape = mesh.Shape(triangle);
        return cutter.Chords.PieceAt(triangle, shape, point - shape.Origin).Material;
    }
}
