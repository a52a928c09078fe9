using System.Runtime.InteropServices;
using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Results;

/// <summary>
/// Integrates the error in each material over a range of triangles: by the generated kernel at order 1, and on the
/// pieces' own rules above that.
/// </summary>
internal sealed class ErrorIntegrals(DiscreteField field, double[] shifts)
{
    // The error kernel's columns for the solution.
    private const int Value = ElementColumns.Extra, Gradient = Value + 1, Hessian = Gradient + 2, Raw = Hessian + 3;
    private const int Outputs = 5;

    private readonly Dictionary<int, Squares> sums = [];

    public static SolutionErrors Measure(DiscreteField field)
    {
        double[] shifts = ExactMeans(field);
        IEnumerable<(int, Squares)> ranges = field
            .ForRanges((start, end) => new ErrorIntegrals(field, shifts).Over(start, end))
            .SelectMany(entries => entries);
        Dictionary<int, Squares> found = Merged(field.Mesh.Partition.Gather(Merged(ranges))).ToDictionary();
        Dictionary<string, ErrorNorms> byName = Enumerable.Range(0, field.Formulas.MaterialCount)
            .Where(material => !field.Formulas.IsHole(material))
            .ToDictionary(material => field.Formulas[material].Name, NormsOf);
        IEnumerable<Squares> inOrder = found.OrderBy(entry => entry.Key).Select(entry => entry.Value);
        Squares total = inOrder.Aggregate(default(Squares), (sum, squares) => sum + squares);
        return new(byName, total.Norms, Math.Sqrt(total.Raw), field.Formulas.Problem.HasSides);

        ErrorNorms NormsOf(int material) => found.GetValueOrDefault(material).Norms;
    }

    /// <summary>By body. Where u is known only up to a constant, it is given this mean to measure its error.</summary>
    public static double[] ExactMeans(DiscreteField field) => !field.Loose.Any
        ? new double[field.Bodies.Count]
        : field.LooseMeans((in Piece piece, in Triangle shape, AreaRule rule) =>
        {
            double sum = 0;
            for (int q = 0; q < rule.Count; q++)
            {
                sum += rule.Weights[q] * field.Formulas.Exact(piece.Material, shape.Origin + rule.Points[q]).Value;
            }

            return sum;
        });

    private static (int Material, Squares Sum)[] Merged(IEnumerable<(int Material, Squares Sum)> terms) =>
        [.. terms.GroupBy(term => term.Material, term => term.Sum, (material, all) => (material, Total(all)))];

    private static Squares Total(IEnumerable<Squares> terms) => terms.Aggregate((a, b) => a + b);

