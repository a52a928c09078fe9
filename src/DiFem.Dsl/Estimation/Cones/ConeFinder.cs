using DiFem.Cutting;
using DiFem.Estimation.Fitted;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Estimation.Cones;

/// <summary>Finds the triangles and the rim of each cone, and whether its materials are indeed sectors.</summary>
internal sealed class ConeFinder(FittedProblem problem)
{
    // An interface is a ray if its line passes within this share of the cone's radius of the apex.
    private const double OnRay = 1e-7;

    // The apex must see each side of the polygon at a sine of at least this, or the rings' triangles are flat.
    private const double LeastSine = 0.3;

    private readonly FittedMesh mesh = problem.Mesh;
    private readonly Triangulation background = problem.Mesh.Background;
    private readonly Dictionary<int, Face> faces = [];

    /// <summary>
    /// The triangles round the vertex that is nearest to a point, and their outline unless it is unfit.
    /// </summary>
    public static (List<int> Star, ConeSite? Site) Propose(Triangulation mesh, Point apex)
    {
        int triangle = mesh.Locate(apex);
        Triangle shape = mesh.Shape(triangle);
        int nearest = Enumerable.Range(0, 3).MinBy(k => (shape.Origin + shape[k] - apex).Length);
        Point vertex = shape.Origin - apex + shape[nearest];
        List<int> star = [];
        List<Point> outline = [];
        HalfEdge first = new(triangle, nearest);
        HalfEdge corner = first;
        do
        {
            star.Add(corner.Triangle);
            outline.Add(vertex + mesh.Shape(corner.Triangle).Edge(corner.Index));
            corner = mesh.NextCorner(corner, clockwise: false);
        }
        while (corner.Exists && corner != first);

        ConeSite site = new(apex, [.. outline]);
        bool isSmall = site.Radius < Math.Min(mesh.Bounds.Width, mesh.Bounds.Height) / 4;
        bool isRound = outline.Index().All(from =>
            from.Item.Unit.Cross((site.Next(from.Index) - from.Item).Unit) > LeastSine);
        return (star, corner.Exists && isSmall && isRound ? site : null);
    }

    /// <summary>The cones of the sites that are fit and do not touch an earlier one. Marks their triangles.</summary>
    public Cone[] Build(IEnumerable<ConeSite> sites, SolveContext context)
    {
        List<Func<Cone>> accepted = [];
        HashSet<int> bordering = [];
        foreach (ConeSite site in sites)
        {
            HashSet<int> inside = Flood(site);
            bool isClear = !inside.Any(triangle => problem.InCone[triangle] || bordering.Contains(triangle));
            if (isClear && RimOf(site, inside) is { } rim)
            {
                int[] triangles = [.. inside.Order()];
                Array.ForEach(triangles, triangle => problem.InCone[triangle] = true);
                bordering.UnionWith(rim.Select(side => side.Outside));
                accepted.Add(() => new(site, rim, triangles, Variation(triangles)));
            }
        }

        var cones = new Cone[accepted.Count];
        context.For(cones.Length, k => cones[k] = accepted[k]());
        return cones;
    }

    private Face FaceOn(int side)
    {
        foreach (Face face in faces.Count == 0 ? mesh.Faces : [])
        {
            faces[face.Inner] = faces[face.Outer] = face;
        }

        return faces[side];
    }

    /// <summary>The triangle across a side, or −1.</summary>
    private int Across(int side)
    {
        int twin = mesh.Neighbours[side];
        twin = twin >= 0 ? twin : FaceOn(side).Inner + FaceOn(side).Outer - side;
        return twin < 0 ? -1 : twin / 3;
    }

    private HashSet<int> Flood(ConeSite site)
    {
        int parent = background.Locate(site.Apex);
        HashSet<int> inside = [.. Enumerable.Range(mesh.Firsts[parent], mesh.Firsts[parent + 1] - mesh.Firsts[parent])];
        for (Queue<int> open = new(inside); open.TryDequeue(out int triangle);)
        {
            foreach (int next in Enumerable.Range(3 * triangle, 3).Select(Across).Where(next => next >= 0))
            {
                Point centre = background.Shape(mesh.Parents[next]).Centroid;
                if (site.Holds(background.Between(site.Apex, centre)) && inside.Add(next))
                {
                    open.Enqueue(next);
                }
            }
        }

        return inside;
    }

    /// <summary>Null if anything but perfect contacts along rays, and seams, lies within or on the rim.</summary>
    private RimSide[]? RimOf(ConeSite site, HashSet<int> inside)
    {
        List<RimSide> rim = [];
        foreach (int side in inside.SelectMany(triangle => Enumerable.Range(3 * triangle, 3)))
        {
            Triangle shape = mesh.Shapes[side / 3];
            Point shift = Periods(background.Between(site.Apex, shape.Centroid) - (shape.Centroid - site.Apex));
            Point from = shape.Origin - site.Apex + shift + shape[side % 3];
            Point along = shape.Edge(side % 3);
            int across = Across(side);
            if (across < 0)
            {
                return null;
            }

            if (!inside.Contains(across))
            {
                rim.Add(new(side, across, from, from + along, shift, problem.Beta(side / 3)));
                continue;
            }

            (int own, int other) = (mesh.Materials[side / 3], mesh.Materials[across]);
            bool isRay = Math.Abs(from.Cross(along.Unit)) <= OnRay * site.Radius || along.Length <= OnRay * site.Radius;
            if (own != other && !(isRay && FaceOn(side).Arc.IsStraight && mesh.Formulas.Between(own, other) is null))
            {
                return null;
            }
        }

        bool goesRoundOnce = Math.Abs(rim.Sum(side => side.Angle) - Math.Tau) < 1e-6 && rim.All(side => side.Angle > 0);
        return goesRoundOnce ? [.. rim.OrderBy(side => Bearing(side.From + side.To))] : null;

        static double Bearing(Point way) => Math.Atan2(way.Y, way.X);
    }

    /// <summary>The nearest whole number of periods each way.</summary>
    private Point Periods(Point shift)
    {
        Box box = background.Bounds;
        return new(Math.Round(shift.X / box.Width) * box.Width, Math.Round(shift.Y / box.Height) * box.Height);
    }

    /// <summary>Twice the spread of the triangles' means, which is less than that of β itself.</summary>
    private double Variation(int[] triangles) => 2 * triangles.GroupBy(own => mesh.Materials[own]).Max(sector =>
    {
        SymmetricTensor first = problem.Beta(sector.First());
        return sector.Max(triangle => problem.Beta(triangle).Plus(-1, first).Norm) * first.Inverse().Norm;
    });
}
