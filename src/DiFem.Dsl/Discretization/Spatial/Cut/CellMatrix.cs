using System.Runtime.CompilerServices;
using DiFem.Cutting.Spatial;
using DiFem.Evaluation.Spatial;

namespace DiFem.Discretization.Spatial.Cut;

/// <summary>A node of one cell's matrix.</summary>
/// <param name="Node">The node, or the complement of a surface's code for the value that is held there.</param>
/// <param name="Corner">The corner of the cell that it lies at, or −1.</param>
/// <param name="Value">For a held value, what it is measured from.</param>
internal readonly record struct LocalNode(int Node, int Corner, double Value);

/// <summary>The conductances and loads of one cell's pieces. A reusable buffer for one thread.</summary>
[SkipLocalsInit]
internal sealed class CellMatrix(SpatialFormulas formulas)
{
    // Four nodes for each of four pieces of six tetrahedra, as many beyond their faces, and the surfaces.
    private const int MostNodes = 256;

    private readonly LocalNode[] nodes = new LocalNode[MostNodes];
    private readonly double[] loads = new double[MostNodes];
    private readonly double[] conductances = new double[MostNodes * (MostNodes - 1) / 2];
    private Point3[] places = [];
    private double[] sources = [];
    private int count;

    public ReadOnlySpan<LocalNode> Nodes => nodes.AsSpan(0, count);

    public ReadOnlySpan<double> Loads => loads.AsSpan(0, count);

    /// <summary>The conductances from a node to those before it.</summary>
    public Span<double> Row(int node) => conductances.AsSpan(node * (node - 1) / 2, node);

    /// <summary>Builds the matrix, and tells a part of the network what it sees and what is given to leave.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(CellPieces cell, NetworkPart? totals)
    {
        count = 0;
        Span<int> own = stackalloc int[8];
        foreach (ref readonly SolidPiece piece in cell.Pieces)
        {
            if (formulas.IsHole(piece.Material))
            {
                continue;
            }

            totals?.See(piece.Beta.Mean);
            ReadOnlySpan<Point3> gradients = piece.Tetrahedron.Gradients;
            for (int a = 0; a < 4; a++)
            {
                own[a] = Local(piece.Nodes[a], Kuhn.Corners[piece.Tetrahedron.Index][a], 0);
                Point3 flux = piece.Volume * piece.Beta.Times(gradients[a]);
                for (int b = 0; b < a; b++)
                {
                    Add(own[a], own[b], -flux.Dot(gradients[b]));
                }
            }

            AddSource(piece, cell.PartsOf(piece), own);
            foreach (ref readonly SurfacePoint point in cell.PointsOf(piece))
            {
                if (point.Couples)
                {
                    Couple(piece, point, own);
                }
                else if (point.Load != 0)
                {
                    AddLoad(own, point.Weight * point.Load, point.Place);
                    totals?.AddOutflow(point.Surface, -point.Weight * point.Load);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Local(int node, int corner, double value)
    {
        for (int local = 0; local < count; local++)
        {
            if (nodes[local].Node == node)
            {
                return local;
            }
        }

        nodes[count] = new(node, corner, value);
        loads[count] = 0;
        Row(count).Clear();
        return count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int first, int second, double conductance)
    {
        if (first != second)
        {
            int row = Math.Max(first, second);
            conductances[row * (row - 1) / 2 + Math.Min(first, second)] += conductance;
        }
    }

    private void AddLoad(ReadOnlySpan<int> own, double load, in Weights place)
    {
        for (int corner = 0; corner < 4; corner++)
        {
            loads[own[corner]] += load * place[corner];
        }
    }

    private void AddSource(in SolidPiece piece, ReadOnlySpan<Simplex> parts, ReadOnlySpan<int> own)
    {
        if (!formulas.HasSource(piece.Material))
        {
            return;
        }

        int points = 4 * parts.Length;
        (places, sources) = places.Length < points ? (new Point3[points], new double[points]) : (places, sources);
        for (int q = 0; q < points; q++)
        {
            places[q] = piece.Tetrahedron.At(parts[q / 4].RulePoint(q % 4));
        }

        formulas.Source(piece.Material, places.AsSpan(0, points), sources);
        for (int q = 0; q < points; q++)
        {
            AddLoad(own, sources[q] * parts[q / 4].Share * piece.Tetrahedron.Volume / 4, parts[q / 4].RulePoint(q % 4));
        }
    }

    /// <summary>
    /// Adds the energy (γ j² + 2 j q − R q²) / (1 + γ R). The first four of the nodes are the piece's own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Couple(in SolidPiece piece, in SurfacePoint point, Span<int> own)
    {
        Span<double> jump = stackalloc double[8];
        Span<double> flux = stackalloc double[8];
        Point3 conormal = piece.Beta.Times(point.Normal);
        double offset = point.Offset;
        int size = 4;
        for (int a = 0; a < 4; a++)
        {
            jump[a] = -point.Place[a];
            flux[a] = conormal.Dot(piece.Tetrahedron.Gradients[a]);
            if (point.Kind == PointKind.Interface && jump[a] != 0)
            {
                own[size] = Local(point.Beyond[a], Kuhn.Corners[piece.Tetrahedron.Index][a], 0);
                loads[own[size]] += point.Weight * point.Load * point.Place[a];
                (jump[size], flux[size]) = (point.Place[a], 0);
                size++;
            }
        }

        if (point.Kind != PointKind.Interface)
        {
            // Leaving the held value in the loads would add its rounding to the flux.
            own[size] = Local(point.Kind == PointKind.Held ? ~point.Surface.Code : point.Beyond[0], -1, offset);
            offset -= nodes[own[size]].Value;
            (jump[size], flux[size]) = (1, 0);
            size++;
        }

        double weight = point.Weight / (1 + point.Penalty * point.Resistance);
        for (int a = 0; a < size; a++)
        {
            double byJump = weight * (point.Penalty * jump[a] + flux[a]);
            double byFlux = weight * (jump[a] - point.Resistance * flux[a]);
            loads[own[a]] -= offset * byJump;
            for (int b = 0; b < a; b++)
            {
                Add(own[a], own[b], -(byJump * jump[b] + byFlux * flux[b]));
            }
        }
    }
}
