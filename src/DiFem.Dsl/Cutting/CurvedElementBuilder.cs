using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Cutting;

/// <summary>
/// Quadrature on a cut triangle by height functions, after Saye (2015). Seen along a direction near its normal, the
/// interface is a graph; the triangle falls into strips in which that graph crosses every line or none. A strip is
/// halved where the graph is not smooth, and the triangle is quartered where no one direction serves.
/// </summary>
internal sealed class CurvedElementBuilder(int order, double rounding)
{
    // These bound the work at a kink, where no subdivision makes the graph smooth.
    private const int MaxQuarterings = 4, MaxHalvings = 12, HalvingsPerElement = 16;

    // Normals within 60° of the direction keep the graph's slope below 2.
    private const double LeastAlignment = 0.5;

    private readonly Gauss across = Gauss.Of(order + 3), up = Gauss.Of(order + 2);
    private readonly GraphInterpolant graph = GraphInterpolant.Of(order + 3);
    private readonly List<(Point Point, double Weight)>[] sides = [[], []];
    private readonly List<CurvePoint> curve = [];
    private readonly PriorityQueue<Strip, double> strips = new();
    private LevelSet levelSet;
    private Point origin;
    private double size;

    public CurvedElement Build(LevelSet curveSet, in Triangle shape, in EdgeSplits splits)
    {
        levelSet = curveSet;
        origin = shape.Origin;
        size = shape.Diameter;
        Array.ForEach(sides, side => side.Clear());
        curve.Clear();
        Divide(shape with { Origin = default }, splits, 0);

        // The misfit is squared in the integrals, since the graph is interpolated at Gauss points.
        double tolerance = Math.Max(1e-7 * size, 100 * rounding);
        for (int halvings = 0; strips.TryDequeue(out Strip? strip, out _);)
        {
            if (strip.Misfit > tolerance && strip.Depth < MaxHalvings && halvings++ < HalvingsPerElement)
            {
                Line middle = Line.Between(strip.Left, strip.Right, 0.5);
                AddStrip(strip.Left, middle, strip.Below, strip.Depth + 1);
                AddStrip(middle, strip.Right, strip.Below, strip.Depth + 1);
            }
            else
            {
                Integrate(strip);
            }
        }

        List<(Point Point, double Weight)> all = [.. sides[0], .. sides[1]];
        Point[] points = [.. all.Select(q => q.Point)];
        double[] weights = [.. all.Select(q => q.Weight)];
        return new(levelSet, points, weights, sides[0].Count, [.. curve]);
    }

    private void Divide(in Triangle part, in EdgeSplits splits, int depth)
    {
        Span<Point> crossings = stackalloc Point[3 * EdgeSplit.MaxRoots + 3];
        int count = 0;
        for (int k = 0; k < 3; k++)
        {
            if (splits[k].First != splits[Triple.Previous(k)].Last)
            {
                crossings[count++] = part.Origin + part[k];
            }

            for (int r = 0; r < splits[k].Roots; r++)
            {
                crossings[count++] = part.Origin + part.OnEdge(k, splits[k].Root(r));
            }
        }

        if (count == 0)
        {
            const int Room = AreaRule.TrianglePoints;
            var rule = AreaRule.OnTriangle(part, order + 1, stackalloc Point[Room], stackalloc double[Room]);
            for (int q = 0; q < rule.Count; q++)
            {
                sides[(int)splits[0].First].Add((rule.Points[q], rule.Weights[q]));
            }
        }
        else if (Direction(part, crossings[..count], out Point direction) || depth == MaxQuarterings)
        {
            Slice(part, splits, ClearOfEdges(part, direction), crossings[..count]);
        }
        else
        {
            Quarter(part, splits, depth);
        }
    }

