using System.Runtime.CompilerServices;
using DiFem.Cutting.Spatial;
using DiFem.Discretization.Spatial.Cut;
using DiFem.Meshes;

namespace DiFem.Results.Spatial;

// The integrals over the field.
internal sealed partial class CutField
{
    protected override IEnumerable<FieldPoint[]> Rows(int layer, bool isCoarse = false) =>
        Enumerable.Range(0, Grid.Ny).Select(j => Borrow(buffer =>
        {
            List<FieldPoint> points = [];
            foreach (Cell3 cell in SolidCells(j, layer))
            {
                AddPoints(buffer, cell, isCoarse, points);
            }

            return points.ToArray();
        }));

    protected override LayerTotals SumLayer(int layer) => keptTotals?[layer] ?? Borrow(buffer =>
    {
        LayerTotals totals = new(Formulas.MaterialCount);
        PlainCells plain = new(space);
        for (int index = 0; index < Grid.Nx * Grid.Ny; index++)
        {
            Cell3 cell = new(index % Grid.Nx, index / Grid.Nx, layer);
            int material = space.Cut.Materials[Grid.Index(cell)];
            bool isInner = cell is { I: > 0, J: > 0, K: > 0 } && Grid.Inside(cell.Corner(7)) == cell.Corner(7);
            if (isInner && space.Nodes.IsOrdinary(cell) && !Formulas.IsHole(material)
                && plain.Uniform(material, cell) is { IsDiagonal: true } beta)
            {
                SumPlain(cell, material, beta.Diagonal, totals);
                continue;
            }

            buffer.Read(cell, null);
            SumPieces(buffer, totals);
        }

        return totals;
    });

    private double ValueOnConductor(int node) => ValueOf(State.Values.High[node], node, default);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPoints(SolvedCell buffer, Cell3 cell, bool isCoarse, List<FieldPoint> points)
    {
        if (isCoarse && space.Nodes.IsOrdinary(cell))
        {
            Point3 size = Grid.Size(cell);
            points.Add(new(default, size.X * size.Y * size.Z, 0, space.Nodes.Home(cell, 0), PlainMean(cell), default));
            return;
        }

        buffer.Read(cell, isCoarse ? [] : kept?[Grid.Index(cell)]);
        for (int k = 0; k < buffer.Pieces.Length; k++)
        {
            ref SolidPiece piece = ref buffer.Pieces[k];
            if (isCoarse && !Formulas.IsHole(piece.Material))
            {
                points.Add(new(default, piece.Volume, 0, piece.Nodes[0], buffer.Value(piece, piece.Centroid), default));
            }

            foreach (ref Simplex part in isCoarse || Formulas.IsHole(piece.Material) ? [] : buffer.Cell.PartsOf(piece))
            {
                for (int q = 0; q < 4; q++)
                {
                    Weights place = part.RulePoint(q);
                    double weight = part.Share * piece.Tetrahedron.Volume / 4;
                    double value = buffer.Value(piece, place);
                    Point3 at = piece.Tetrahedron.At(place);
                    points.Add(new(at, weight, piece.Material, piece.Nodes[0], value, buffer.Slopes[k].Gradient));
                }
            }
        }
    }

    /// <summary>Two corners of a cell are in all six of its tetrahedra, and the others in two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PlainMean(Cell3 cell)
    {
        double sum = 0;
        for (int corner = 0; corner < 8; corner++)
        {
            sum += (corner is 0 or 7 ? 3 : 1) * State.Values.High[space.Nodes.Home(cell, corner)];
        }

        return sum / 12;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumPlain(Cell3 cell, int material, Point3 beta, LayerTotals totals)
    {
        Point3 size = Grid.Size(cell);
        double volume = size.X * size.Y * size.Z;
        int first = space.Nodes.Home(cell, 0);
        Tally tally = Tally.Of(ValueOf(PlainMean(cell), first, Grid.Centre(cell)), volume);
        for (int corner = 0; corner < 8; corner++)
        {
            int node = space.Nodes.Home(cell, corner);
            tally += Tally.Of(ValueOf(State.Values.High[node], first, Grid.Vertex(cell.Corner(corner))));
            for (int axis = 0; axis < 3; axis++)
            {
                int next = node + space.Nodes.Lattice.Stride(axis);
                bool isEdge = (corner >> axis & 1) == 0;
                double slope = isEdge ? State.Rise(node, next, Imposed[axis] * size[axis]) / size[axis] : 0;
                totals.Energy += Kuhn.Share(corner, axis) * volume * beta[axis] * slope * slope;
            }
        }

        totals.Materials[material] += tally;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumPieces(SolvedCell buffer, LayerTotals totals)
    {
        for (int k = 0; k < buffer.Pieces.Length; k++)
        {
            ref SolidPiece piece = ref buffer.Pieces[k];
            ref Tally tally = ref totals.Materials[piece.Material];
            if (Formulas.IsHole(piece.Material))
            {
                tally += Tally.Empty with { Measure = piece.Volume };
                continue;
            }

            totals.Energy -= piece.Volume * buffer.Slopes[k].Gradient.Dot(buffer.Slopes[k].Flux);
            tally += Tally.Of(ValueAt(buffer, piece, piece.Centroid), piece.Volume);

            // On a held surface the pieces have the given value only nearly, and may overshoot it.
            bool isHeld = false;
            foreach (ref SurfacePoint point in buffer.Cell.PointsOf(piece))
            {
                bool isGiven = point is { Kind: PointKind.Held, Resistance: 0 };
                double value = isGiven ? point.Offset
                    : point.Kind == PointKind.Conductor ? ValueOnConductor(point.Beyond[0])
                    : ValueAt(buffer, piece, point.Place);
                isHeld |= isGiven;
                tally += isGiven ? Tally.Of(value) : Tally.Empty;
                totals.InterfaceArea += point.IsOnBoundary ? 0 : point.Weight;
                if (point.IsOnBoundary)
                {
                    totals.Add(point.Surface, Tally.Of(value, point.Weight));
                }
            }

            foreach (ref Simplex part in isHeld ? [] : buffer.Cell.PartsOf(piece))
            {
                for (int corner = 0; corner < 4; corner++)
                {
                    tally += Tally.Of(ValueAt(buffer, piece, part[corner]));
                }
            }
        }
    }
}
