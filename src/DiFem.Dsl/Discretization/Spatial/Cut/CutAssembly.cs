using System.Runtime.CompilerServices;
using DiFem.Cutting.Spatial;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.LinearAlgebra.Lattices;
using DiFem.Meshes;

namespace DiFem.Discretization.Spatial.Cut;

/// <summary>
/// Makes the network of a cut grid. A task owns some planes of vertices, and works out the layers of cells on both
/// sides of them, so no two write to one place and the sums do not depend on the threads.
/// </summary>
internal sealed class CutAssembly
{
    // One layer in so many is worked out twice.
    private const int PlanesPerTask = 16;

    // Chords and quadrature unbalance the data by about this many times the square of a cell's share of the box.
    private const double Imbalance = 10;

    private readonly CutSpace space;
    private readonly Lattice lattice;
    private readonly BoxGrid grid;
    private readonly double[][] edges;
    private readonly double[] loads;
    private readonly BandRows[] planes;

    private CutAssembly(CutSpace space, SolveContext context)
    {
        this.space = space;
        lattice = space.Nodes.Lattice;
        grid = space.Grid;
        edges = [.. Enumerable.Range(0, 3).Select(_ => context.Rent<double>(lattice.Size))];
        loads = space.Formulas.Unforced ? [] : new double[space.Nodes.Count];
        planes = new BandRows[lattice.Nz + 1];
    }

    public static Network Assemble(CutSpace space, SolveContext context)
    {
        CutAssembly assembly = new(space, context);
        (Lattice lattice, CutNodes nodes) = (space.Nodes.Lattice, space.Nodes);
        var tasks = new Worker[(lattice.Nz + PlanesPerTask - 1) / PlanesPerTask];
        context.ForRanges(lattice.Nz, PlanesPerTask, (first, end) =>
            (tasks[first / PlanesPerTask] = new(assembly)).Run(first, end, context.Cancellation));

        BandWriter homeless = new();
        Array.ForEach(tasks, task => homeless.Append(task.Homeless));
        BandRows conductors = assembly.planes[^1] = homeless.Flush();
        foreach (int node in space.Formulas.Unforced ? [] : conductors.Nodes)
        {
            int hole = nodes.Conductors[node - nodes.FirstConductor];
            assembly.loads[node] = space.Conditions.FluxOf(hole);
            tasks[0].Part.AddOutflow(Surface.Hole(hole), -assembly.loads[node]);
        }

        int cells = Math.Max(space.Grid.Nx, Math.Max(space.Grid.Ny, space.Grid.Nz));
        NetworkPart[] parts = Array.ConvertAll(tasks, task => task.Part);
        var band = BandRows.Join(assembly.planes);
        return new(lattice, space.Grid.Lines, assembly.edges, band, nodes.Count, assembly.loads, parts)
        {
            FirstConductor = nodes.FirstConductor,
            HasHoles = space.Formulas.Holes.Any(),
            Imbalance = Imbalance / cells / cells,
        };
    }

    /// <summary>The work on one run of planes.</summary>
    private sealed class Worker(CutAssembly whole)
    {
        private readonly CutSpace space = whole.space;
        private readonly CellPieces pieces = new(whole.space);
        private readonly CellMatrix matrix = new(whole.space.Formulas);
        private readonly PlainCells plain = new(whole.space);

        // The rows of the planes below and above the layer in hand, and whether each is this task's.
        private readonly BandWriter[] writers = [new(), new()];
        private readonly bool[] owns = new bool[2];

        public NetworkPart Part { get; } = new();

        /// <summary>The rows of the conductors.</summary>
        public BandWriter Homeless { get; } = new();

