using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Results;

/// <summary>
/// The discrete solution, piece by piece. Pieces are recovered from the nodal values when asked for, which is safe because
/// translated formulas hold their own copies of the parameters. With opaque formulas they are all recovered at once.
/// </summary>
internal sealed class DiscreteField
{
    private const int Chunk = 2048;

    private readonly IElements elements;
    private readonly NodalValues values;
    private readonly PieceStore? store;
    private readonly Lazy<double>? excess;
    private readonly int threads;

    public DiscreteField(IElements elements, NodalValues values, Formulas formulas, bool floating, SolveContext context)
    {
        (this.elements, this.values, Formulas, threads) = (elements, values, formulas, context.Threads);
        store = formulas.IsVolatile ? new(Cut, formulas, (triangle, side) => elements.Recover(triangle, side, values), context) : null;
        excess = floating ? new(MeanFluctuation) : null;
    }

    /// <summary>Receives a piece with a rule on it.</summary>
    public delegate double Integrand(int triangle, Side side, in Triangle shape, AreaRule rule);

    public Formulas Formulas { get; }

    public CutMesh Cut => values.Nodes.Cut;

    public Triangulation Mesh => Cut.Mesh;

    public Side Mixed => values.Nodes.Mixed;

    /// <summary>Whether u was known only up to a constant, and so has been given mean zero.</summary>
    public bool IsFloating => excess is not null;

    /// <summary>The solution on a side that the triangle has.</summary>
    public Piece Piece(int triangle, Side side)
    {
        Piece piece = Unlevelled(triangle, side);
        piece.Raise(-(excess?.Value ?? 0));
        return piece;
    }

    /// <summary>β at an offset from a triangle's origin.</summary>
    public SymmetricTensor Coefficient(int triangle, Side side, Point origin, Point offset) =>
        store?.Coefficient(triangle, side, offset) ?? Formulas.CoefficientNear(side, origin + offset, Mesh.Shape(triangle).Centroid);

    /// <summary>The side of a point in a triangle: that of the true φ where it can be asked and the triangle has that side.</summary>
    public Side SideAt(int triangle, in Triangle shape, Point point)
    {
        if (!Cut.IsCut(triangle) || !Formulas.LevelSet.IsOpaque)
        {
            return Cut.IsCut(triangle) ? Formulas.LevelSet.SideAt(point) : (Side)Cut.Kinds[triangle];
        }

        if (Cut.Order > 1)
        {
            return Cut.Curve(triangle).SideAt(point - shape.Origin);
        }

        Span<Point> corners = Cut.Polygon(triangle, shape, Side.Minus, stackalloc Point[4]);
        return (corners[0] - corners[^1]).Normal.Dot(point - shape.Origin - corners[0]) < 0 ? Side.Minus : Side.Plus;
    }

    /// <summary>Runs a task on fixed ranges of own triangles, on as many threads as the solve had, and gives the results in order.</summary>
    public T[] ForRanges<T>(Func<int, int, T> task)
    {
        int first = Mesh.Partition.Start, count = Math.Min(Mesh.Partition.End, Mesh.TriangleCount) - first;
        var results = new T[(count + Chunk - 1) / Chunk];
        using var context = new SolveContext(threads);
        context.ForRanges(count, Chunk, (start, end) => results[start / Chunk] = task(first + start, first + end));
        return results;
    }

    public double Integrate(Integrand integrand) => Sum((start, end) =>
    {
        Span<Point> points = stackalloc Point[AreaRule.TrianglePoints];
        Span<double> weights = stackalloc double[AreaRule.TrianglePoints];
        double sum = 0;
        for (int t = start; t < end; t++)
        {
            Triangle shape = Mesh.Shape(t);
            foreach (Side side in (ReadOnlySpan<Side>)[Side.Minus, Side.Plus])
            {
                sum += Cut.Has(t, side) ? integrand(t, side, shape, Cut.Rule(t, shape, side, points, weights)) : 0;
            }
        }

        return sum;
    });

    public double Area(Side side) => Sum((start, end) =>
    {
        Span<Point> points = stackalloc Point[6];
        Span<double> weights = stackalloc double[6];
        double sum = 0;
        for (int t = start; t < end; t++)
        {
            sum += Cut.IsCut(t) ? Cut.Rule(t, Mesh.Shape(t), side, points, weights).Area : Cut.Has(t, side) ? Mesh.Shape(t).Area : 0;
        }

        return sum;
    });

    public double InterfaceLength()
    {
        double sum = 0;
        foreach (int triangle in Mesh.Partition.Own(Cut.Band))
        {
            Cut.VisitInterface(triangle, (_, point) => sum += point.Normal.Length);
        }

        return Mesh.Partition.Sum(sum);
    }

    public double Energy() => Integrate((int triangle, Side side, in Triangle shape, AreaRule rule) =>
    {
        Piece piece = Unlevelled(triangle, side);
        SymmetricTensor beta = default;
        double sum = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            beta = q > 0 && Formulas.IsUniform(side) ? beta : Coefficient(triangle, side, shape.Origin, rule.Points[q]);
            Point gradient = piece.At(rule.Points[q]).Gradient;
            sum += rule.Weights[q] * beta.Times(gradient).Dot(gradient);
        }

        return sum;
    });

    private double Sum(Func<int, int, double> task) => Mesh.Partition.Sum(ForRanges(task).Sum());

    private Piece Unlevelled(int triangle, Side side) => store?.Piece(triangle, side) ?? elements.Recover(triangle, side, values);

    /// <summary>The mean of u, less the linear function that a periodic cell imposes.</summary>
    private double MeanFluctuation() => Integrate((int triangle, Side side, in Triangle shape, AreaRule rule) =>
    {
        Piece piece = Unlevelled(triangle, side);
        double sum = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            sum += rule.Weights[q] * (piece.At(rule.Points[q]).Value - values.MeanGradient.Dot(shape.Origin + rule.Points[q]));
        }

        return sum;
    }) / (Area(Side.Minus) + Area(Side.Plus));
}
