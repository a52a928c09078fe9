using System.Collections.Concurrent;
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
internal sealed partial class CutField : NodalField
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
}