        public void Run(int first, int end, CancellationToken cancellation)
        {
            for (int layer = first - 1; layer < end; layer++)
            {
                cancellation.ThrowIfCancellationRequested();
                (owns[0], owns[1]) = (layer >= first, layer + 1 < end);
                if (whole.grid.Inside(new(0, 0, layer)) is { K: int k })
                {
                    AddLayer(k);
                }

                if (owns[0])
                {
                    whole.planes[layer] = writers[0].Flush();
                }

                Array.Reverse(writers);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddLayer(int k)
        {
            // A layer's totals are counted by the task that owns the plane below it.
            NetworkPart? totals = owns[0] ? Part : null;
            Sink sink = new(whole, owns[0], owns[1]);
            BoxGrid grid = whole.grid;
            for (int j = 0; j < grid.Ny; j++)
            {
                ReadOnlySpan<ushort> row = space.Cut.Materials.AsSpan(grid.Index(new(0, j, k)), grid.Nx);
                for (int i = 0, run; i < row.Length; i += Math.Max(run, 1))
                {
                    run = 0;
                    if (row[i] != CutGrid.Mixed && space.Formulas.IsHole(row[i]))
                    {
                        continue;
                    }

                    int most = row[i] == CutGrid.Mixed ? 0 : row.Length - i;
                    while (run < most && row[i + run] == row[i] && plain.IsPlain(new(i + run, j, k), row[i]))
                    {
                        run++;
                    }

                    if (run > 0)
                    {
                        plain.Add(new(i, j, k), run, row[i], ref sink, totals);
                        continue;
                    }

                    AddCell(new(i, j, k), sink, totals);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AddCell(Cell3 cell, Sink sink, NetworkPart? totals)
        {
            pieces.Read(cell);
            pieces.AddData();
            matrix.Build(pieces, totals);
            ReadOnlySpan<LocalNode> nodes = matrix.Nodes;
            Span<int> rows = stackalloc int[nodes.Length];
            rows.Fill(-1);
            for (int a = 0; a < nodes.Length; a++)
            {
                LocalNode own = nodes[a];
                if (own.Node < 0)
                {
                    totals?.AddOutflow(new(~own.Node), matrix.Loads[a]);
                }
                else if (own.Corner >= 0 && owns[own.Corner >> 2] && matrix.Loads[a] != 0)
                {
                    whole.loads[own.Node] += matrix.Loads[a];
                }

                ReadOnlySpan<double> conductances = matrix.Row(a);
                for (int b = 0; b < conductances.Length; b++)
                {
                    if (conductances[b] == 0)
                    {
                        continue;
                    }

                    if (IsStencilEdge(own, nodes[b]))
                    {
                        int axis = int.TrailingZeroCount(own.Corner ^ nodes[b].Corner);
                        sink.AddEdge(cell, own.Corner & nodes[b].Corner, axis, conductances[b]);
                        continue;
                    }

                    AddEntry(cell, own, nodes[b], conductances[b], ref rows[a]);
                    AddEntry(cell, nodes[b], own, conductances[b], ref rows[b]);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private bool IsStencilEdge(in LocalNode first, in LocalNode second) =>
            (uint)first.Node < whole.lattice.Size && (uint)second.Node < whole.lattice.Size
            && int.IsPow2(first.Corner ^ second.Corner);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void AddEntry(Cell3 cell, in LocalNode from, in LocalNode to, double conductance, ref int row)
        {
            if (from.Corner < 0 || !owns[from.Corner >> 2])
            {
                return;
            }

            if (to.Node < 0)
            {
                Part.Ties.Add(new(from.Node, conductance, to.Value, new(~to.Node)));
                return;
            }

            BandWriter writer = writers[from.Corner >> 2];
            row = row < 0 ? writer.RowOf(from.Node, space.Nodes.Home(cell, from.Corner)) : row;
            writer.Add(row, to.Node, conductance);
            if (to.Corner < 0)
            {
                AddToConductor(cell.Corner(from.Corner), from.Node, to.Node, conductance);
            }
        }

        private void AddToConductor(Cell3 vertex, int node, int conductor, double conductance)
        {
            bool reachesSeam = whole.grid.IsPeriodic && whole.grid.Inside(vertex) != vertex;
            int hole = space.Nodes.Conductors[conductor - space.Nodes.FirstConductor];
            space.Formulas.RequireWholeConductor(hole, reachesSeam);
            Homeless.Add(Homeless.RowOf(conductor, -1), node, conductance);
        }
    }

    /// <summary>Takes what falls in the planes that a task owns.</summary>
    private readonly struct Sink(CutAssembly whole, bool ownsBelow, bool ownsAbove) : PlainCells.ISink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddEdge(Cell3 cell, int corner, int axis, double conductance)
        {
            if (corner < 4 ? ownsBelow : ownsAbove)
            {
                whole.edges[axis][whole.space.Nodes.Home(cell, corner)] += conductance;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddLoad(Cell3 cell, int corner, double load)
        {
            if (load != 0 && (corner < 4 ? ownsBelow : ownsAbove))
            {
                whole.loads[whole.space.Nodes.Home(cell, corner)] += load;
            }
        }
    }
}
