using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>
/// A curve as one triangle sees it: the line through its crossings of the edges, given by the signed distances of the
/// three vertices. A curve that the vertices do not show has distances of one sign.
/// </summary>
[SkipLocalsInit]
internal readonly record struct Chord(double A, double B, double C)
{
    /// <summary>
    /// A point nearer to a chord than this share of the triangle's size is on it. A mixed sliver of relative thickness
    /// ε has rounding errors of 1e-16/ε, and snapping it errs by ε, so the two balance here.
    /// </summary>
    public const double Snap = 4e-9;

    // Keeps the distances finite when a crossing is at a vertex to the last bit.
    private const double LeastFraction = 1e-17;

    public bool Crosses => Math.Min(A, Math.Min(B, C)) < 0 && Math.Max(A, Math.Max(B, C)) > 0;

    public double this[int vertex] => vertex switch { 0 => A, 1 => B, _ => C };

    /// <summary>The distance within which a point of a triangle is on a chord.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Tolerance(in Triangle shape, double rounding)
    {
        double leastHeight = 2 * shape.Area / shape.Diameter;
        return Math.Max(Snap * Math.Sqrt(2) * leastHeight, 4 * rounding);
    }

    /// <summary>A curve that keeps clear of a triangle, which lies where φ has the given sign.</summary>
    public static Chord Clear(int sign, in Triangle shape)
    {
        double distance = sign * shape.Diameter;
        return new(distance, distance, distance);
    }

    /// <summary>The line through a point with a unit normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Chord OfLine(Point point, Point normal, ReadOnlySpan<Point> corners, double tolerance) =>
        new Chord(normal.Dot(corners[0] - point), normal.Dot(corners[1] - point), normal.Dot(corners[2] - point))
            .Snapped(tolerance);

    /// <summary>
    /// The chord of a level set: through its crossings, which are found to rounding, or if it is to be taken as linear
    /// through those of its interpolant. Either way, neighbours agree on them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Chord Of(
        in LevelSet levelSet, bool isLinear, in Triangle shape, ReadOnlySpan<Point> corners, double tolerance)
    {
        double size = shape.Diameter;
        Span<double> values = stackalloc double[4];
        levelSet.At([corners[0], corners[1], corners[2], shape.Centroid], size, values);

        // At a corner of a level set that is not split into branches, all three vertices can be on it to rounding.
        double largest = Math.Max(Math.Abs(values[0]), Math.Max(Math.Abs(values[1]), Math.Abs(values[2])));
        if (largest <= 4 * Snap * Math.Abs(values[3]))
        {
            return largest == 0 && values[3] == 0 ? Clear(1, shape) : Clear(Math.Sign(values[3]), shape);
        }

        Span<int> signs = stackalloc int[3];
        for (int k = 0; k < 3; k++)
        {
            signs[k] = levelSet.Sign(corners[k], values[k], size);
            values[k] = values[k] == 0 ? signs[k] : values[k] / largest;
        }

        var linear = new Chord(values[0], values[1], values[2]);
        Chord chord = linear.Crosses && !isLinear ? ThroughRoots(levelSet, corners, signs, size) : linear;
        return chord.AsDistances(shape).Snapped(tolerance);
    }

    /// <summary>The distance of the point with the given reference coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(Point reference) => (1 - reference.X - reference.Y) * A + reference.X * B + reference.Y * C;

    /// <summary>How an edge is divided; null if it lies along the chord.</summary>
    public EdgeSplit? Split(int edge)
    {
        double from = this[edge];
        double to = this[Triple.Next(edge)];
        if (from == 0 && to == 0)
        {
            return null;
        }

        var split = new EdgeSplit((from == 0 ? to : from) < 0 ? Side.Minus : Side.Plus);
        if (Math.Sign(from) * Math.Sign(to) < 0)
        {
            split.Add(from / (from - to));
        }

        return split;
    }

    /// <summary>Whether the other is this one seen from its far side, so that nothing lies inside both.</summary>
    public bool Faces(in Chord other, double tolerance) =>
        Math.Max(Math.Abs(A + other.A), Math.Max(Math.Abs(B + other.B), Math.Abs(C + other.C))) <= 2 * tolerance;

    /// <summary>A linear function that vanishes at the roots on the edges from the vertex alone on its side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Chord ThroughRoots(
        in LevelSet levelSet, ReadOnlySpan<Point> corners, ReadOnlySpan<int> signs, double size)
    {
        int lone = 0;
        while (signs[lone] == 0 || signs.Count(signs[lone]) > 1)
        {
            lone++;
        }

        // A bracket always runs from Minus to Plus, so that both triangles of an edge find the same root.
        Span<Bracket> brackets = stackalloc Bracket[2];
        Span<int> ends = stackalloc int[2];
        int count = 0;
        foreach (int other in (ReadOnlySpan<int>)[Triple.Next(lone), Triple.Previous(lone)])
        {
            if (signs[other] != 0)
            {
                (int minus, int plus) = signs[lone] < 0 ? (lone, other) : (other, lone);
                ends[count] = other;
                brackets[count++] = new(corners[minus], corners[plus] - corners[minus]);
            }
        }

        Span<double> roots = stackalloc double[2];
        RootFinder.Find(levelSet, brackets[..count], size, roots);
        Span<double> values = [0, 0, 0];
        values[lone] = signs[lone];
        for (int k = 0; k < count; k++)
        {
            double minusPart = Math.Max(roots[k], LeastFraction);
            double plusPart = Math.Max(1 - roots[k], LeastFraction);
            values[ends[k]] = signs[lone] < 0 ? plusPart / minusPart : -minusPart / plusPart;
        }

        return new(values[0], values[1], values[2]);
    }

    /// <summary>Scales a linear function to unit slope. A nearly flat one is far from its zero, and is clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Chord AsDistances(in Triangle shape)
    {
        double slope = ((B - A) * shape.B - (C - A) * shape.A).Length / (2 * shape.Area);
        bool nearlyFlat = slope * shape.Diameter < 0.1 * Math.Abs(A);
        return nearlyFlat ? Clear(Math.Sign(A), shape) : new(A / slope, B / slope, C / slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Chord Snapped(double tolerance) =>
        new(Math.Abs(A) <= tolerance ? 0 : A, Math.Abs(B) <= tolerance ? 0 : B, Math.Abs(C) <= tolerance ? 0 : C);
}
