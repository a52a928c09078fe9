using System.Runtime.CompilerServices;
using DiFem.Evaluation.Data;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Cutting.Spatial;

/// <summary>A grid with the material of each plain cell, and the cuts of the others.</summary>
internal sealed class CutGrid
{
    /// <summary>The material of a cell that is cut.</summary>
    public const ushort Mixed = ushort.MaxValue;

    // The layers of cells in one task.
    private const int Slab = 4;

    private readonly FittedGrid fitted;
    private readonly Dictionary<int, CutCell>[] cuts;

    /// <param name="fitted">The grid.</param>
    /// <param name="solids">What is in it.</param>
    /// <param name="stiffness">How well a material conducts near a point; infinite for a hole that holds u.</param>
    /// <param name="context">The solve.</param>
    public CutGrid(FittedGrid fitted, LocalSolids solids, Func<int, Point3, double> stiffness, SolveContext context)
    {
        this.fitted = fitted;
        Grid = fitted.Grid;
        Materials = context.Allocate<ushort>(Grid.CellCount);
        cuts = [.. Enumerable.Range(0, Grid.Nz).Select(_ => new Dictionary<int, CutCell>())];
        Findings = new CellFindings[(Grid.Nz + Slab - 1) / Slab];
        context.ForRanges(Grid.Nz, Slab, (first, end) =>
        {
            CellCutter cutter = new(fitted, stiffness, new Dictionary<Cell3, int>());
            Survey(new(0, 0, first), new(Grid.Nx, Grid.Ny, end), solids, cutter);
            Findings[first / Slab] = cutter.Findings;
        });

        // Two good conductors that no vertex parts would be one. The nearer vertex is given to the gap between them.
        Dictionary<Cell3, int> opened = [];
        foreach ((Cell3 vertex, int material, _) in Findings.SelectMany(found => found.Gaps))
        {
            opened.TryAdd(vertex, material);
        }

        OpenedCount = opened.Count;
        var byLayer = opened.Keys.SelectMany(CellsAt).Distinct().GroupBy(cell => cell.K).ToArray();
        context.For(byLayer.Length, layer =>
        {
            CellCutter cutter = new(fitted, stiffness, opened);
            int k = byLayer[layer].Key;
            LocalSolids near = solids.Within(fitted.Inside(new(0, 0, k), new(Grid.Nx, Grid.Ny, k + 1)));
            foreach (Cell3 cell in byLayer[layer])
            {
                Store(cell, cutter.Cut(cell, near.Within(fitted.Inside(cell, cell.Corner(7)))));
            }
        });
    }

    public BoxGrid Grid { get; }

    /// <summary>The material of each cell, or <see cref="Mixed"/>.</summary>
    public ushort[] Materials { get; }

    public CellFindings[] Findings { get; }

    /// <summary>How many vertices stand for a gap that they are not truly in.</summary>
    public int OpenedCount { get; }

    public int CutCount => cuts.Sum(layer => layer.Count);

