using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Cutting;

/// <summary>
/// Splits a convex piece into triangles with one facet on each side. A mixed triangle has no mode of zero energy but
/// the constant, which is not so of any other polygon. An instance is a reusable buffer for one thread.
/// </summary>
internal sealed class PolygonSplitter
{
    private Point[] corners = [];
    private double[,] costs = new double[0, 0];
    private int[,] apexes = new int[0, 0];

    public delegate bool Choice(in StoredPiece piece, ReadOnlySpan<Facet> facets);

    /// <summary>The same mesh, with the chosen pieces split into mixed triangles.</summary>
    public static CutMesh Split(CutMesh cut, Choice isChosen, Formulas formulas, SolveContext context)
    {
        PieceTable table = PieceTable.Build(cut.Band.Length, cut.Mesh.TriangleCount, context, (start, end, writer) =>
        {
            PolygonSplitter splitter = new();
            foreach (int triangle in cut.Band.AsSpan(start..end))
            {
                TriangleParts parts = cut.Table[triangle];
                for (int p = 0; p < parts.Pieces.Length; p++)
                {
                    if (isChosen(parts.Pieces[p], parts.FacetsOf(p)))
                    {
                        splitter.Split(parts.FacetsOf(p), cut.Mesh.Shape(triangle), parts.Pieces[p].Material, writer);
                    }
                    else
                    {
                        writer.Copy(parts, p);
                    }
                }

                writer.EndTriangle(triangle);
            }
        });
        FacetLinker.Link(cut.Mesh, table, cut.Materials, formulas, context);
        return cut with { Table = table };
    }

    /// <summary>Writes the triangles whose largest angle is least, which avoids flat ones on corners in line.</summary>
    public void Split(ReadOnlySpan<Facet> facets, in Triangle shape, int material, PieceWriter writer)
    {
        int count = facets.Length;
        if (corners.Length < count)
        {
            corners = new Point[2 * count];
            costs = new double[2 * count, 2 * count];
            apexes = new int[2 * count, 2 * count];
        }

        for (int k = 0; k < count; k++)
        {
            corners[k] = shape.Offset(facets[k].From - facets[0].From);
            costs[k, (k + 1) % count] = double.NegativeInfinity;
        }

        for (int width = 2; width < count; width++)
        {
            for (int first = 0; first + width < count; first++)
            {
                ChooseApex(first, first + width);
            }
        }

        Write(facets, 0, count - 1, material, writer);
    }

    /// <summary>Minus the cotangent of a triangle's largest angle; infinite if it is flat.</summary>
    private static double Bluntness(Point a, Point b, Point c)
    {
        double doubleArea = (b - a).Cross(c - a);
        double widest = Math.Min((b - a).Dot(c - a), Math.Min((a - b).Dot(c - b), (a - c).Dot(b - c)));
        return doubleArea > 0 ? -widest / doubleArea : double.PositiveInfinity;
    }

    private static Facet Side(ReadOnlySpan<Facet> facets, int from, int to) =>
        to == (from + 1) % facets.Length ? facets[from] : new(facets[from].From, facets[to].From, Facet.Inner);

    /// <summary>The best split of the polygon from one corner to another, given those of all shorter runs.</summary>
    private void ChooseApex(int first, int last)
    {
        costs[first, last] = double.PositiveInfinity;
        apexes[first, last] = first + 1;
        for (int apex = first + 1; apex < last; apex++)
        {
            double own = Bluntness(corners[first], corners[apex], corners[last]);
            double cost = Math.Max(own, Math.Max(costs[first, apex], costs[apex, last]));
            if (cost < costs[first, last])
            {
                costs[first, last] = cost;
                apexes[first, last] = apex;
            }
        }
    }

    private void Write(ReadOnlySpan<Facet> facets, int first, int last, int material, PieceWriter writer)
    {
        if (last - first < 2)
        {
            return;
        }

        int apex = apexes[first, last];
        writer.AddPiece(material, PieceShape.Fragment, PieceRole.Mixed);
        writer.AddFacet(Side(facets, first, apex));
        writer.AddFacet(Side(facets, apex, last));
        writer.AddFacet(Side(facets, last, first));
        Write(facets, first, apex, material, writer);
        Write(facets, apex, last, material, writer);
    }
}