    private (int, Squares)[] Over(int start, int end)
    {
        int[] triangles = [.. Enumerable.Range(start, end - start)];
        PieceBatches.ForEach(field.Cut, triangles, batch =>
        {
            Squares sum = field.Cut.Order == 1 ? ByKernel(batch) : ByRules(batch);
            ref Squares total = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, batch[0].Material, out _);
            total += batch[0].IsMixed ? sum : sum with { Raw = 0 };
        });
        return [.. sums.Select(entry => (entry.Key, entry.Value))];
    }

    private LocalSolution Shifted(in Piece piece)
    {
        LocalSolution solution = field.Solution(piece);
        solution.Raise(shifts[field.Bodies.Of(piece)]);
        return solution;
    }

    private Squares ByKernel(ReadOnlySpan<Piece> pieces)
    {
        // A quadrilateral takes two rows.
        const int Rows = 2 * Batch.Rows;
        Batch input = new(stackalloc double[ElementColumns.Count * Rows], Rows, Rows);
        Batch output = new(stackalloc double[Outputs * Rows], Rows, Rows);
        Span<int> owners = stackalloc int[Rows];
        Span<Point> room = stackalloc Point[4];
        int rows = 0;
        for (int p = 0; p < pieces.Length; p++)
        {
            Triangle shape = field.Mesh.Shape(pieces[p].Triangle);
            LocalSolution solution = Shifted(pieces[p]);
            Span<Point> corners = field.Cut.Polygon(pieces[p], shape, room);
            for (int k = 2; k < corners.Length; k++)
            {
                Triangle part = new(corners[0], corners[k - 1] - corners[0], corners[k] - corners[0]);
                owners[rows] = p;
                Describe(input, rows++, shape.Origin, part, solution);
            }
        }

        field.Formulas.Elements.Errors(pieces[0].Material, input.First(rows), output.First(rows));
        Squares sum = default;
        for (int row = 0; row < rows; row++)
        {
            Squares squares = new(output[row, 0], output[row, 1], output[row, 2], output[row, 3], output[row, 4]);
            bool finite = double.IsFinite(squares.Value + squares.Gradient);
            sum += finite ? squares : PointByPoint(pieces[owners[row]], input, row);
        }

        return sum;
    }

    private static void Describe(Batch input, int row, Point origin, in Triangle part, in LocalSolution solution)
    {
        (input[row, Value], Point gradient) = solution.At(part.Origin);
        input.Set(row, ElementColumns.Origin, origin + part.Origin);
        input.Set(row, ElementColumns.A, part.A);
        input.Set(row, ElementColumns.B, part.B);
        input.Set(row, Gradient, gradient);
        (input[row, Hessian], input[row, Hessian + 1], input[row, Hessian + 2]) = solution.Hessian;
        input[row, Raw] = solution.Raw.Terms[0];
    }

    private Squares PointByPoint(in Piece piece, Batch input, int row)
    {
        Point origin = field.Mesh.Shape(piece.Triangle).Origin;
        Point corner = input.PointAt(row, ElementColumns.Origin) - origin;
        Triangle part = new(corner, input.PointAt(row, ElementColumns.A), input.PointAt(row, ElementColumns.B));
        Span<double> weights = stackalloc double[16];
        AreaRule rule = AreaRule.OnTriangle(part, 4, stackalloc Point[16], weights);
        return OnRule(piece, origin, field.Revolved(rule, origin, weights));
    }

    private Squares ByRules(ReadOnlySpan<Piece> pieces)
    {
        Span<Point> points = stackalloc Point[CutMesh.MaxRulePoints];
        Span<double> weights = stackalloc double[CutMesh.MaxRulePoints];
        Squares sum = default;
        foreach (Piece piece in pieces)
        {
            Triangle shape = field.Mesh.Shape(piece.Triangle);
            sum += OnRule(piece, shape.Origin, field.Rule(piece, shape, points, weights));
        }

        return sum;
    }

    private Squares OnRule(in Piece piece, Point origin, AreaRule rule)
    {
        LocalSolution solution = Shifted(piece);
        Span<(double, Point)> exact = rule.Count <= CutMesh.MaxRulePoints
            ? stackalloc (double, Point)[rule.Count]
            : new (double, Point)[rule.Count];
        field.Formulas.Exact(piece.Material, origin, rule.Points, exact);
        Squares sum = default;
        for (int q = 0; q < rule.Count; q++)
        {
            (double u, Point slope) = exact[q];
            (double value, Point gradient) = solution.At(rule.Points[q]);
            double error = value - u;
            double rawError = solution.Raw.At(solution.Frame.Local(rule.Points[q])).Value - u;
            Point tilt = gradient - slope;
            double w = rule.Weights[q];
            sum += new Squares(
                Value: w * error * error,
                Gradient: w * tilt.Dot(tilt),
                ExactValue: w * u * u,
                ExactGradient: w * slope.Dot(slope),
                Raw: w * rawError * rawError);
        }

        return sum;
    }

    private readonly record struct Squares(
        double Value, double Gradient, double ExactValue, double ExactGradient, double Raw)
    {
        public ErrorNorms Norms =>
            new(Math.Sqrt(Value), Math.Sqrt(Gradient), Math.Sqrt(ExactValue), Math.Sqrt(ExactGradient));

        public static Squares operator +(Squares a, Squares b) => new(
            a.Value + b.Value,
            a.Gradient + b.Gradient,
            a.ExactValue + b.ExactValue,
            a.ExactGradient + b.ExactGradient,
            a.Raw + b.Raw);
    }
}
