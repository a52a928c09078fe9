using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using DiFem.Cutting.Spatial;
using DiFem.Discretization.Spatial.Cut;
using DiFem.Evaluation.Spatial;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Results.Spatial;

/// <summary>
/// A solution on cut cells. Pieces are worked out from the nodal values when asked for. If any of the data run as
/// written, their slopes and the totals are kept from the time of the solve instead.
/// </summary>
internal sealed class CutField : NodalField
{
    // A piece with under this share of its tetrahedron says little about u outside itself.
    private const double Sliver = 0.02;

    private readonly CutSpace space;
    private readonly SolvedNetwork solved;
    private readonly ConcurrentBag<SolvedCell> buffers = [];
    private readonly bool hasBounds;
    private readonly Slope[][]? kept;
    private readonly LayerTotals[]? keptTotals;

    public CutField(CutSpace space, SolvedNetwork solved)
        : base(space.Formulas, space.Grid, solved)
    {
        this.space = space;
        this.solved = solved;
        hasBounds = LocalSolids.Of(Formulas).HasBounds;
        if (Formulas.IsVolatile)
        {
            kept = [.. ForLayers(SlopesOfLayer).SelectMany(layer => layer)];
            keptTotals = [.. Enumerable.Range(0, Grid.Nz).Select(SumLayer)];
        }
    }

    /// <summary>
    /// The true material if the grid has it near, and if it can still be asked; otherwise the grid's.
    /// </summary>
    public override int MaterialAt(Point3 point)
    {
        Cell3 cell = Grid.Locate(point);
        int material = hasBounds ? Formulas.Regions.MaterialAt(point) : -1;
        if (material >= 0 && space.Cut.HasNear(cell, material))
        {
            // On the surface of a hole, to rounding, the material answers.
            double hair = 1e-9 * Grid.Size(cell).Largest;
            IEnumerable<int> beside = Surface.Walls
                .Select(wall => Formulas.Regions.MaterialAt(point + hair * wall.Normal))
                .Where(other => !Formulas.IsHole(other));
            return Formulas.IsHole(material) ? beside.FirstOrDefault(material) : material;
        }

        Tetrahedron own = new();
        own.Reset(space.Cut, cell, space.Cut.CutOf(cell), IndexAt(cell, point));
        return own.MaterialAt(own.WeightsAt(point));
    }

    public override PointSample? Sample(Point3 point, int material) => Borrow(buffer =>
    {
        PointSample? sample = SampleInside(buffer, point, material) ?? SampleNear(buffer, point, material);
        return sample is { } found && HeldValue(point, material) is { } held ? found with { Value = held } : sample;
    });

    public override void AddLayer(int layer, LayerMesh mesh) => Borrow(buffer =>
    {
        foreach (Cell3 cell in Enumerable.Range(0, Grid.Ny).SelectMany(j => SolidCells(j, layer)))
        {
            Read(buffer, cell);
            if (space.Cut.CutOf(cell) is null)
            {
                AddBox(buffer, cell, mesh);
            }
            else
            {
                AddTetrahedra(buffer, mesh);
            }
        }

        return mesh;
    });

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

    private T Borrow<T>(Func<SolvedCell, T> work)
    {
        SolvedCell buffer = buffers.TryTake(out SolvedCell? free) ? free : new(space, solved.State, solved.Level);
        T result = work(buffer);
        buffers.Add(buffer);
        return result;
    }

    private void Read(SolvedCell buffer, Cell3 cell) => buffer.Read(cell, kept?[Grid.Index(cell)]);

    private Slope[][] SlopesOfLayer(int layer) => Borrow(buffer =>
    {
        var slopes = new Slope[Grid.Nx * Grid.Ny][];
        for (int index = 0; index < slopes.Length; index++)
        {
            buffer.Read(new(index % Grid.Nx, index / Grid.Nx, layer), null);
            slopes[index] = [.. buffer.Slopes];
        }

        return slopes;
    });

    private double ValueOnConductor(int node) => ValueOf(State.Values.High[node], node, default);

    private IEnumerable<Cell3> SolidCells(int j, int k) => Enumerable.Range(0, Grid.Nx)
        .Select(i => new Cell3(i, j, k))
        .Where(cell => space.Cut.CutOf(cell) is not null || !Formulas.IsHole(space.Cut.Materials[Grid.Index(cell)]));

    private int IndexAt(Cell3 cell, Point3 point)
    {
        (Point3 offset, Point3 size) = (point - Grid.Vertex(cell), Grid.Size(cell));
        return Kuhn.Holding(new(offset.X / size.X, offset.Y / size.Y, offset.Z / size.Z));
    }

    private double ValueAt(SolvedCell buffer, in SolidPiece piece, in Weights place) =>
        ValueOf(buffer.Value(piece, place), piece.Nodes[0], piece.Tetrahedron.At(place));

    /// <summary>The value that a wall is held at, which the pieces there have only nearly.</summary>
    private double? HeldValue(Point3 point, int material) => Formulas.IsVolatile ? null : Surface.Walls
        .Where(wall => point[wall.Axis] == (wall.IsHigh ? Formulas.Domain.High : Formulas.Domain.Low)[wall.Axis])
        .Where(wall => space.Conditions.Kind(wall, material) == ConditionKind.Dirichlet)
        .Select(wall => (double?)space.Conditions.At(wall, material, point, wall.Normal).Data)
        .FirstOrDefault();

