using System.Runtime.CompilerServices;
using DiFem.Discretization.Spatial.Voxels;
using DiFem.Evaluation.Spatial;
using DiFem.LinearAlgebra.Lattices;
using DiFem.Meshes;

namespace DiFem.Results.Spatial;

/// <summary>The solution in one voxel. Along each axis the gradient runs linearly from one face to the other.</summary>
/// <param name="Value">The network's value at the centre.</param>
/// <param name="Low">The gradient's component on the lesser face of each axis.</param>
/// <param name="High">The same on the greater.</param>
internal readonly record struct VoxelState(double Value, Point3 Low, Point3 High)
{
    public Point3 Gradient => 0.5 * (Low + High);
}

/// <summary>A cell-centred solution. It calls none of the user's code.</summary>
internal sealed class VoxelField(
    SpatialFormulas formulas, VoxelMedium medium, CellCentredScheme scheme, SolvedNetwork solved)
    : NodalField(formulas, medium.Grid, solved)
{
    // A point this share of a cell from a face is on it.
    private const double OnFace = 1e-9;

    private readonly Lattice lattice = scheme.Lattice;
    private readonly bool hasLaws = !scheme.Laws.IsEmpty;

    public override int MaterialAt(Point3 point)
    {
        int own = MaterialOf(Grid.Locate(point));
        return Formulas.IsHole(own) && Nearest(point, other => !Formulas.IsHole(other), OnFace) is { } beside
            ? MaterialOf(beside)
            : own;
    }

    public override PointSample? Sample(Point3 point, int material) =>
        Nearest(point, other => other == material, reach: 1) is { } cell ? SampleIn(cell, point) : null;

    public int MaterialOf(Cell3 cell) => medium.Materials[Grid.Index(cell)];

    /// <summary>The solution at a point of a cell that is not in a hole.</summary>
    public PointSample SampleIn(Cell3 cell, Point3 point)
    {
        (double value, Point3 gradient) = At(StateOf(cell), point - Grid.Centre(cell));
        Point3 beta = medium.Beta(Grid.Index(cell));
        return new(ValueOf(value, Node(cell), point), gradient, -beta.Times(gradient));
    }

    public override void AddLayer(int layer, LayerMesh mesh)
    {
        foreach (Cell3 cell in Enumerable.Range(0, Grid.Ny).SelectMany(j => SolidCells(j, layer)))
        {
            mesh.Cells.Add((MaterialOf(cell), 8));
            for (int corner = 0; corner < 8; corner++)
            {
                Cell3 vertex = cell.Corner(corner);
                PointSample sample = SampleIn(cell, Grid.Vertex(vertex));
                int key = 2 * (vertex.I + (Grid.Nx + 1) * vertex.J) + (corner >> 2);
                mesh.AddCorner(key, Grid.Vertex(vertex), MaterialOf(cell), sample.Value, sample.Flux);
            }
        }
    }

    protected override IEnumerable<FieldPoint[]> Rows(int layer, bool isCoarse = false)
    {
        double volume = medium.Area(0) * medium.Step.X;
        return Enumerable.Range(0, Grid.Ny).Select(j => isCoarse
            ? SolidCells(j, layer).Select(Centre).ToArray()
            : [.. SolidCells(j, layer).SelectMany(GaussPoints)]);

        FieldPoint Centre(Cell3 cell) => new(default, volume, 0, Node(cell), State.Values.High[Node(cell)], default);

        IEnumerable<FieldPoint> GaussPoints(Cell3 cell)
        {
            VoxelState state = StateOf(cell);
            Point3 reach = medium.Step / Math.Sqrt(12);
            for (int corner = 0; corner < 8; corner++)
            {
                Point3 offset = Box3D.Between(-reach, reach).Corner(corner);
                (double value, Point3 gradient) = At(state, offset);
                yield return new(Grid.Centre(cell) + offset, volume / 8, MaterialOf(cell), Node(cell), value, gradient);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override LayerTotals SumLayer(int layer)
    {
        LayerTotals totals = new(Formulas.MaterialCount);
        double volume = medium.Area(0) * medium.Step.X;
        for (int index = 0; index < Grid.Nx * Grid.Ny; index++)
        {
            Cell3 cell = new(index % Grid.Nx, index / Grid.Nx, layer);
            int material = MaterialOf(cell);
            if (Formulas.IsHole(material))
            {
                totals.Materials[material] += Tally.Empty with { Measure = volume };
                continue;
            }

            // Each half cell has its face's gradient, as in the scheme.
            VoxelState state = StateOf(cell);
            Point3 beta = medium.Beta(Grid.Index(cell));
            totals.Energy += volume / 2 * beta.Dot(state.Low.Times(state.Low) + state.High.Times(state.High));
            double value = ValueOf(state.Value, Node(cell), Grid.Centre(cell));
            totals.Materials[material] += Tally.Of(value, volume);
            for (int side = 0; side < Surface.WallCount; side++)
            {
                AddFace(cell, new(side), value, state, totals);
            }
        }

        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFace(Cell3 cell, Surface facing, double value, in VoxelState state, LayerTotals totals)
    {
        int axis = facing.Axis;
        Cell3 across = cell.Step(axis, facing.IsHigh ? 1 : -1);
        Cell3? inside = Grid.Inside(across);
        int beyond = inside is { } next ? MaterialOf(next) : -1;
        if (inside == across && beyond == MaterialOf(cell))
        {
            return;
        }

        double onFace = value + medium.Step[axis] / 2 * (facing.IsHigh ? state.High[axis] : -state.Low[axis]);
        totals.Materials[MaterialOf(cell)] += Tally.Of(onFace);
        if (inside != across)
        {
            totals.Add(facing, Tally.Of(onFace, medium.Area(axis)));
        }

        if (beyond >= 0 && Formulas.IsHole(beyond))
        {
            totals.Add(Surface.Hole(beyond), Tally.Of(onFace, medium.Area(axis)));
        }
        else if (beyond > MaterialOf(cell))
        {
            totals.InterfaceArea += medium.Area(axis);
        }
    }

    private IEnumerable<Cell3> SolidCells(int j, int k) =>
        Enumerable.Range(0, Grid.Nx).Select(i => new Cell3(i, j, k)).Where(cell => !Formulas.IsHole(MaterialOf(cell)));

    private int Node(Cell3 cell) => lattice.Index(cell.I, cell.J, cell.K);

    /// <summary>The nearest cell of some materials, within so many cells' length of a point.</summary>
    private Cell3? Nearest(Point3 point, Func<int, bool> includes, double reach)
    {
        Cell3 own = Grid.Locate(point);
        return includes(MaterialOf(own)) ? own : own.Around()
            .Where(cell => Grid.Inside(cell) == cell && includes(MaterialOf(cell)))
            .Where(cell => Gap(cell) <= reach * medium.Step.Largest)
            .OrderBy(Gap)
            .Cast<Cell3?>()
            .FirstOrDefault();

        double Gap(Cell3 cell) => (Grid.BoxOf(cell).Clamp(point) - point).Length;
    }

    /// <summary>Between the centre and each face, u has the slope that the flux through that face gives it.</summary>
    private (double Value, Point3 Gradient) At(in VoxelState state, Point3 offset)
    {
        Point3 rising = Point3.Max(offset, default);
        double value = state.Value + state.High.Dot(rising) + state.Low.Dot(offset - rising) - Imposed.Dot(offset);
        Point3 shares = new(offset.X / medium.Step.X, offset.Y / medium.Step.Y, offset.Z / medium.Step.Z);
        return (value, state.Gradient + shares.Times(state.High - state.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private VoxelState StateOf(Cell3 cell)
    {
        int node = Node(cell);
        Point3 beta = medium.Beta(Grid.Index(cell));
        Point3 low = new(Slope(0, -1), Slope(1, -1), Slope(2, -1));
        return new(State.Values.High[node], low, new(Slope(0, 1), Slope(1, 1), Slope(2, 1)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Slope(int axis, int sign) => -sign * Outflow(cell, node, axis, sign) / (medium.Area(axis) * beta[axis]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Outflow(Cell3 cell, int node, int axis, int sign)
    {
        int next = node + sign * lattice.Stride(axis);
        int side = Surface.Wall(axis, sign > 0).Code;
        if (!hasLaws || !scheme.Laws.TryGetValue((Grid.Index(cell), side), out FaceLaw law))
        {
            double imposed = sign * Imposed[axis] * medium.Step[axis];
            return -scheme.Edges[axis][Math.Min(node, next)] * State.Rise(node, next, imposed);
        }

        if (law.Beyond < 0)
        {
            return law.Given + law.Conductance * State.Above(node, law.Offset - Level);
        }

        // Only a conductor has a law in a periodic cell, and its place is the origin.
        return -law.Conductance * (State.Rise(node, law.Beyond, -Imposed.Dot(Grid.Centre(cell))) + law.Offset);
    }
}
