using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DiFem.Cutting;

/// <summary>A convex polygon in a <see cref="ConvexCells"/>: a run of its corners, counter-clockwise.</summary>
internal readonly record struct Cell(int First, int Count);

/// <summary>
/// A triangle being split by lines into convex polygons, in reference coordinates. A corner that a split puts on a side
/// is handed to the polygon across that side too, so the polygons always meet side to side.
/// </summary>
internal sealed class ConvexCells
{
    private readonly List<Node> nodes = [];
    private readonly List<int> corners = [];
    private readonly List<double> distances = [];

    // The node that divides an inner side, by the side's two ends, the lower first.
    private readonly Dictionary<(int, int), int> middles = [];

    /// <summary>The distance within which a corner is on a line.</summary>
    public double Tolerance { get; private set; }

    /// <summary>Starts again, and gives the whole triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cell Reset(double tolerance)
    {
        Tolerance = tolerance;
        nodes.Clear();
        nodes.AddRange(new Node(default, 0b101), new Node(new(1, 0), 0b011), new Node(new(0, 1), 0b110));
        corners.Clear();
        corners.AddRange(0, 1, 2);
        middles.Clear();
        return new(0, 3);
    }

    /// <summary>Corner k of a cell. The count of corners is the first again.</summary>
    public Point Corner(Cell cell, int k) => NodeAt(cell, k).Place;

    /// <summary>The edge of the triangle that the side from corner k lies on, or <see cref="Facet.Inner"/>.</summary>
    public int Edge(Cell cell, int k) => (NodeAt(cell, k).Edges & NodeAt(cell, k + 1).Edges) switch
    {
        0b001 => 0,
        0b010 => 1,
        0b100 => 2,
        _ => Facet.Inner,
    };

    /// <summary>A point well inside a cell.</summary>
    public Point Middle(Cell cell)
    {
        Point sum = default;
        for (int k = 0; k < cell.Count; k++)
        {
            sum += Corner(cell, k);
        }

        return sum / cell.Count;
    }

    /// <summary>The signed distance of a corner from a chord, which is 0 if it is on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(Cell cell, int k, in Chord chord)
    {
        double distance = chord.At(Corner(cell, k));
        return Math.Abs(distance) <= Tolerance ? 0 : distance;
    }

    public bool LiesAlong(Cell cell, int k, in Chord chord) =>
        Distance(cell, k, chord) == 0 && Distance(cell, k + 1, chord) == 0;

    /// <summary>−1 or 1 for a cell on one side of a chord, and 0 for one that it passes through.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int SideOf(Cell cell, in Chord chord)
    {
        bool below = false;
        bool above = false;
        for (int k = 0; k < cell.Count; k++)
        {
            double distance = Distance(cell, k, chord);
            below |= distance < 0;
            above |= distance > 0;
        }

        if (below != above)
        {
            return below ? -1 : 1;
        }

        if (below)
        {
            return 0;
        }

        return chord.At(Middle(cell)) < 0 ? -1 : 1;
    }

    /// <summary>The cell with every corner that its neighbours have since put on its sides.</summary>
    public Cell Complete(Cell cell)
    {
        if (middles.Count == 0)
        {
            return cell;
        }

        int first = corners.Count;
        for (int k = 0; k < cell.Count; k++)
        {
            AddRun(Index(cell, k), Index(cell, k + 1));
        }

        return new(first, corners.Count - first);
    }

    /// <summary>Splits a cell that a chord passes through. The chord is the last side of each part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Cell Minus, Cell Plus) Split(Cell cell, in Chord chord)
    {
        cell = Complete(cell);
        distances.Clear();
        int deepest = 0;
        int highest = 0;
        for (int k = 0; k < cell.Count; k++)
        {
            distances.Add(Distance(cell, k, chord));
            deepest = distances[k] < distances[deepest] ? k : deepest;
            highest = distances[k] > distances[highest] ? k : highest;
        }

        Crossing rising = Cross(cell, deepest);
        Crossing falling = Cross(cell, highest);
        return (Part(cell, falling, rising), Part(cell, rising, falling));
    }

    private int Index(Cell cell, int k) => corners[cell.First + (k < cell.Count ? k : k - cell.Count)];

    private ref readonly Node NodeAt(Cell cell, int k) => ref CollectionsMarshal.AsSpan(nodes)[Index(cell, k)];

    private void AddRun(int from, int to)
    {
        if (middles.TryGetValue((Math.Min(from, to), Math.Max(from, to)), out int middle))
        {
            AddRun(from, middle);
            AddRun(middle, to);
        }
        else
        {
            corners.Add(from);
        }
    }

    /// <summary>Walks on from a corner to where the outline passes to the other side of the chord.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Crossing Cross(Cell cell, int start)
    {
        int sign = Math.Sign(distances[start]);
        int last = start;
        int next = (start + 1) % cell.Count;
        while (sign * distances[next] >= 0)
        {
            last = next;
            next = (next + 1) % cell.Count;
        }

        if (distances[last] == 0)
        {
            return new(Index(cell, last), Before: (last + cell.Count - 1) % cell.Count, After: next);
        }

        Node from = NodeAt(cell, last);
        Node to = NodeAt(cell, next);
        double fraction = distances[last] / (distances[last] - distances[next]);
        var node = new Node(from.Place + fraction * (to.Place - from.Place), from.Edges & to.Edges);
        if (node.Edges == 0)
        {
            (int a, int b) = (Index(cell, last), Index(cell, next));
            middles[(Math.Min(a, b), Math.Max(a, b))] = nodes.Count;
        }

        nodes.Add(node);
        return new(nodes.Count - 1, Before: last, After: next);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cell Part(Cell cell, Crossing entry, Crossing exit)
    {
        int first = corners.Count;
        corners.Add(entry.Node);
        for (int k = entry.After; k != exit.Before; k = (k + 1) % cell.Count)
        {
            corners.Add(Index(cell, k));
        }

        corners.Add(Index(cell, exit.Before));
        corners.Add(exit.Node);
        return new(first, corners.Count - first);
    }

    /// <summary>A point, with a bit for each edge of the triangle that it lies on.</summary>
    private readonly record struct Node(Point Place, int Edges);

    /// <summary>Where a chord meets a cell's outline, and the cell's corners on either side of that.</summary>
    private readonly record struct Crossing(int Node, int Before, int After);
}