    /// <summary>The mean normal at the crossings, and whether they are all near it.</summary>
    private bool Direction(in Triangle part, ReadOnlySpan<Point> crossings, out Point direction)
    {
        Span<Point> normals = stackalloc Point[crossings.Length];
        Point sum = default, centre = part.Centroid;
        for (int c = 0; c < crossings.Length; c++)
        {
            // A step into the triangle picks the branch of a corner that passes through it.
            Point normal = levelSet.Normal(origin + crossings[c] + 1e-9 * (centre - crossings[c]), part.Diameter);
            normals[c] = double.IsFinite(normal.X) ? normal : default;
            sum += normals[c];
        }

        Point acrossChord = (crossings[1] - crossings[0]).Normal.Unit;
        Point any = normals[0].Length > 0 ? normals[0] : acrossChord;
        direction = sum.Length > 0.1 ? sum.Unit : any;
        direction = double.IsFinite(direction.X) ? direction : new(0.6, 0.8);
        foreach (Point normal in normals)
        {
            if (normal.Dot(direction) < LeastAlignment)
            {
                // Should quartering not help, the chord is a safer guide than normals that disagree.
                direction = crossings.Length == 2 && crossings[0] != crossings[1] ? acrossChord : direction;
                return false;
            }
        }

        return true;
    }

    /// <summary>Turns a direction away from an edge's, along which rounding would misplace a crossing.</summary>
    private static Point ClearOfEdges(in Triangle part, Point direction)
    {
        const double AmpleSine = 0.04;
        Point best = direction;
        double clearance = -1;
        foreach (double turn in (ReadOnlySpan<double>)[0, 0.1, -0.1, 0.2, -0.2])
        {
            Point turned = (direction + turn * direction.Normal).Unit;
            double least = AmpleSine;
            for (int k = 0; k < 3; k++)
            {
                least = Math.Min(least, Math.Abs(turned.Cross(part.Edge(k).Unit)));
            }

            if (least > clearance)
            {
                best = turned;
                clearance = least;
            }
        }

        return best;
    }

    private void Quarter(in Triangle part, in EdgeSplits splits, int depth)
    {
        Span<Point> middles = stackalloc Point[3];
        Span<int> signs = stackalloc int[3];
        for (int k = 0; k < 3; k++)
        {
            middles[k] = part.Origin + part.OnEdge(k, 0.5);

            // The middle of an edge that lies along the interface, or at a crossing, has no side of its own.
            Side before = splits[k].SideAt(0.5 - Chord.Snap), after = splits[k].SideAt(0.5 + Chord.Snap);
            signs[k] = before == after && levelSet.SideAt(origin + middles[k]) == before ? before.Sign() : 0;
        }

        double snap = Math.Max(Chord.Snap, 8 * rounding / part.Diameter);
        Side centre = levelSet.SideAt(origin + part.Centroid);
        EdgeSplits central = default;
        for (int k = 0; k < 3; k++)
        {
            int next = Triple.Next(k);
            Point from = origin + middles[k];
            Point to = origin + middles[next];
            central[k] = EdgeScan.Split(levelSet, from, to, signs[k], signs[next], snap) ?? new(centre);
        }

        Divide(new(middles[0], middles[1] - middles[0], middles[2] - middles[0]), central, depth + 1);
        for (int k = 0; k < 3; k++)
        {
            // An inner edge along the interface takes the central side, so the corner triangle counts the interface.
            int previous = Triple.Previous(k);
            Point corner = part.Origin + part[k];
            EdgeSplits outer = default;
            outer[0] = splits[k].Part(0, 0.5);
            outer[1] = central[previous].Reversed();
            outer[2] = splits[previous].Part(0.5, 1);
            Divide(new(corner, middles[k] - corner, middles[previous] - corner), outer, depth + 1);
        }
    }

