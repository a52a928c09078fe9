using System.Runtime.CompilerServices;
using DiFem.Runtime;

namespace DiFem.Evaluation;

/// <summary>
/// One level set as the cutter reads it, whether it is a translated formula, opaque code or a field of data: from just
/// inside the walls, and checked. Its Minus side is where it is negative.
/// </summary>
[SkipLocalsInit]
internal readonly record struct LevelSet(LevelSetField Field, WallInset Walls)
{
    /// <inheritdoc cref="FormulaField.IsOpaque"/>
    public bool IsOpaque => Field is FormulaField { IsOpaque: true };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(Point point)
    {
        (double x, double y) = Walls.Inside(point);
        return Field.Value(x, y);
    }

    public Side SideAt(Point point) => At(point) < 0 ? Side.Minus : Side.Plus;

    /// <summary>Finite values at the points. A singularity far smaller than a cell is stepped round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void At(ReadOnlySpan<Point> points, double cell, Span<double> values)
    {
        Unchecked(points, values);
        for (int i = 0; i < points.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                values[i] = Beside(points[i], cell, values[i]);
            }
        }
    }

    /// <summary>The signed distance to the curve by one Newton step, which is exact as the point nears it.</summary>
    public double Distance(Point point, double cell)
    {
        double step = 1e-4 * cell;
        Point along = step * Normal(point, cell);
        double slope = (At(point + along) - At(point - along)) / (2 * step);
        return At(point) / slope;
    }

    /// <summary>The sign of a value of φ at a point. A whole region where φ vanishes is Plus.</summary>
    public int Sign(Point point, double value, double cell)
    {
        if (value != 0)
        {
            return Math.Sign(value);
        }

        // The step is along no line that a mesh or a shape is likely to have.
        Point step = 1e-3 * cell * new Point(0.83, 0.55);
        return At(point + step) == 0 && At(point - step) == 0 ? 1 : 0;
    }

    /// <summary>The unit normal from Minus to Plus; NaN where φ is flat.</summary>
    public Point Normal(Point point, double cell)
    {
        point = Walls.Inside(point);
        Point normal = Field.Gradient(point.X, point.Y).Unit;
        if (double.IsFinite(normal.X + normal.Y))
        {
            return normal;
        }

        double step = Math.Max(1e-4 * cell, 1e-13 * point.Length);
        return new Point(Slope(point, new(step, 0)), Slope(point, new(0, step))).Unit;
    }

    /// <summary>The sign of φ all over a box, or 0 if it may change. For opaque φ it is a guess from samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int SignOver(Box box) => IsOpaque ? SampledSign(box) : Field.SignOver(Walls.Inside(box));

    /// <summary>The sign that nine samples keep, by a margin of half their spread; else 0.</summary>
    public int SampledSign(Box box)
    {
        Span<Point> points = stackalloc Point[9];
        Span<double> values = stackalloc double[9];
        for (int k = 0; k < 9; k++)
        {
            points[k] = new(box.XMin + box.Width * (k % 3) / 2, box.YMin + box.Height * (k / 3) / 2);
        }

        Unchecked(points, values);
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        foreach (double value in values)
        {
            least = Math.Min(least, value);
            most = Math.Max(most, value);
        }

        double margin = (most - least) / 2;
        if (least - margin > 0 || (least == 0 && most == 0))
        {
            return 1;
        }

        return most + margin < 0 ? -1 : 0;
    }

    private double Slope(Point point, Point step)
    {
        double run = (Walls.Inside(point + step) - Walls.Inside(point - step)).Length;
        return (At(point + step) - At(point - step)) / run;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unchecked(ReadOnlySpan<Point> points, Span<double> values)
    {
        Span<Point> inside = stackalloc Point[Batch.Rows];
        for (int start = 0; start < points.Length; start += Batch.Rows)
        {
            int count = Math.Min(Batch.Rows, points.Length - start);
            for (int i = 0; i < count; i++)
            {
                inside[i] = Walls.Inside(points[start + i]);
            }

            Field.Values(inside[..count], values.Slice(start, count));
        }
    }

    private double Beside(Point point, double cell, double value)
    {
        double step = Math.Max(1e-12 * cell, 1e-15 * point.Length);
        foreach (Point direction in (ReadOnlySpan<Point>)[new(1, 0.7), new(-1, -0.7), new(-0.7, 1), new(0.7, -1)])
        {
            double nearby = At(point + step * direction);
            if (double.IsFinite(nearby))
            {
                return nearby;
            }
        }

        throw Field is FormulaField formula
            ? formula.NotFinite(point, value)
            : ProblemErrors.Problem($"A level set field is {value} at {point}. It must be finite.");
    }
}
