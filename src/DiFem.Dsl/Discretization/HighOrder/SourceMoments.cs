using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.LinearAlgebra;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Discretization.HighOrder;

/// <summary>The integrals of the source against the test functions: Lagrange if primal, monomials if mixed.</summary>
[SkipLocalsInit]
internal sealed class SourceMoments
{
    private const int Room = AreaRule.TrianglePoints;

    private readonly Formulas formulas;
    private readonly int order;
    private readonly bool mixed;
    private readonly double[] table;

    public SourceMoments(Formulas formulas, int order, bool mixed)
    {
        this.formulas = formulas;
        this.order = order;
        this.mixed = mixed;
        Count = mixed ? Monomials.Count(order - 1) : Lagrange.OnTriangle(order);
        var rule = AreaRule.OnTriangle(Triangle.Unit, order + 1, stackalloc Point[Room], stackalloc double[Room]);
        table = new double[rule.Count * (Count + 2)];
        Span<double> values = stackalloc double[Count];
        for (int q = 0; q < rule.Count; q++)
        {
            Span<double> row = table.AsSpan(q * (Count + 2), Count + 2);
            (row[0], row[1]) = rule.Points[q];
            Test(Triangle.Unit, Frame.Of(Triangle.Unit), rule.Points[q], values);
            Dense.AddScaled(2 * rule.Weights[q], values, row[2..]);
        }
    }

    public int Count { get; }

    /// <summary>Over whole triangles, by the generated kernel. The moments of each are stored together.</summary>
    public void OnTriangles(Triangulation mesh, ReadOnlySpan<Piece> pieces, Span<double> moments)
    {
        int rows = pieces.Length;
        int material = pieces[0].Material;
        if (!formulas.HasSource(material))
        {
            moments[..(rows * Count)].Clear();
            return;
        }

        Batch input = new(stackalloc double[6 * rows], rows, rows);
        Batch output = new(stackalloc double[Count * rows], rows, rows);
        for (int row = 0; row < rows; row++)
        {
            (Point origin, Point a, Point b) = mesh.Shape(pieces[row].Triangle);
            input.Set(row, 0, origin);
            input.Set(row, 2, a);
            input.Set(row, 4, b);
        }

        formulas.Elements.SourceMoments(material, table, Count, input, output);
        for (int row = 0; row < rows; row++)
        {
            for (int k = 0; k < Count; k++)
            {
                moments[row * Count + k] = output[row, k];
            }

            if (!double.IsFinite(output[row, 0]))
            {
                PointByPoint(material, mesh.Shape(pieces[row].Triangle), moments.Slice(row * Count, Count));
            }
        }
    }

    /// <summary>Over any piece.</summary>
    public void OnPiece(int material, in Triangle shape, in Frame frame, AreaRule rule, Span<double> moments)
    {
        moments[..Count].Clear();
        Span<double> source = stackalloc double[Batch.Rows], values = stackalloc double[Count];
        for (int q = 0; q < rule.Count && formulas.HasSource(material); q++)
        {
            if (q % Batch.Rows == 0)
            {
                ReadOnlySpan<Point> next = rule.Points.Slice(q, Math.Min(Batch.Rows, rule.Count - q));
                formulas.WeightedSource(material, shape.Origin, next, source);
            }

            Test(shape, frame, rule.Points[q], values);
            Dense.AddScaled(rule.Weights[q] * source[q % Batch.Rows], values, moments);
        }
    }

    private void PointByPoint(int material, in Triangle shape, Span<double> moments)
    {
        Triangle atOrigin = shape with { Origin = default };
        var rule = AreaRule.OnTriangle(atOrigin, order + 1, stackalloc Point[Room], stackalloc double[Room]);
        OnPiece(material, shape, Frame.Of(shape), rule, moments);
    }

    private void Test(in Triangle shape, in Frame frame, Point offset, Span<double> values)
    {
        if (mixed)
        {
            Monomials.At(order - 1, frame.Local(offset), values);
        }
        else
        {
            Lagrange.OnTriangle(order, shape.Reference(offset), values, []);
        }
    }
}
