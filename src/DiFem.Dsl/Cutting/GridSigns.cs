using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>Classes a grid by quadtree: a block on which the bounds of φ keep one sign is filled without looking inside.</summary>
internal sealed class GridSigns(Grid grid, Formulas formulas, VertexSigns result, SolveContext context)
{
    private const int Tile = 64, Leaf = 4;

    private readonly double rounding = grid.Rounding;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill()
    {
        int across = (grid.Nx + Tile - 1) / Tile, up = (grid.Ny + Tile - 1) / Tile;
        context.For(across * up, tile => Fill(tile % across * Tile, tile / across * Tile, Tile));

        // Only now are the vertices that belong to neighbouring blocks known.
        context.ForRanges(grid.Ny, 32, (start, end) =>
        {
            for (int t = Next(2 * start * grid.Nx, 2 * end * grid.Nx); t >= 0; t = Next(t + 2, 2 * end * grid.Nx))
            {
                (int j, int i) = Math.DivRem(t / 2, grid.Nx);
                int v = grid.VertexAt(i, j), above = v + grid.Nx + 1;
                int sum = result.Signs[v] + result.Signs[v + 1] + result.Signs[above] + result.Signs[above + 1];
                if (Math.Abs(sum) == 4 && 4 * SignOver(i, i + 1, j, j + 1) == sum)
                {
                    result.Kinds[t] = result.Kinds[t + 1] = sum < 0 ? ElementKind.Minus : ElementKind.Plus;
                }
            }
        });

        for (int t = Next(0, grid.TriangleCount); t >= 0; t = Next(t + 1, grid.TriangleCount))
        {
            result.Suspects.Add(t);
        }
    }

    private int Next(int from, int end)
    {
        int found = System.Runtime.InteropServices.MemoryMarshal.AsBytes(result.Kinds.AsSpan(from, end - from)).IndexOf((byte)ElementKind.Cut);
        return found < 0 ? -1 : from + found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SignOver(int i0, int i1, int j0, int j1) =>
        formulas.LevelSet.SignOver(VertexSigns.Padded(new(grid.Xs[i0], grid.Xs[i1], grid.Ys[j0], grid.Ys[j1]), rounding));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int i0, int j0, int size)
    {
        if (i0 >= grid.Nx || j0 >= grid.Ny)
        {
            return;
        }

        int i1 = Math.Min(i0 + size, grid.Nx), j1 = Math.Min(j0 + size, grid.Ny);
        int sign = SignOver(i0, i1, j0, j1);
        if (sign == 0 && size > Leaf)
        {
            for (int k = 0; k < 4; k++)
            {
                Fill(i0 + k % 2 * size / 2, j0 + k / 2 * size / 2, size / 2);
            }

            return;
        }

        for (int j = j0; j < j1; j++)
        {
            result.Kinds.AsSpan(2 * (i0 + j * grid.Nx), 2 * (i1 - i0)).Fill(sign == 0 ? ElementKind.Cut : sign < 0 ? ElementKind.Minus : ElementKind.Plus);
        }

        // A block owns its vertices but for the right and top ones, unless the grid ends there.
        int columns = i1 - i0 + (i1 == grid.Nx ? 1 : 0), rows = j1 - j0 + (j1 == grid.Ny ? 1 : 0);
        if (sign == 0)
        {
            Evaluate(i0, j0, columns, rows);
            return;
        }

        for (int j = j0; j < j0 + rows; j++)
        {
            result.Signs.AsSpan(grid.VertexAt(i0, j), columns).Fill((sbyte)sign);
        }

        if (!formulas.LevelSet.IsData)
        {
            RequireFinite(i0, i1, j0, j1);
        }
    }

    private void Evaluate(int i0, int j0, int columns, int rows)
    {
        Span<Point> points = stackalloc Point[columns * rows];
        Span<double> values = stackalloc double[columns * rows];
        for (int j = 0, k = 0; j < rows; j++)
        {
            for (int i = 0; i < columns; i++)
            {
                points[k++] = new(grid.Xs[i0 + i], grid.Ys[j0 + j]);
            }
        }

        formulas.LevelSet.At(points, formulas.Cell, values);
        for (int j = 0, k = 0; j < rows; j++)
        {
            for (int i = 0; i < columns; i++, k++)
            {
                result.Signs[grid.VertexAt(i0 + i, j0 + j)] = VertexSigns.Classify(formulas, points[k], values[k]);
            }
        }
    }

    /// <summary>Bounds say nothing of NaN, so a skipped block is still sampled, at its corners and about every eighth vertex.</summary>
    private void RequireFinite(int i0, int i1, int j0, int j1)
    {
        int across = (i1 - i0 + 7) / 8, up = (j1 - j0 + 7) / 8;
        Span<Point> points = stackalloc Point[(across + 1) * (up + 1)];
        for (int j = 0, k = 0; j <= up; j++)
        {
            for (int i = 0; i <= across; i++)
            {
                points[k++] = new(grid.Xs[Math.Min(i0 + 8 * i, i1)], grid.Ys[Math.Min(j0 + 8 * j, j1)]);
            }
        }

        formulas.LevelSet.At(points, formulas.Cell, stackalloc double[points.Length]);
    }
}