    /// <summary>The cut cells, layer by layer.</summary>
    public IEnumerable<(Cell3 Cell, CutCell Cut)> Cuts =>
        cuts.SelectMany(layer => layer.Select(entry => (Grid.CellAt(entry.Key), entry.Value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CutCell? CutOf(Cell3 cell) =>
        Grid.Index(cell) is int index && Materials[index] == Mixed ? cuts[cell.K][index] : null;

    /// <summary>The materials and holes that any cell has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Present(int materialCount)
    {
        bool[] seen = new bool[materialCount + 1];
        foreach (ushort material in Materials.AsSpan(0, Grid.CellCount))
        {
            seen[Math.Min(material, materialCount)] = true;
        }

        foreach (CutCell cut in cuts.SelectMany(layer => layer.Values))
        {
            foreach (ushort material in cut.Materials)
            {
                seen[material] = true;
            }
        }

        return [.. Enumerable.Range(0, materialCount).Where(material => seen[material])];
    }

    /// <summary>The triangles between the pieces of cut cells, from each side that is not a hole.</summary>
    public IEnumerable<(Patch Patch, int Material, int Beyond)> Surfaces(SpatialFormulas formulas, int most)
    {
        Tetrahedron own = new();
        int stride = 1 + CutCount / most;
        foreach ((Cell3 cell, CutCell cut) in Cuts.Where((_, index) => index % stride == 0))
        {
            for (int index = 0; index < Kuhn.Tetrahedra; index++)
            {
                own.Reset(this, cell, cut, index);
                foreach (int material in own.Materials.ToArray().Distinct().Except(formulas.Holes))
                {
                    List<Shard> shards = [];
                    own.Divide(material, [], shards);
                    shards.RemoveAll(shard => shard.Area == default);
                    foreach ((Weights a, Weights b, Weights c, Point3 area, int beyond) in shards)
                    {
                        yield return (new([own.At(a), own.At(b), own.At(c)], area / area.Length), material, beyond);
                    }
                }
            }
        }
    }

    /// <summary>Writes the material of each corner of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Corners(Cell3 cell, Span<ushort> materials)
    {
        if (CutOf(cell) is { } cut)
        {
            ((ReadOnlySpan<ushort>)cut.Materials).CopyTo(materials);
            return;
        }

        materials[..8].Fill(Materials[Grid.Index(cell)]);
    }

    /// <summary>Whether two cells may see different materials on the face between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayDiffer(Cell3 cell, Cell3 beyond, int axis, bool isHigh)
    {
        ushort own = Materials[Grid.Index(cell)];
        bool isOnFace = fitted.IsFace(axis, cell[axis] + (isHigh ? 1 : 0));
        return isOnFace && (own == Mixed || own != Materials[Grid.Index(beyond)]);
    }

    /// <summary>Whether a cell, or any next to it, has a material at a corner.</summary>
    public bool HasNear(Cell3 cell, int material) => cell.Around().Select(Grid.Inside).Any(near => near is { } inside
        && (CutOf(inside) is { } cut
            ? ((ReadOnlySpan<ushort>)cut.Materials).Contains((ushort)material)
            : Materials[Grid.Index(inside)] == material));

    private IEnumerable<Cell3> CellsAt(Cell3 vertex) => Enumerable.Range(0, 8)
        .Select(corner => Grid.Inside(new Cell3(vertex.I - 1, vertex.J - 1, vertex.K - 1).Corner(corner)))
        .OfType<Cell3>();

    /// <summary>Halves a block of cells until bounds show it to be of one material, or it is one cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survey(Cell3 low, Cell3 high, LocalSolids solids, CellCutter cutter)
    {
        solids = solids.Within(fitted.Inside(low, high));
        Cell3 size = new(high.I - low.I, high.J - low.J, high.K - low.K);
        int axis = size.I >= Math.Max(size.J, size.K) ? 0 : size.J >= size.K ? 1 : 2;
        if (solids.Layers.Length == 0)
        {
            for (int line = 0; line < size.J * size.K; line++)
            {
                int first = Grid.Index(new(low.I, low.J + line % size.J, low.K + line / size.J));
                Materials.AsSpan(first, size.I).Fill((ushort)solids.Behind);
            }
        }
        else if (size[axis] == 1)
        {
            Store(low, cutter.Cut(low, solids));
        }
        else
        {
            int half = size[axis] / 2;
            Survey(low, high.Step(axis, half - size[axis]), solids, cutter);
            Survey(low.Step(axis, half), high, solids, cutter);
        }
    }

    private void Store(Cell3 cell, (CutCell? Cut, int Material) found)
    {
        int index = Grid.Index(cell);
        Materials[index] = found.Cut is null ? (ushort)found.Material : Mixed;
        if (found.Cut is null)
        {
            cuts[cell.K].Remove(index);
            return;
        }

        cuts[cell.K][index] = found.Cut;
    }
}
