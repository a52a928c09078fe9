using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Runtime;

namespace DiFem.Generator.Checks.Sampling;

/// <summary>The domain in numbers: a box of any dimension, or a polygon within its bounding box.</summary>
internal class DomainShape
{
    protected DomainShape(int dimension, Vector least, Vector most, IEnumerable<Wall> walls)
    {
        Dimension = dimension;
        Least = least;
        Extent = most - least;
        Walls = [.. walls];
        Size = Axes.Min(axis => Extent[axis]);
        Grain = 1e-14 * Axes.Sum(axis => Math.Abs(least[axis]) + Extent[axis]);
    }

    public int Dimension { get; }

    public IEnumerable<int> Axes => Enumerable.Range(0, Dimension);

    /// <summary>Whether it rests on the initial values of parameters.</summary>
    public bool IsAssumed { get; private init; }

    public Vector Least { get; }

    public Vector Extent { get; }

    public IReadOnlyList<Wall> Walls { get; }

    /// <summary>The shortest side of the bounding box.</summary>
    public double Size { get; }

    /// <summary>A distance well above the rounding of a coordinate.</summary>
    public double Grain { get; }

    /// <summary>A distance small beside any curvature, and large beside the gaps that a solve closes.</summary>
    public double SmallStep => 1e-6 * Size;

    public Cell Bounds => new(new(Least + Extent / 2, Grain), Extent / 2);

    public virtual double Measure => MeasureOf(Bounds);

    public virtual double CentroidX => Bounds.Centre.Position.X;

    /// <summary>Null if the class has no domain, or its bounds are not known.</summary>
    public static DomainShape? Of(Domain domain, Evaluators evaluators)
    {
        if (domain.Polygon is not null)
        {
            return PolygonShape.Of([.. domain.Polygon.Select(corner => new Vector(corner.X, corner.Y))]);
        }

        var bounds = domain.Box?.Operands.Select(evaluators.Of).OfType<FormulaEvaluator>().ToList();
        if (bounds is null || bounds.Count < domain.Box!.Operands.Count)
        {
            return null;
        }

        int dimension = bounds.Count / 2;
        var least = Vector.Of(dimension, axis => bounds[2 * axis].At(default));
        var most = Vector.Of(dimension, axis => bounds[2 * axis + 1].At(default));
        var box = new DomainShape(dimension, least, most, BoxWalls(dimension, least, most))
        {
            IsAssumed = bounds.Exists(bound => bound.IsAssumed),
        };
        return box.Size > 0 && double.IsFinite(box.Grain) ? box : null;
    }

    public double MeasureOf(Cell cell) => Axes.Aggregate(1.0, (measure, axis) => measure * 2 * cell.Reach[axis]);

    /// <summary>Those of so many points of the bounding box that are in the domain.</summary>
    public IEnumerable<Sample> Interior(int count) => Lattice.Scattered(Dimension, count)
        .Select(fractions => new Sample(Least + Vector.Of(Dimension, axis => fractions[axis] * Extent[axis]), Grain))
        .Where(Contains);

    public virtual bool Contains(Sample point)
    {
        var offset = point.Position - Least;
        return Axes.All(axis => offset[axis] >= 0 && offset[axis] <= Extent[axis]);
    }

    /// <summary>The share of a cell of the bounding box that lies in the domain.</summary>
    public virtual Interval Share(Cell cell) => Interval.Of(1);

    /// <summary>With enough digits to find the point, however far the domain is from the origin.</summary>
    public string Describe(Sample point)
    {
        int Digits(double value) => 3 + (int)Math.Min(13, Math.Max(0, Math.Log10(Math.Abs(value) / Size) + 0.5));
        var coordinates = Axes.Select(axis => point.Position[axis]);
        return $"({string.Join(", ", coordinates.Select(value => Findings.Figure(value, Digits(value))))})";
    }

    private static IEnumerable<Wall> BoxWalls(int dimension, Vector least, Vector most)
    {
        string[] names = dimension == 2
            ? ["Left", "Right", "Bottom", "Top"]
            : ["XMin", "XMax", "YMin", "YMax", "ZMin", "ZMax"];
        Vector Unit(int axis) => Vector.Of(dimension, other => other == axis ? 1 : 0);
        for (int axis = 0; axis < dimension; axis++)
        {
            var others = Enumerable.Range(0, dimension).Where(other => other != axis);
            Vector[] spans = [.. others.Select(other => (most[other] - least[other]) * Unit(other))];
            var far = Vector.Of(dimension, other => other == axis ? most[other] : least[other]);
            yield return new(names[2 * axis], least, spans, -1 * Unit(axis));
            yield return new(names[2 * axis + 1], far, spans, Unit(axis));
        }
    }
}
