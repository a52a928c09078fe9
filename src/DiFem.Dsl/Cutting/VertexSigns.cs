using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>The sign of φ at each vertex, taken once, and the triangles that the interface may touch.</summary>
/// <param name="Signs">−1, 0 or 1 for each vertex.</param>
/// <param name="Kinds">For each triangle that is not a suspect, its side.</param>
/// <param name="Suspects">The triangles that φ may vanish in, rising.</param>
internal sealed record VertexSigns(sbyte[] Signs, ElementKind[] Kinds, RentedList<int> Suspects)
{
    public static VertexSigns Find(Triangulation mesh, Formulas formulas, SolveContext context)
    {
        var result = new VertexSigns(
            HugePages.Allocate<sbyte>(mesh.VertexCount), HugePages.Allocate<ElementKind>(mesh.TriangleCount), new(context));
        if (mesh is Grid grid && !formulas.LevelSet.IsOpaque)
        {
            new GridSigns(grid, formulas, result, context).Fill();
        }
        else
        {
            result.FillVertexByVertex(mesh, formulas, context);
        }

        return result;
    }

    /// <summary>The class of a value of φ. Where φ vanishes over a whole region, that region is Plus.</summary>
    public static sbyte Classify(Formulas formulas, Point point, double value)
    {
        Point step = 1e-3 * formulas.Cell * new Point(0.83, 0.55);
        return (sbyte)(value != 0 ? Math.Sign(value)
            : formulas.LevelSet.At(point + step) == 0 && formulas.LevelSet.At(point - step) == 0 ? 1 : 0);
    }

    /// <summary>A box grown a little, so that a vertex within rounding or snapping distance of the interface makes it suspect.</summary>
    public static Box Padded(Box box, double rounding)
    {
        double pad = 1e-7 * Math.Max(box.Width, box.Height) + 8 * rounding;
        return new(box.XMin - pad, box.XMax + pad, box.YMin - pad, box.YMax + pad);
    }

    private void FillVertexByVertex(Triangulation mesh, Formulas formulas, SolveContext context)
    {
        double[] values = context.RentUninitialized<double>(mesh.VertexCount);
        context.ForRanges(mesh.VertexCount, 512, (start, end) =>
        {
            Span<Point> points = stackalloc Point[end - start];
            for (int v = start; v < end; v++)
            {
                points[v - start] = mesh.Vertex(v);
            }

            formulas.LevelSet.At(points, formulas.Cell, values.AsSpan(start, end - start));
            for (int v = start; v < end; v++)
            {
                Signs[v] = Classify(formulas, points[v - start], values[v]);
            }
        });

        double[]? rises = formulas.LevelSet.IsOpaque ? Rises(mesh, values, context) : null;
        double rounding = mesh.Rounding;
        context.ForRanges(mesh.TriangleCount, 2048, (start, end) =>
        {
            for (int t = start; t < end; t++)
            {
                (int a, int b, int c) = mesh.Vertices(t);
                bool clear = Math.Abs(Signs[a] + Signs[b] + Signs[c]) == 3 && (rises is null
                    ? formulas.LevelSet.SignOver(Padded(mesh.Shape(t).Bounds, rounding)) == Signs[a]
                    : Math.Min(Math.Abs(values[a]), Math.Min(Math.Abs(values[b]), Math.Abs(values[c])))
                        >= Math.Max(rises[a], Math.Max(rises[b], rises[c])));
                Kinds[t] = !clear ? ElementKind.Cut : Signs[a] < 0 ? ElementKind.Minus : ElementKind.Plus;
            }
        });

        for (int t = 0; t < Kinds.Length; t++)
        {
            if (Kinds[t] == ElementKind.Cut)
            {
                Suspects.Add(t);
            }
        }

        context.Return(values);
    }

    /// <summary>The most that φ changes along an edge at each vertex: for want of bounds, how far it may dip between vertices.</summary>
    private static double[] Rises(Triangulation mesh, double[] values, SolveContext context)
    {
        double[] rises = context.Rent<double>(mesh.VertexCount);
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            (int a, int b, int c) = mesh.Vertices(t);
            double rise = Math.Max(values[a], Math.Max(values[b], values[c])) - Math.Min(values[a], Math.Min(values[b], values[c]));
            (rises[a], rises[b], rises[c]) = (Math.Max(rises[a], rise), Math.Max(rises[b], rise), Math.Max(rises[c], rise));
        }

        return rises;
    }
}
