using System.Runtime.CompilerServices;
using DiFem.Meshes;

namespace DiFem.Cutting.Spatial;

/// <summary>A point of a tetrahedron, as the weights of its four corners.</summary>
internal readonly record struct Weights(double A, double B, double C, double D)
{
    public static Weights Centre => new(0.25, 0.25, 0.25, 0.25);

    public double this[int corner] => corner switch { 0 => A, 1 => B, 2 => C, _ => D };

    public static Weights operator +(Weights a, Weights b) => new(a.A + b.A, a.B + b.B, a.C + b.C, a.D + b.D);

    public static Weights operator *(double s, Weights a) => new(s * a.A, s * a.B, s * a.C, s * a.D);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Weights Of(int corner, double weight = 1) =>
        new(corner == 0 ? weight : 0, corner == 1 ? weight : 0, corner == 2 ? weight : 0, corner == 3 ? weight : 0);

    public double Dot(Weights values) => A * values.A + B * values.B + C * values.C + D * values.D;
}

/// <summary>A part of a tetrahedron that is one itself, with its share of the volume.</summary>
internal readonly record struct Simplex(double Share, Weights A, Weights B, Weights C, Weights D)
{
    public static Simplex Whole => new(1, Weights.Of(0), Weights.Of(1), Weights.Of(2), Weights.Of(3));

    public Weights Centroid => 0.25 * (A + B + C + D);

    public Weights this[int corner] => corner switch { 0 => A, 1 => B, 2 => C, _ => D };

    /// <summary>One of the four points, of equal weight, of the rule of degree 2.</summary>
    public Weights RulePoint(int k) => (1 - 1 / Math.Sqrt(5)) * Centroid + 1 / Math.Sqrt(5) * this[k];
}

/// <summary>A triangle on the surface of a piece.</summary>
/// <param name="A">Its first corner.</param>
/// <param name="B">Its second.</param>
/// <param name="C">Its third.</param>
/// <param name="Area">The normal out of the piece, as long as the area.</param>
/// <param name="Beyond">The material across it.</param>
internal readonly record struct Shard(Weights A, Weights B, Weights C, Point3 Area, int Beyond)
{
    public Weights this[int corner] => corner == 0 ? A : corner == 1 ? B : C;
}

/// <summary>One tetrahedron of a cell, and how its materials divide it. A reusable buffer.</summary>
internal sealed class Tetrahedron
{
    private readonly int[] materials = new int[4];
    private readonly Point3[] offsets = new Point3[4];
    private readonly Point3[] gradients = new Point3[4];
    private CutCell? cut;

    public Cell3 Cell { get; private set; }

    /// <summary>Which of the cell's six it is.</summary>
    public int Index { get; private set; }

    public Point3 Origin { get; private set; }

    public double Volume { get; private set; }

    public int MaterialCount { get; private set; }

    public ReadOnlySpan<int> Materials => materials;

    /// <summary>The gradient of each corner's weight.</summary>
    public ReadOnlySpan<Point3> Gradients => gradients;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(CutGrid grid, Cell3 cell, CutCell? own, int index)
    {
        (Cell, Index, cut) = (cell, index, own);
        Origin = grid.Grid.Vertex(cell);
        Point3 size = grid.Grid.Size(cell);
        Volume = size.X * size.Y * size.Z / 6;
        gradients[0] = default;
        for (int step = 0; step < 3; step++)
        {
            int axis = Kuhn.Axes[index][step];
            offsets[step + 1] = offsets[step] + Point3.Along(axis, size[axis]);
            gradients[step + 1] = Point3.Along(axis, 1 / size[axis]);
            gradients[step] -= gradients[step + 1];
        }

        MaterialCount = 0;
        for (int corner = 0; corner < 4; corner++)
        {
            materials[corner] = own?.Materials[Kuhn.Corners[index][corner]] ?? grid.Materials[grid.Grid.Index(cell)];
            MaterialCount += IsFirstOf(corner) ? 1 : 0;
        }
    }