    private void Slice(in Triangle part, in EdgeSplits splits, Point direction, ReadOnlySpan<Point> crossings)
    {
        Point right = direction.Normal;
        Point first = part.Origin;
        Span<double> corners = [right.Dot(first), right.Dot(first + part.A), right.Dot(first + part.B)];
        Span<double> breaks = stackalloc double[crossings.Length + 3];
        corners.CopyTo(breaks);
        for (int c = 0; c < crossings.Length; c++)
        {
            breaks[c + 3] = right.Dot(crossings[c]);
        }

        breaks.Sort();
        for (int b = 1; b < breaks.Length; b++)
        {
            double from = breaks[b - 1], to = breaks[b], middle = (from + to) / 2;
            int bottom = -1, top = -1;
            for (int k = 0; k < 3; k++)
            {
                double start = corners[k], end = corners[Triple.Next(k)];
                bottom = start < middle && middle < end ? k : bottom;
                top = end < middle && middle < start ? k : top;
            }

            if (to - from < 1e-15 * size || bottom < 0 || top < 0)
            {
                continue;
            }

            Line left = new(Hit(part, corners, bottom, from), Hit(part, corners, top, from));
            Line other = new(Hit(part, corners, bottom, to), Hit(part, corners, top, to));
            Side below = splits[bottom].SideAt(Fraction(corners, bottom, middle));
            if (below != splits[top].SideAt(Fraction(corners, top, middle)))
            {
                AddStrip(left, other, below, 0);
                continue;
            }

            for (int i = 0; i < up.Count; i++)
            {
                Line line = Line.Between(left, other, up.Points[i]);
                AddLine(below, line.Bottom, line.Top, up.Weights[i] * (to - from));
            }
        }

        static double Fraction(ReadOnlySpan<double> corners, int edge, double at) =>
            Math.Clamp((at - corners[edge]) / (corners[Triple.Next(edge)] - corners[edge]), 0, 1);

        static Point Hit(in Triangle part, ReadOnlySpan<double> corners, int edge, double at) =>
            part.Origin + part.OnEdge(edge, Fraction(corners, edge, at));
    }

    private void AddStrip(Line left, Line right, Side below, int depth)
    {
        int count = graph.Nodes.Length;
        Span<Bracket> brackets = stackalloc Bracket[count];
        Span<double> roots = stackalloc double[count];
        for (int i = 0; i < count; i++)
        {
            (Point bottom, Point top) = Line.Between(left, right, graph.Nodes[i]);
            brackets[i] = below == Side.Minus ? new(origin + bottom, top - bottom) : new(origin + top, bottom - top);
        }

        RootFinder.Find(levelSet, brackets, size, roots);
        var points = new Point[count];
        for (int i = 0; i < count; i++)
        {
            (Point bottom, Point top) = Line.Between(left, right, graph.Nodes[i]);
            points[i] = bottom + (below == Side.Minus ? roots[i] : 1 - roots[i]) * (top - bottom);
        }

        var strip = new Strip(left, right, below, points, graph.Misfit(points), depth);
        strips.Enqueue(strip, -strip.Misfit);
    }

    private void Integrate(Strip strip)
    {
        Line middle = Line.Between(strip.Left, strip.Right, 0.5);
        double width = Math.Abs((strip.Right.Bottom - strip.Left.Bottom).Cross((middle.Top - middle.Bottom).Unit));
        for (int i = 0; i < across.Count; i++)
        {
            Line line = Line.Between(strip.Left, strip.Right, across.Points[i]);
            Point crossing = strip.Graph[i + 1];
            AddLine(strip.Below, line.Bottom, crossing, across.Weights[i] * width);
            AddLine(strip.Below.Other(), crossing, line.Top, across.Weights[i] * width);

            // The tangent of the interpolant, not that of φ, makes the divergence theorem hold on the pieces.
            Point normal = strip.Below.Sign() * across.Weights[i] * graph.Tangent(strip.Graph, i + 1).Normal;
            if (normal.Length > 0)
            {
                curve.Add(new(crossing, normal));
            }
        }
    }

    private void AddLine(Side side, Point from, Point to, double width)
    {
        double area = width * (to - from).Length;
        for (int j = 0; j < up.Count && area > 0; j++)
        {
            sides[(int)side].Add((from + up.Points[j] * (to - from), up.Weights[j] * area));
        }
    }

    private readonly record struct Line(Point Bottom, Point Top)
    {
        public static Line Between(Line left, Line right, double s) =>
            new(left.Bottom + s * (right.Bottom - left.Bottom), left.Top + s * (right.Top - left.Top));
    }

    private sealed record Strip(Line Left, Line Right, Side Below, Point[] Graph, double Misfit, int Depth);
}