    /// <summary>The solution in a whole tetrahedron of the material; null if the point is in no such one.</summary>
    private PointSample? SampleInside(SolvedCell buffer, Point3 point, int material)
    {
        Cell3 cell = Grid.Locate(point);
        Read(buffer, cell);
        for (int k = 0; k < buffer.Pieces.Length; k++)
        {
            ref SolidPiece piece = ref buffer.Pieces[k];
            Tetrahedron own = piece.Tetrahedron;
            if (piece.Material == material && own.MaterialCount == 1 && own.Index == IndexAt(cell, point))
            {
                (Point3 gradient, Point3 flux) = buffer.Slopes[k];
                return new(ValueAt(buffer, piece, own.WeightsAt(point)), gradient, flux);
            }
        }

        return null;
    }

    /// <summary>
    /// The gradient of one small piece can be far off, so this takes the mean over those that share a node with the
    /// nearest, by volume.
    /// </summary>
    private PointSample? SampleNear(SolvedCell buffer, Point3 point, int material)
    {
        List<(double Distance, SolidPiece Piece, Slope Slope, Point3 Place, double Value)> near = [];
        Cell3 home = Grid.Locate(point);
        foreach (Cell3 cell in home.Around().Where(cell => Grid.Inside(cell) == cell))
        {
            Read(buffer, cell);
            for (int k = 0; k < buffer.Pieces.Length; k++)
            {
                SolidPiece piece = buffer.Pieces[k];
                if (piece.Material == material)
                {
                    Tetrahedron own = piece.Tetrahedron;
                    bool holds = cell == home && own.Index == IndexAt(home, point);
                    Weights place = holds && piece.Volume > Sliver * own.Volume ? own.WeightsAt(point) : piece.Centroid;
                    double distance = holds ? 0 : (own.At(place) - point).Length;
                    near.Add((distance, piece, buffer.Slopes[k], own.At(place), ValueAt(buffer, piece, place)));
                }
            }
        }

        if (near.Count == 0)
        {
            return null;
        }

        var nearest = near.MinBy(found => found.Distance);
        (double volume, Point3 gradient, Point3 flux) = (0, default, default);
        foreach ((_, SolidPiece piece, Slope slope, _, _) in near)
        {
            double weight = ((ReadOnlySpan<int>)piece.Nodes).ContainsAny(nearest.Piece.Nodes) ? piece.Volume : 0;
            volume += weight;
            gradient += weight * slope.Gradient;
            flux += weight * slope.Flux;
        }

        return new(nearest.Value + gradient.Dot(point - nearest.Place) / volume, gradient / volume, flux / volume);
    }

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

    private void AddBox(SolvedCell buffer, Cell3 cell, LayerMesh mesh)
    {
        Point3 flux = buffer.Slopes.Aggregate(default(Point3), (sum, slope) => sum + slope.Flux) / Kuhn.Tetrahedra;
        mesh.Cells.Add((buffer.Pieces[0].Material, 8));
        for (int corner = 0; corner < 8; corner++)
        {
            ref SolidPiece piece = ref buffer.Pieces[Kuhn.WithCorner(corner)];
            int step = int.PopCount(corner);
            Cell3 vertex = cell.Corner(corner);

            // A periodic cell's two walls have the same nodes, but not the same points.
            double value = ValueAt(buffer, piece, Weights.Of(step));
            if (Grid.IsPeriodic && Grid.Inside(vertex) != vertex)
            {
                mesh.AddCorner(Grid.Vertex(vertex), piece.Material, value, flux);
                continue;
            }

            mesh.AddCorner(piece.Nodes[step], Grid.Vertex(vertex), piece.Material, value, flux);
        }
    }

    private void AddTetrahedra(SolvedCell buffer, LayerMesh mesh)
    {
        foreach (ref SolidPiece piece in buffer.Pieces)
        {
            Point3 flux = Formulas.IsHole(piece.Material) ? default : MeanFlux(buffer, piece);
            foreach (ref Simplex part in Formulas.IsHole(piece.Material) ? [] : buffer.Cell.PartsOf(piece))
            {
                Tetrahedron own = piece.Tetrahedron;
                Point3 start = own.Offset(part.A);
                Point3 normal = (own.Offset(part.B) - start).Cross(own.Offset(part.C) - start);
                bool isRightHanded = normal.Dot(own.Offset(part.D) - start) > 0;
                mesh.Cells.Add((piece.Material, 4));
                foreach (int corner in (ReadOnlySpan<int>)(isRightHanded ? [0, 1, 2, 3] : [0, 1, 3, 2]))
                {
                    mesh.AddCorner(own.At(part[corner]), piece.Material, ValueAt(buffer, piece, part[corner]), flux);
                }
            }
        }
    }

    /// <summary>The mean over the cell's pieces of one material, or over more cells if they are slivers.</summary>
    private Point3 MeanFlux(SolvedCell buffer, in SolidPiece piece)
    {
        (double volume, Point3 flux) = (0, default);
        for (int k = 0; k < buffer.Pieces.Length; k++)
        {
            double weight = buffer.Pieces[k].Material == piece.Material ? buffer.Pieces[k].Volume : 0;
            (volume, flux) = (volume + weight, flux + weight * buffer.Slopes[k].Flux);
        }

        bool isSliver = volume < Sliver * Sliver * piece.Tetrahedron.Volume;
        return isSliver ? Sample(piece.Tetrahedron.At(piece.Centroid), piece.Material)!.Value.Flux : flux / volume;
    }
}