    /// <summary>Whether no earlier corner has this one's material.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFirstOf(int corner) => (corner < 1 || materials[0] != materials[corner])
        && (corner < 2 || materials[1] != materials[corner]) && (corner < 3 || materials[2] != materials[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point3 Offset(in Weights point) => point.B * offsets[1] + point.C * offsets[2] + point.D * offsets[3];

    public Point3 At(in Weights point) => Origin + Offset(point);

    public Weights WeightsAt(Point3 point)
    {
        Point3 offset = point - Origin;
        return new(1 + Rise(0), Rise(1), Rise(2), Rise(3));

        double Rise(int corner) => gradients[corner].Dot(offset);
    }

    /// <summary>Lists the parts of a material's piece, and the triangles between it and the other pieces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Divide(int material, List<Simplex> parts, List<Shard> shards)
    {
        if (MaterialCount != 2)
        {
            if (MaterialCount == 1)
            {
                parts.Add(Simplex.Whole);
                return;
            }

            DivideAtJunction(material, parts, shards);
            return;
        }

        Span<int> own = stackalloc int[3];
        Span<int> other = stackalloc int[3];
        int owned = 0;
        for (int corner = 0; corner < 4; corner++)
        {
            (materials[corner] == material ? ref own[owned++] : ref other[corner - owned]) = corner;
        }

        // The shares are products of lengths along edges, so that a sliver keeps its digits.
        (int a, int b, int p, int q) = (own[0], own[1], other[0], other[1]);
        Weights first = Crossing(a, p);
        if (owned == 1)
        {
            (Weights second, Weights third) = (Crossing(a, q), Crossing(a, other[2]));
            parts.Add(new(first[p] * second[q] * third[other[2]], Weights.Of(a), first, second, third));
            shards.Add(Between(a, p, first, second, third));
        }
        else if (owned == 2)
        {
            (Weights aq, Weights bp, Weights bq) = (Crossing(a, q), Crossing(b, p), Crossing(b, q));
            parts.Add(new(bp[p] * bq[q], Weights.Of(a), Weights.Of(b), bp, bq));
            parts.Add(new(first[p] * bp[b] * bq[q], Weights.Of(a), first, bp, bq));
            parts.Add(new(first[p] * aq[q] * bq[b], Weights.Of(a), first, aq, bq));
            shards.Add(Between(a, p, first, bp, bq));
            shards.Add(Between(a, p, first, aq, bq));
        }
        else
        {
            (Weights second, Weights third) = (Crossing(b, p), Crossing(own[2], p));
            parts.Add(new(third[p], Weights.Of(a), Weights.Of(b), Weights.Of(own[2]), third));
            parts.Add(new(second[p] * third[own[2]], Weights.Of(a), Weights.Of(b), second, third));
            parts.Add(new(first[p] * second[b] * third[own[2]], Weights.Of(a), first, second, third));
            shards.Add(Between(a, p, first, second, third));
        }
    }

    /// <summary>The material of the part that a point is deepest in.</summary>
    public int MaterialAt(Weights point)
    {
        (int Material, double Depth) best = (materials[0], double.NegativeInfinity);
        foreach (int material in materials.Distinct())
        {
            List<Simplex> parts = [];
            Divide(material, parts, []);
            double depth = parts.Max(part => Enumerable.Range(0, 4).Min(corner => Height(part, corner)));
            best = depth > best.Depth ? (material, depth) : best;
        }

        return best.Material;

        // How far the point is within the face opposite a corner.
        double Height(Simplex part, int corner)
        {
            Point3 onFace = Offset(part[(corner + 1) % 4]);
            Point3 toCorner = Offset(part[corner]) - onFace;
            Point3 inward = Area(part[(corner + 1) % 4], part[(corner + 2) % 4], part[(corner + 3) % 4], toCorner);
            return inward == default ? double.NegativeInfinity : inward.Dot(Offset(point) - onFace) / inward.Length;
        }
    }

    /// <summary>Whether the three corners from one on are of one material.</summary>
    public bool IsPlainFace(int first) =>
        materials[first] == materials[first + 1] && materials[first] == materials[first + 2];

    /// <summary>Where the material changes along an edge, or its middle if it does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Weights Crossing(int from, int to)
    {
        (from, to) = (Math.Min(from, to), Math.Max(from, to));
        int[] corners = Kuhn.Corners[Index];
        double share = materials[from] == materials[to] ? 0.5 : cut!.Roots[Kuhn.Edge(corners[from], corners[to])];
        return Weights.Of(from, 1 - share) + Weights.Of(to, share);
    }

    /// <summary>
    /// Where the parts of some corners meet: amid the crossings between them, or else at their centroid.
    /// </summary>
    public Weights Meeting(params ReadOnlySpan<int> corners)
    {
        (Weights crossings, Weights centroid) = (default, default);
        int count = 0;
        for (int i = 0; i < corners.Length; i++)
        {
            centroid += Weights.Of(corners[i], 1.0 / corners.Length);
            foreach (int earlier in corners[..i])
            {
                bool differs = materials[earlier] != materials[corners[i]];
                crossings += differs ? Crossing(earlier, corners[i]) : default;
                count += differs ? 1 : 0;
            }
        }

        return count == 0 ? centroid : 1.0 / count * crossings;
    }

    /// <summary>The area of a triangle, as a normal that leans a given way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point3 Area(in Weights a, in Weights b, in Weights c, Point3 outward)
    {
        Point3 start = Offset(a);
        Point3 area = (Offset(b) - start).Cross(Offset(c) - start) / 2;
        return area.Dot(outward) < 0 ? -area : area;
    }

    private Shard Between(int own, int other, in Weights a, in Weights b, in Weights c) =>
        new(a, b, c, Area(a, b, c, offsets[other] - offsets[own]), materials[other]);

    /// <summary>
    /// Each corner takes six of the 24 parts between the crossings and the meeting points. On a face with two materials
    /// this agrees with the neighbour's flat cut.
    /// </summary>
    private void DivideAtJunction(int material, List<Simplex> parts, List<Shard> shards)
    {
        Weights centre = Meeting(0, 1, 2, 3);
        for (int code = 0; code < 64; code++)
        {
            (int own, int second, int third) = (code / 16, code / 4 % 4, code % 4);
            if (materials[own] != material || own == second || own == third || second == third)
            {
                continue;
            }

            Weights onEdge = Crossing(own, second);
            Weights onFace = Meeting(own, second, third);
            double share = onEdge[second] * onFace[third] * centre[6 - own - second - third];
            parts.Add(new(share, Weights.Of(own), onEdge, onFace, centre));
            if (materials[second] != material)
            {
                shards.Add(Between(own, second, onEdge, onFace, centre));
            }
        }
    }
}
