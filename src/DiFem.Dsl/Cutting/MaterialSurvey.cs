using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Geometry;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>Gives each triangle its material from bounds alone, but those that a curve may touch: suspects.</summary>
internal sealed class MaterialSurvey
{
    /// <summary>The material of a suspect.</summary>
    public const ushort Suspect = CutMesh.InBand;

    // The cells along a side of the blocks that threads share out.
    private const int Tile = 64;

    // Bounds say nothing of NaN, so a block that they clear is still sampled, this many cells apart.
    private const int SampleSpacing = 8;

    private readonly Triangulation mesh;
    private readonly RegionMap regions;
    private readonly double cell;
    private readonly double rounding;
    private readonly ushort[] materials;

    private MaterialSurvey(Triangulation mesh, Formulas formulas)
    {
        this.mesh = mesh;
        regions = formulas.Regions;
        cell = formulas.Cell;
        rounding = mesh.Rounding;
        materials = HugePages.Allocate<ushort>(mesh.TriangleCount);
    }

    /// <summary>The material of each triangle, or <see cref="Suspect"/>.</summary>
    public static ushort[] Run(Triangulation mesh, Formulas formulas, SolveContext context)
    {
        var survey = new MaterialSurvey(mesh, formulas);
        if (mesh is Grid grid && !formulas.Regions.IsOpaque)
        {
            int across = (grid.Nx + Tile - 1) / Tile;
            int up = (grid.Ny + Tile - 1) / Tile;
            context.For(across * up, tile => survey.FillBlock(grid, tile % across * Tile, tile / across * Tile, Tile));
        }
        else
        {
            survey.FillOneByOne(context);
        }

        return survey.materials;
    }

    /// <summary>A box grown a little, so that a curve within rounding or snapping distance makes it suspect.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Box Padded(Box box, double rounding) =>
        box.Widened(25 * Chord.Snap * Math.Max(box.Width, box.Height) + 8 * rounding);

    private static ushort Stored(int material) => material == RegionMap.Several ? Suspect : (ushort)material;

    /// <summary>By quadtree: a block that has one material is filled without looking inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBlock(Grid grid, int left, int bottom, int size)
    {
        if (left >= grid.Nx || bottom >= grid.Ny)
        {
            return;
        }

        int right = Math.Min(left + size, grid.Nx);
        int top = Math.Min(bottom + size, grid.Ny);
        Box box = new(grid.Xs[left], grid.Xs[right], grid.Ys[bottom], grid.Ys[top]);
        int material = regions.MaterialOver(Padded(box, rounding));
        if (material == RegionMap.Several && size > 1)
        {
            for (int k = 0; k < 4; k++)
            {
                FillBlock(grid, left + k % 2 * size / 2, bottom + k / 2 * size / 2, size / 2);
            }

            return;
        }

        for (int j = bottom; j < top; j++)
        {
            materials.AsSpan(2 * (left + j * grid.Nx), 2 * (right - left)).Fill(Stored(material));
        }

        if (material != RegionMap.Several && size > 1)
        {
            RequireFinite(grid, left..right, bottom..top);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RequireFinite(Grid grid, Range columns, Range rows)
    {
        if (regions.Formulas.Length == 0)
        {
            return;
        }

        (int left, int right) = (columns.Start.Value, columns.End.Value);
        (int bottom, int top) = (rows.Start.Value, rows.End.Value);
        int across = (right - left + SampleSpacing - 1) / SampleSpacing + 1;
        int up = (top - bottom + SampleSpacing - 1) / SampleSpacing + 1;
        Span<Point> points = stackalloc Point[across * up];
        for (int j = 0; j < up; j++)
        {
            double y = grid.Ys[Math.Min(bottom + SampleSpacing * j, top)];
            for (int i = 0; i < across; i++)
            {
                points[i + j * across] = new(grid.Xs[Math.Min(left + SampleSpacing * i, right)], y);
            }
        }

        Span<double> values = stackalloc double[points.Length];
        foreach (int layer in regions.Formulas)
        {
            regions.LevelSet(layer).At(points, cell, values);
        }
    }

    private void FillOneByOne(SolveContext context)
    {
        Dictionary<int, sbyte[]> opaqueSigns = [];
        foreach (int layer in regions.Formulas)
        {
            LevelSet levelSet = regions.LevelSet(layer);
            double[] values = AtVertices(levelSet, context);
            if (levelSet.IsOpaque)
            {
                opaqueSigns[layer] = GuessSigns(levelSet, values, context);
            }

            context.Return(values);
        }

        context.ForRanges(mesh.TriangleCount, 2048, (start, end) =>
        {
            int triangle = start;
            Func<int, int> opaqueSign = layer => opaqueSigns[layer][triangle];
            for (; triangle < end; triangle++)
            {
                Box box = Padded(mesh.Shape(triangle).Bounds, rounding);
                materials[triangle] = Stored(regions.MaterialOver(box, opaqueSign));
            }
        });
    }

    private double[] AtVertices(LevelSet levelSet, SolveContext context)
    {
        double[] values = context.RentUninitialized<double>(mesh.VertexCount);
        context.ForRanges(mesh.VertexCount, 512, (start, end) =>
        {
            Span<Point> points = stackalloc Point[end - start];
            for (int v = start; v < end; v++)
            {
                points[v - start] = mesh.Vertex(v);
            }

            levelSet.At(points, cell, values.AsSpan(start..end));
        });
        return values;
    }

    /// <summary>Without bounds, φ is taken to dip between vertices by no more than it changes along an edge.</summary>
    private sbyte[] GuessSigns(LevelSet levelSet, double[] values, SolveContext context)
    {
        double[] rises = context.Rent<double>(mesh.VertexCount);
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            Triple vertices = mesh.Vertices(t);
            (double least, double most) = Range(values, vertices);
            for (int k = 0; k < 3; k++)
            {
                rises[vertices[k]] = Math.Max(rises[vertices[k]], most - least);
            }
        }

        sbyte[] signs = context.Rent<sbyte>(mesh.TriangleCount);
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            Triple vertices = mesh.Vertices(t);
            (double least, double most) = Range(values, vertices);
            double dip = Range(rises, vertices).Most;
            if (least >= dip)
            {
                signs[t] = (sbyte)levelSet.Sign(mesh.Vertex(vertices.A), least, cell);
            }
            else if (most < 0 && -most >= dip)
            {
                signs[t] = -1;
            }
        }

        context.Return(rises);
        return signs;
    }

    private static (double Least, double Most) Range(double[] values, Triple v) => (
        Math.Min(values[v.A], Math.Min(values[v.B], values[v.C])),
        Math.Max(values[v.A], Math.Max(values[v.B], values[v.C])));
}
