using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Discretization.Linear;

/// <summary>
/// Runs the generated order-1 kernels. A row whose data were invalid is done again point by point, to mend it or to say
/// why.
/// </summary>
[SkipLocalsInit]
internal sealed class LinearKernels(CutMesh cut, Formulas formulas)
{
    /// <summary>Integrates over pieces of one material and role, which are all whole or all parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Integrate(ReadOnlySpan<Piece> pieces, Batch output)
    {
        int rows = pieces.Length;
        var input = new Batch(stackalloc double[ElementColumns.Count * rows], rows, rows);
        for (int row = 0; row < rows; row++)
        {
            Describe(pieces[row], input, row);
        }

        Run(pieces[0], input, output.First(rows));
        for (int row = 0; row < rows; row++)
        {
            Check(pieces[row], output, row);
        }
    }

    public MixedIntegrals Integrals(in Piece piece)
    {
        var output = new Batch(stackalloc double[MixedColumns.Count], 1, 1);
        Integrate([piece], output);
        return MixedIntegrals.From(output, 0);
    }

    /// <summary>Runs the kernel for pieces like the given one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in Piece like, Batch input, Batch output)
    {
        if (like.IsMixed)
        {
            formulas.Elements.Mixed(like.Material, like.IsWhole, input, output);
        }
        else
        {
            formulas.Elements.Primal(like.Material, like.IsWhole, input, output);
        }
    }

    /// <summary>A quick test of a whole batch, which fails if <see cref="Check"/> has anything to do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool AllValid(bool mixed, Batch output)
    {
        // A fault in β shows in the first column and the last, and one in the source in any load.
        Span<double> first = output[0];
        Span<double> load = output[mixed ? MixedColumns.Source : PrimalColumns.F2];
        Span<double> least = output[mixed ? MixedColumns.Least : PrimalColumns.Least];
        int row = 0;
        for (; row + Vector<double>.Count <= first.Length; row += Vector<double>.Count)
        {
            var smallest = new Vector<double>(least[row..]);
            Vector<double> sum = smallest + new Vector<double>(first[row..]) + new Vector<double>(load[row..]);
            Vector<double> zeroIfFinite = 0 * sum;
            if (!Vector.GreaterThanAll(smallest + zeroIfFinite, Vector<double>.Zero))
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
    public void Check(in Piece piece, Batch output, int row)
    {
        int least = piece.IsMixed ? MixedColumns.Least : PrimalColumns.Least;
        double sum = 0;
        for (int column = 0; column <= least; column++)
        {
            sum += output[row, column];
        }

        bool hasMass = !piece.IsMixed || output[row, MixedColumns.Mass] > 0;
        if (!(double.IsFinite(sum) && output[row, least] > 0 && hasMass))
        {
            PointByPoint(piece, output, row);
        }
    }

    /// <summary>The same integrals as the kernels, by generic quadrature on checked values.</summary>
    public void PointByPoint(in Piece piece, Batch output, int row)
    {
        Triangle shape = cut.Mesh.Shape(piece.Triangle);
        AreaRule rule = cut.Rule(piece, shape, stackalloc Point[6], stackalloc double[6]);
        Span<SymmetricTensor> beta = stackalloc SymmetricTensor[rule.Count];
        Span<double> source = stackalloc double[rule.Count];
        formulas.WeightedCoefficient(piece.Material, shape.Origin, rule.Points, beta);
        formulas.WeightedSource(piece.Material, shape.Origin, rule.Points, source);
        Span<double> sums = stackalloc double[MixedColumns.Least];
        sums.Clear();
        Point centroid = rule.Centroid;
        for (int q = 0; q < rule.Count; q++)
        {
            if (piece.IsMixed)
            {
                AddMixed(rule.Weights[q], beta[q].Inverse(), source[q], rule.Points[q] - centroid, sums);
            }
            else
            {
                AddPrimal(rule.Weights[q], beta[q], source[q], shape, rule.Points[q], sums);
            }
        }

        for (int k = 0; k < sums.Length; k++)
        {
            output[row, k] = sums[k];
        }
    }

    private static void AddMixed(double weight, SymmetricTensor inverse, double f, Point d, Span<double> sums)
    {
        Point moment = inverse.Times(d);
        ReadOnlySpan<double> terms = [inverse.XX, inverse.XY, inverse.YY, moment.X, moment.Y, moment.Dot(d), f];
        LinearAlgebra.Dense.AddScaled(weight, terms, sums);
    }

    private static void AddPrimal(
        double weight, SymmetricTensor beta, double f, in Triangle shape, Point at, Span<double> sums)
    {
        Point slope1 = shape.B.Normal / (2 * shape.Area);
        Point slope2 = -shape.A.Normal / (2 * shape.Area);
        Point flux0 = beta.Times(-slope1 - slope2);
        (double xi, double eta) = shape.Reference(at);
        ReadOnlySpan<double> stiffness = [flux0.Dot(slope1), flux0.Dot(slope2), beta.Times(slope1).Dot(slope2)];
        LinearAlgebra.Dense.AddScaled(weight, stiffness, sums[PrimalColumns.K01..]);
        LinearAlgebra.Dense.AddScaled(weight, [f * (1 - xi - eta), f * xi, f * eta], sums[PrimalColumns.F0..]);
    }

    /// <summary>A primal part is given within its triangle, and a mixed part as a quadrilateral of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Describe(in Piece piece, Batch input, int row)
    {
        Triangle shape = cut.Mesh.Shape(piece.Triangle);
        Span<Point> corners = piece.IsWhole ? [] : cut.Corners(piece, stackalloc Point[4]);
        if (!piece.IsWhole && piece.IsMixed)
        {
            input.Set(row, ElementColumns.Extra, shape.Offset(corners[^1] - corners[0]));
            Point first = shape.Origin + shape.Offset(corners[0]);
            shape = new(first, shape.Offset(corners[1] - corners[0]), shape.Offset(corners[2] - corners[0]));
        }
        else if (!piece.IsWhole)
        {
            for (int c = 0; c < 4; c++)
            {
                input.Set(row, ElementColumns.Extra + 2 * c, corners[Math.Min(c, corners.Length - 1)]);
            }
        }

        input.Set(row, ElementColumns.Origin, shape.Origin);
        input.Set(row, ElementColumns.A, shape.A);
        input.Set(row, ElementColumns.B, shape.B);
    }
}
