using DiFem.Discretization;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Results;

/// <summary>Integrates the error on each side: by the generated kernel at order 1, and on the pieces' own rules above that.</summary>
internal static class ErrorIntegrals
{
    public static SolutionErrors Measure(DiscreteField field)
    {
        double shift = field.IsFloating ? ExactMean(field) : 0;
        Squares minus = Everywhere(Sum(Side.Minus)), plus = Everywhere(Sum(Side.Plus));
        return new(minus.Norms, plus.Norms, (minus + plus).Norms, Math.Sqrt((field.Mixed == Side.Minus ? minus : plus).Raw));

        Squares Everywhere(Squares own) => field.Mesh.Partition.Gather(own).Aggregate((a, b) => a + b);

        Squares Sum(Side side) => field
            .ForRanges((start, end) => field.Cut.Order == 1 ? Linear(field, side, start, end, shift) : Curved(field, side, start, end, shift))
            .Aggregate((a, b) => a + b);
    }

    /// <summary>Where u is known only up to a constant, the error is that of the solution with the exact one's mean.</summary>
    public static double ExactMean(DiscreteField field) => field.Integrate((int _, Side side, in Triangle shape, AreaRule rule) =>
    {
        double sum = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            sum += rule.Weights[q] * field.Formulas.Exact(side, shape.Origin + rule.Points[q]).Value;
        }

        return sum;
    }) / (field.Area(Side.Minus) + field.Area(Side.Plus));

    private static Squares Linear(DiscreteField field, Side side, int start, int end, double shift)
    {
        Batch input = new(stackalloc double[13 * Batch.Rows], Batch.Rows, Batch.Rows), output = new(stackalloc double[5 * Batch.Rows], Batch.Rows, Batch.Rows);
        Span<Point> buffer = stackalloc Point[4];
        Span<int> owners = stackalloc int[Batch.Rows];
        Squares sum = default;
        for (int t = start, rows = 0; t < end; t++)
        {
            if (field.Cut.Has(t, side))
            {
                Triangle shape = field.Mesh.Shape(t);
                Piece piece = field.Piece(t, side);
                piece.Raise(shift);
                Span<Point> corners = field.Cut.Polygon(t, shape, side, buffer);
                for (int k = 2; k < corners.Length; owners[rows++] = t, k++)
                {
                    Describe(input, rows, shape.Origin, new(corners[0], corners[k - 1] - corners[0], corners[k] - corners[0]), piece);
                }
            }

            if (rows >= Batch.Rows - 1 || t == end - 1 && rows > 0)
            {
                field.Formulas.Kernels.ElementErrors(side, input.First(rows), output.First(rows));
                for (; rows > 0; rows--)
                {
                    int row = rows - 1;
                    Squares squares = new(output[row, 0], output[row, 1], output[row, 2], output[row, 3], output[row, 4]);
                    sum += double.IsFinite(squares.Value + squares.Gradient) ? squares : PointByPoint(field, side, owners[row], input, row, shift);
                }
            }
        }

        return sum;
    }

    /// <summary>A part of a piece as the kernel wants it. A primal piece has no curvature, and a mixed one has unscaled axes.</summary>
    private static void Describe(Batch input, int row, Point origin, in Triangle part, in Piece piece)
    {
        (double value, Point gradient) = piece.At(part.Origin);
        input.Set(row, 0, origin + part.Origin);
        input.Set(row, 2, part.A);
        input.Set(row, 4, part.B);
        input.Set(row, 7, gradient);
        (input[row, 6], input[row, 12]) = (value, piece.Raw.Terms[0]);
        (input[row, 9], input[row, 10], input[row, 11]) = (2 * piece.U.Terms[3], piece.U.Terms[4], 2 * piece.U.Terms[5]);
    }

    private static Squares PointByPoint(DiscreteField field, Side side, int triangle, Batch input, int row, double shift)
    {
        Point origin = field.Mesh.Shape(triangle).Origin;
        var part = new Triangle(input.PointAt(row, 0) - origin, input.PointAt(row, 2), input.PointAt(row, 4));
        return OnRule(field, side, triangle, origin, AreaRule.OnTriangle(part, 4, stackalloc Point[16], stackalloc double[16]), shift);
    }

    private static Squares Curved(DiscreteField field, Side side, int start, int end, double shift)
    {
        Span<Point> points = stackalloc Point[AreaRule.TrianglePoints];
        Span<double> weights = stackalloc double[AreaRule.TrianglePoints];
        Squares sum = default;
        for (int t = start; t < end; t++)
        {
            Triangle shape = field.Mesh.Shape(t);
            sum += field.Cut.Has(t, side) ? OnRule(field, side, t, shape.Origin, field.Cut.Rule(t, shape, side, points, weights), shift) : default;
        }

        return sum;
    }

    private static Squares OnRule(DiscreteField field, Side side, int triangle, Point origin, AreaRule rule, double shift)
    {
        Piece piece = field.Piece(triangle, side);
        piece.Raise(shift);
        Span<double> values = stackalloc double[Batch.Rows];
        Span<Point> gradients = stackalloc Point[Batch.Rows];
        Squares sum = default;
        for (int q = 0; q < rule.Count; q++)
        {
            if (q % Batch.Rows == 0)
            {
                field.Formulas.Exact(side, origin, rule.Points.Slice(q, Math.Min(Batch.Rows, rule.Count - q)), values, gradients);
            }

            (double exact, Point slope, double w) = (values[q % Batch.Rows], gradients[q % Batch.Rows], rule.Weights[q]);
            (double value, Point gradient) = piece.At(rule.Points[q]);
            double raw = piece.Raw.At(piece.Frame.Local(rule.Points[q])).Value - exact;
            (double error, Point tilt) = (value - exact, gradient - slope);
            sum += new Squares(w * error * error, w * tilt.Dot(tilt), w * exact * exact, w * slope.Dot(slope), w * raw * raw);
        }

        return sum;
    }

    private readonly record struct Squares(double Value, double Gradient, double ExactValue, double ExactGradient, double Raw)
    {
        public ErrorNorms Norms => new(Math.Sqrt(Value), Math.Sqrt(Gradient), Math.Sqrt(ExactValue), Math.Sqrt(ExactGradient));

        public static Squares operator +(Squares a, Squares b) =>
            new(a.Value + b.Value, a.Gradient + b.Gradient, a.ExactValue + b.ExactValue, a.ExactGradient + b.ExactGradient, a.Raw + b.Raw);
    }
}
