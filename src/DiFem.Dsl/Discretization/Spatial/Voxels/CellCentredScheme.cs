using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Lattices;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Spatial.Voxels;

/// <summary>
/// What flows out of a cell through a face with data: Conductance × (u − u beyond − Offset) + Given. Beyond a wall or a
/// plain hole, u is zero.
/// </summary>
/// <param name="Beyond">The node across, or −1.</param>
/// <param name="Conductance">The conductance to it.</param>
/// <param name="Offset">The given value, or the jump.</param>
/// <param name="Given">The flux that does not depend on u.</param>
internal readonly record struct FaceLaw(int Beyond, double Conductance, double Offset, double Given);

/// <summary>
/// One unknown for each cell, with the two half cells at each face in series. It is the mixed method with a lumped
/// mass,
/// so its effective coefficient is a lower bound.
/// </summary>
internal sealed class CellCentredScheme
{
    private readonly VoxelMedium medium;
    private readonly SpatialFormulas formulas;
    private readonly SurfaceConditions conditions;
    private readonly BoxGrid grid;
    private readonly int[] conductors;
    private double[] loads = [];

    public CellCentredScheme(VoxelMedium medium, SpatialFormulas formulas, SurfaceConditions conditions)
    {
        this.medium = medium;
        this.formulas = formulas;
        this.conditions = conditions;
        grid = medium.Grid;
        Lattice = new(grid.Nx, grid.Ny, grid.Nz, grid.IsPeriodic);
        conductors = [.. medium.Present.Where(formulas.IsHole).Where(conditions.IsConductor)];
    }

    public Lattice Lattice { get; }

    /// <summary>For each axis, the conductance from each node to the next.</summary>
    public double[][] Edges { get; private set; } = [];

    /// <summary>The faces with data, by cell and by the code of the wall that they face.</summary>
    public ConcurrentDictionary<(int Cell, int Side), FaceLaw> Laws { get; } = [];

