using System.Runtime.CompilerServices;
using DiFem.Cutting.Spatial;
using DiFem.Discretization.Spatial;
using DiFem.Discretization.Spatial.Cut;
using DiFem.Meshes;

namespace DiFem.Results.Spatial;

/// <summary>∇u on a piece, and −β∇u.</summary>
internal readonly record struct Slope(Point3 Gradient, Point3 Flux);

/// <summary>The solution on the pieces of one cell. A reusable buffer for one thread.</summary>
/// <param name="space">The problem.</param>
/// <param name="state">The network's values.</param>
/// <param name="level">The constant that was taken off the given values.</param>
internal sealed class SolvedCell(CutSpace space, NetworkState state, double level)
{
    private readonly Point3 imposed = Point3.Along(state.Axis);
    private readonly List<Slope> slopes = [];

    public CellPieces Cell { get; } = new(space);

    public Span<SolidPiece> Pieces => Cell.Pieces;

    /// <summary>By piece.</summary>
    public IReadOnlyList<Slope> Slopes => slopes;

    /// <summary>Reads a cell, with its data unless its slopes are known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Cell3 cell, Slope[]? known)
    {
        Cell.Read(cell);
        slopes.Clear();
        if (known is not null)
        {
            slopes.AddRange(known);
            return;
        }

        Cell.AddData();
        foreach (ref readonly SolidPiece piece in Pieces)
        {
            Point3 gradient = space.Formulas.IsHole(piece.Material) ? default : Gradient(piece);
            slopes.Add(new(gradient, -piece.Beta.Times(gradient)));
        }
    }

    /// <summary>The network's value at a point of a piece.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(in SolidPiece piece, in Weights place)
    {
        double[] values = state.Values.High;
        CornerNodes nodes = piece.Nodes;
        return place.Dot(new(values[nodes[0]], values[nodes[1]], values[nodes[2]], values[nodes[3]]));
    }

    /// <summary>
    /// The mean of the mixed form's gradient: that of the linear function, and the lift of its jumps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Point3 Gradient(in SolidPiece piece)
    {
        Tetrahedron own = piece.Tetrahedron;
        Point3 linear = default;
        for (int corner = 1; corner < 4; corner++)
        {
            double way = imposed.Dot(own.Offset(Weights.Of(corner)));
            linear += state.Rise(piece.Nodes[0], piece.Nodes[corner], way) * own.Gradients[corner];
        }

        Point3 lift = default;
        foreach (ref readonly SurfacePoint point in Cell.PointsOf(piece))
        {
            if (point.Couples)
            {
                double drop = point.Resistance * piece.Beta.Times(linear).Dot(point.Normal);
                double kept = (Jump(piece, point) - drop) / (1 + point.Penalty * point.Resistance);
                lift += point.Weight * kept * point.Normal;
            }
        }

        return linear + lift / piece.Volume;
    }

    private double Jump(in SolidPiece piece, in SurfacePoint point)
    {
        double jump = point.Kind == PointKind.Interface ? point.Offset : 0;
        for (int corner = 0; corner < 4; corner++)
        {
            int node = piece.Nodes[corner];
            jump += point.Place[corner] * point.Kind switch
            {
                PointKind.Held => -state.Above(node, point.Offset - level),
                PointKind.Conductor =>
                    state.Rise(node, point.Beyond[0], -imposed.Dot(piece.Tetrahedron.At(Weights.Of(corner)))),
                _ => state.Rise(node, point.Beyond[corner], 0),
            };
        }

        return jump;
    }
}
