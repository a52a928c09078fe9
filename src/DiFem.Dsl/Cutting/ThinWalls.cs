using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>Measures how well chords keep the thickness of curved layers far thinner than a cell.</summary>
/// <remarks>
/// Where such a layer grazes an edge, its two walls cross the edge far apart, and the chords through those crossings
/// may be many times too far from each other. The zeros of the walls' linear interpolants lie a little further from the
/// curves, but stay parallel whenever the two level sets differ by a constant.
/// </remarks>
internal sealed class ThinWalls
{
    // Above this share of a triangle, a layer's chords are within a percent of its thickness.
    private const double Thin = 0.1;

    // Mean relative errors of the thickness: what is worth cutting again for, and what is worth a warning.
    private const double Noticeable = 0.0005, Serious = 0.05;

    // Two curves that are this close in fewer triangles merely touch.
    private const int LeastTriangles = 16;

    // Interpolating moves every curve, so the thin layers must have this share of all the crossings.
    private const double LeastShare = 0.1;

    private readonly Triangulation mesh;
    private readonly Tally[] tallies;

    public ThinWalls(Triangulation mesh, Sighting[] sightings)
    {
        this.mesh = mesh;
        Tally own = default;
        HashSet<int> layers = [];
        for (int k = 0; k < sightings.Length; k++)
        {
            ref readonly Sighting first = ref sightings[k];
            if (!first.Chord.Crosses || !mesh.Partition.Owns(first.Triangle))
            {
                continue;
            }

            own.Crossings++;
            for (int next = k + 1; next < sightings.Length && sightings[next].Triangle == first.Triangle; next++)
            {
                if (Measure(first, sightings[next], ref own))
                {
                    layers.UnionWith([first.Layer, sightings[next].Layer]);
                }
            }
        }

        tallies = mesh.Partition.Gather(own);
        Layers = [.. mesh.Partition.Gather([.. layers])];
    }

    /// <summary>The layers whose curves are the walls.</summary>
    public HashSet<int> Layers { get; }

    /// <summary>Whether the chords should be the zeros of linear interpolants.</summary>
    public bool WantInterpolants
    {
        get
        {
            bool common = Triangles >= Math.Max(LeastTriangles, LeastShare * tallies.Sum(tally => tally.Crossings));
            double throughRoots = Error(interpolated: false);
            return common && throughRoots > Noticeable && Error(interpolated: true) < throughRoots / 2;
        }
    }

    private long Triangles => tallies.Sum(tally => tally.Triangles);

    /// <summary>Says so if the chords in use misjudge the thickness.</summary>
    public string? Warning(string problem)
    {
        double error = Error(WantInterpolants);
        return Triangles < LeastTriangles || error <= Serious
            ? null
            : InvariantText.Of(
                $"{problem} has a curved layer or gap, near {tallies.First(tally => tally.Triangles > 0).Place},",
                $"whose thickness the mesh gets wrong by {error:P0} on average. Use more cells.");
    }

    /// <summary>The ends of a chord that crosses its triangle, in reference coordinates.</summary>
    private static (Point From, Point To) Ends(in Chord chord)
    {
        Span<Point> ends = stackalloc Point[3];
        int count = 0;
        for (int k = 0; k < 3; k++)
        {
            double from = chord[k];
            double to = chord[Triple.Next(k)];
            if (from == 0 || from * to < 0)
            {
                ends[count++] = Triangle.Unit.OnEdge(k, from / (from - to));
            }
        }

        return (ends[0], ends[1]);
    }

    private double Error(bool interpolated) =>
        tallies.Sum(tally => interpolated ? tally.Interpolated : tally.ThroughRoots)
        / tallies.Sum(tally => tally.Length);

    /// <summary>Adds the errors of two curves in one triangle, if they are the walls of a thin layer.</summary>
    private bool Measure(in Sighting first, in Sighting second, ref Tally tally)
    {
        Triangle shape = mesh.Shape(first.Triangle);
        double size = shape.Diameter;
        (Point from, Point to) = Ends(first.Chord);
        Point middle = (from + to) / 2;
        double gap = Math.Abs(second.Chord.At(middle));
        if (gap > Thin * size || Math.Abs(second.Chord.At(from) - second.Chord.At(to)) > Thin * size)
        {
            return false;
        }

        Point place = shape.Origin + shape.Offset(middle);
        place -= first.LevelSet.Distance(place, size) * first.LevelSet.Normal(place, size);
        double facing = Math.Sign(first.LevelSet.Normal(place, size).Dot(second.LevelSet.Normal(place, size)));
        double trueGap = second.LevelSet.Distance(place, size) - facing * first.LevelSet.Distance(place, size);
        bool flush = Math.Abs(trueGap) < 100 * Chord.Tolerance(shape, mesh.Rounding);
        if (flush || !(Math.Abs(trueGap) < Thin * size))
        {
            return false;
        }

        (int a, int b, int c) = mesh.Vertices(first.Triangle);
        ReadOnlySpan<Point> corners = [mesh.Vertex(a), mesh.Vertex(b), mesh.Vertex(c)];
        Chord near = Chord.Of(first.LevelSet, isLinear: true, shape, corners, tolerance: 0);
        Chord far = Chord.Of(second.LevelSet, isLinear: true, shape, corners, tolerance: 0);
        double length = shape.Offset(to - from).Length;
        tally.Place = tally.Triangles == 0 ? place : tally.Place;
        tally.Triangles++;
        tally.Length += length;
        tally.ThroughRoots += length * Math.Abs(second.Chord.At(middle) / trueGap - 1);
        tally.Interpolated += length * Math.Abs((far.At(middle) - facing * near.At(middle)) / trueGap - 1);
        return true;
    }

    /// <summary>One process's sums. The errors are relative, and weighted by length.</summary>
    private record struct Tally(
        long Crossings, long Triangles, double Length, double ThroughRoots, double Interpolated, Point Place);
}