    public Network Assemble(SolveContext context)
    {
        int size = Lattice.Size + conductors.Length;
        Edges = [.. Enumerable.Range(0, 3).Select(_ => context.Allocate<double>(Lattice.Size))];
        Array.ForEach(Edges, Array.Clear);
        bool hasSources = medium.Present.Any(formulas.HasSource);
        loads = formulas.Unforced ? [] : new double[size];
        var parts = new NetworkPart[grid.Nz];
        var planes = new BandRows[grid.Nz + 1];
        var toConductors = new BandWriter[grid.Nz];
        context.For(grid.Nz, k =>
        {
            BandWriter own = new();
            AssembleLayer(k, parts[k] = new(), own, toConductors[k] = new());
            planes[k] = own.Flush();
            if (hasSources)
            {
                AddSources(k);
            }
        });

        BandWriter homeless = new();
        Array.ForEach(toConductors, homeless.Append);
        planes[^1] = homeless.Flush();
        foreach ((int index, int hole) in formulas.Unforced ? [] : conductors.Index())
        {
            loads[Lattice.Size + index] = conditions.FluxOf(hole);
            parts[0].AddOutflow(Surface.Hole(hole), -loads[Lattice.Size + index]);
        }

        double[][] centres = [.. grid.Lines.Select(lines => lines.Zip(lines.Skip(1), (a, b) => (a + b) / 2).ToArray())];
        int cells = Math.Max(grid.Nx, Math.Max(grid.Ny, grid.Nz));
        return new(Lattice, centres, Edges, BandRows.Join(planes), size, loads, parts)
        {
            FirstConductor = Lattice.Size,
            HasHoles = medium.Present.Any(formulas.IsHole),
            Imbalance = 1.0 / cells / cells,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AssembleLayer(int k, NetworkPart part, BandWriter own, BandWriter homeless)
    {
        bool hasContacts = formulas.Problem.InterfaceRoles.Count > 0;
        bool[] isPlain = [.. Enumerable.Range(0, formulas.MaterialCount).Select(IsPlain)];
        for (int j = 0; j < grid.Ny; j++)
        {
            (int cell, int node) = (grid.Index(new(0, j, k)), Lattice.Index(0, j, k));
            for (int i = 0; i < grid.Nx; i++, cell++, node++)
            {
                int material = medium.Materials[cell];
                Point3 beta = medium.Beta(cell);
                if (beta.X == 0)
                {
                    continue;
                }

                if (i == 0 || medium.IsVarying || material != medium.Materials[cell - 1])
                {
                    part.See((beta.X + beta.Y + beta.Z) / 3);
                }

                for (int side = 0; side < Surface.WallCount; side++)
                {
                    Surface facing = new(side);
                    int next = Neighbour(new(i, j, k), cell, facing);
                    int beyond = next < 0 ? -1 : medium.Materials[next];
                    if (next < 0 || !isPlain[beyond] || (hasContacts && beyond != material))
                    {
                        AddFace(new(i, j, k), facing, next, part, (own, homeless));
                    }
                    else if (facing.IsHigh)
                    {
                        Edges[facing.Axis][node] = Series(facing.Axis, beta, medium.Beta(next), 0);
                    }
                }
            }
        }

        // An insulating hole needs no more than its β of zero.
        bool IsPlain(int material) => !formulas.IsHole(material) || conditions.IsInsulated(Surface.Hole(material), 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Neighbour(Cell3 place, int cell, Surface facing)
    {
        int axis = facing.Axis;
        int stride = axis == 0 ? 1 : axis == 1 ? grid.Nx : grid.Nx * grid.Ny;
        int last = (axis == 0 ? grid.Nx : axis == 1 ? grid.Ny : grid.Nz) - 1;
        if (place[axis] != (facing.IsHigh ? last : 0))
        {
            return facing.IsHigh ? cell + stride : cell - stride;
        }

        return !grid.IsPeriodic ? -1 : facing.IsHigh ? cell - last * stride : cell + last * stride;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Series(int axis, Point3 first, Point3 second, double resistance)
    {
        double half = medium.Step[axis] / 2;
        return medium.Area(axis) / (half / first[axis] + half / second[axis] + resistance);
    }

    private void AddFace(Cell3 place, Surface facing, int next, NetworkPart part, (BandWriter, BandWriter) writers)
    {
        int beyond = next < 0 ? -1 : medium.Materials[next];
        if (beyond >= 0 && !formulas.IsHole(beyond))
        {
            AddContact(place, facing, next);
            return;
        }

        int cell = grid.Index(place);
        int material = medium.Materials[cell];
        int node = Lattice.Index(place.I, place.J, place.K);
        Surface surface = beyond < 0 ? facing : Surface.Hole(beyond);
        if (conditions.IsInsulated(surface, material))
        {
            return;
        }

        double area = medium.Area(facing.Axis);
        double toFace = 2 * area * medium.Beta(cell)[facing.Axis] / medium.Step[facing.Axis];
        ConditionKind kind = conditions.Kind(surface, material);
        if (kind == ConditionKind.Floating)
        {
            bool crossesSeam = grid.IsPeriodic && grid.Inside(Across(place, facing)) != Across(place, facing);
            formulas.RequireWholeConductor(beyond, crossesSeam);
            int conductor = Lattice.Size + Array.IndexOf(conductors, beyond);
            (BandWriter own, BandWriter homeless) = writers;
            own.Add(own.RowOf(node, node), conductor, toFace);
            homeless.Add(homeless.RowOf(conductor, -1), node, toFace);
            Laws[(cell, facing.Code)] = new(conductor, toFace, 0, 0);
            return;
        }

        (double data, double transfer) = conditions.At(surface, material, Middle(place, facing), facing.Normal);
        if (kind == ConditionKind.Neumann)
        {
            loads[node] += data * area;
            part.AddOutflow(surface, -data * area);
            Laws[(cell, facing.Code)] = new(-1, 0, 0, -data * area);
            return;
        }

        double conductance = kind == ConditionKind.Robin ? 1 / (1 / toFace + 1 / (transfer * area)) : toFace;
        part.Ties.Add(new(node, conductance, data, surface));
        Laws[(cell, facing.Code)] = new(-1, conductance, data, 0);
    }

    private static Cell3 Across(Cell3 place, Surface facing) => place.Step(facing.Axis, facing.IsHigh ? 1 : -1);

    private Point3 Middle(Cell3 place, Surface facing) =>
        grid.Centre(place) + medium.Step[facing.Axis] / 2 * facing.Normal;

    /// <summary>Each of the two cells adds its own side.</summary>
    private void AddContact(Cell3 place, Surface facing, int next)
    {
        int cell = grid.Index(place);
        int axis = facing.Axis;
        int node = Lattice.Index(place.I, place.J, place.K);
        Jumps jumps = formulas.Between(medium.Materials[cell], medium.Materials[next]) is { } contact
            ? formulas.Interface(contact, medium.Materials[cell], Middle(place, facing), facing.Normal)
            : default;
        double conductance = Series(axis, medium.Beta(cell), medium.Beta(next), jumps.Resistance);
        Edges[axis][node] = facing.IsHigh ? conductance : Edges[axis][node];
        if (jumps.Value != 0 || jumps.Flux != 0)
        {
            // The flux jump is a sink on the face, which the far half cell feeds as if u there were lower.
            double offset = jumps.TraceOffset - jumps.Flux * medium.Step[axis] / 2 / medium.Beta(next)[axis];
            loads[node] += conductance * offset;
            int across = node + (facing.IsHigh ? 1 : -1) * Lattice.Stride(axis);
            Laws[(cell, facing.Code)] = new(across, conductance, offset, 0);
        }
    }

    private void AddSources(int k)
    {
        var centres = new Point3[grid.Nx];
        double[] sources = new double[grid.Nx];
        double volume = medium.Area(0) * medium.Step.X;
        for (int j = 0; j < grid.Ny; j++)
        {
            ReadOnlySpan<ushort> row = medium.Materials.AsSpan(grid.Index(new(0, j, k)), grid.Nx);
            for (int start = 0, count; start < row.Length; start += count)
            {
                count = row[start..].IndexOfAnyExcept(row[start]) is >= 0 and int change ? change : row.Length - start;
                for (int i = 0; i < count; i++)
                {
                    centres[i] = grid.Centre(new(start + i, j, k));
                }

                formulas.Source(row[start], centres.AsSpan(0, count), sources);
                Dense.AddScaled(volume, sources.AsSpan(0, count), loads.AsSpan(Lattice.Index(start, j, k)));
            }
        }
    }
}
