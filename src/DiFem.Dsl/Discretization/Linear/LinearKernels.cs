using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Discretization.Linear;

/// <summary>The Raviart–Thomas mass matrix of a piece, in the basis (1, 0), (0, 1), d = x − centroid, and its load.</summary>
/// <param name="Mass">∫β⁻¹.</param>
/// <param name="Cross">∫β⁻¹d.</param>
/// <param name="Radial">∫d·β⁻¹d.</param>
/// <param name="Source">∫f.</param>
internal record struct MixedMoments(SymmetricTensor Mass, Point Cross, double Radial, double Source)
{
    public static MixedMoments From(Batch output, int row) => new(output.TensorAt(row, 0), output.PointAt(row, 3), output[row, 5], output[row, 6]);
}

/// <summary>Runs the generated order-1 kernels, and redoes point by point any row whose data were invalid, to mend it or say why.</summary>
[SkipLocalsInit]
internal sealed class LinearKernels(CutMesh cut, Formulas formulas, Side mixed)
{
    public const int Inputs = 14, Outputs = 8;

    /// <summary>Integrates over one side of triangles that are all cut or all uncut.</summary>
    public void Integrate(Side side, ReadOnlySpan<int> triangles, Batch output)
    {
        var input = new Batch(stackalloc double[Inputs * triangles.Length], triangles.Length, triangles.Length);
        bool isCut = cut.IsCut(triangles[0]);
        Span<Point> buffer = stackalloc Point[4];
        for (int row = 0; row < triangles.Length; row++)
        {
            Triangle shape = cut.Mesh.Shape(triangles[row]);
            Span<Point> corners = isCut ? cut.Polygon(triangles[row], side == mixed ? shape : Triangle.Unit, side, buffer) : [];
            if (isCut && side == mixed)
            {
                shape = new(shape.Origin + corners[0], corners[1] - corners[0], corners[2] - corners[0]);
                input.Set(row, 6, corners[^1] - corners[0]);
            }

            for (int c = 0; isCut && side != mixed && c < 4; c++)
            {
                input.Set(row, 6 + 2 * c, corners[Math.Min(c, corners.Length - 1)]);
            }

            input.Set(row, 0, shape.Origin);
            input.Set(row, 2, shape.A);
            input.Set(row, 4, shape.B);
        }

        Run(side, isCut, input, output.First(triangles.Length));
        for (int row = 0; row < triangles.Length; row++)
        {
            Check(side, triangles[row], output, row);
        }
    }

    public MixedMoments Moments(int triangle)
    {
        var output = new Batch(stackalloc double[Outputs], 1, 1);
        Integrate(mixed, [triangle], output);
        return MixedMoments.From(output, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Side side, bool isCut, Batch input, Batch output)
    {
        IProblemKernels kernels = formulas.Kernels;
        switch (side == mixed, isCut)
        {
            case (true, true): kernels.CutMixedElements(side, input, output); break;
            case (true, false): kernels.MixedElements(side, input, output); break;
            case (false, true): kernels.CutPrimalElements(side, input, output); break;
            case (false, false): kernels.PrimalElements(side, input, output); break;
        }

        for (int column = side == mixed ? 6 : 3; formulas.Unforced && column < (side == mixed ? 7 : 6); column++)
        {
            output[column].Clear();
        }
    }

    /// <summary>A quick test of a whole batch, which fails if <see cref="Check"/> has anything to do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AllValid(Side side, Batch output)
    {
        // β shows in the first column and the last, and the source in the one before the last.
        Span<double> first = output[0], load = output[side == mixed ? 6 : 5], least = output[side == mixed ? 7 : 6];
        int row = 0;
        for (; row + Vector<double>.Count <= first.Length; row += Vector<double>.Count)
        {
            var smallest = new Vector<double>(least[row..]);
            if (!Vector.GreaterThanAll(smallest + 0 * (smallest + new Vector<double>(first[row..]) + new Vector<double>(load[row..])), Vector<double>.Zero))
            {
                return false;
            }
        }

        while (row < first.Length && least[row] > 0 && double.IsFinite(least[row] + first[row] + load[row]))
        {
            row++;
        }

        return row == first.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Check(Side side, int triangle, Batch output, int row)
    {
        double sum = output[row, 0] + output[row, 1] + output[row, 2] + output[row, 3] + output[row, 4] + output[row, 5];
        bool valid = side == mixed
            ? double.IsFinite(sum + output[row, 6] + output[row, 7]) && output[row, 7] > 0 && output[row, 0] > 0
            : double.IsFinite(sum + output[row, 6]) && output[row, 6] > 0;
        if (!valid)
        {
            PointByPoint(side, triangle, output, row);
        }
    }

    /// <summary>The same integrals as the kernels, by generic quadrature on checked values.</summary>
    public void PointByPoint(Side side, int triangle, Batch output, int row)
    {
        Triangle shape = cut.Mesh.Shape(triangle);
        AreaRule rule = cut.Rule(triangle, shape, side, stackalloc Point[6], stackalloc double[6]);
        Span<SymmetricTensor> beta = stackalloc SymmetricTensor[rule.Count];
        Span<double> source = stackalloc double[rule.Count], sums = stackalloc double[Outputs - 1];
        formulas.Coefficient(side, shape.Origin, rule.Points, beta);
        formulas.Source(side, shape.Origin, rule.Points, source);
        sums.Clear();
        Point centroid = rule.Centroid;
        Point first = shape.B.Normal / (2 * shape.Area), second = -shape.A.Normal / (2 * shape.Area), zeroth = -first - second;
        for (int q = 0; q < rule.Count; q++)
        {
            Point d = rule.Points[q] - centroid, at = shape.Reference(rule.Points[q]);
            SymmetricTensor b = side == mixed ? beta[q].Inverse() : beta[q];
            double f = source[q];
            ReadOnlySpan<double> terms = side == mixed
                ? [b.XX, b.XY, b.YY, b.Times(d).X, b.Times(d).Y, b.Times(d).Dot(d), f]
                : [b.Times(zeroth).Dot(first), b.Times(zeroth).Dot(second), b.Times(first).Dot(second), f * (1 - at.X - at.Y), f * at.X, f * at.Y, 1];
            for (int k = 0; k < sums.Length; k++)
            {
                sums[k] += rule.Weights[q] * terms[k];
            }
        }

        for (int k = 0; k < sums.Length; k++)
        {
            output[row, k] = sums[k];
        }
    }
}
