using System.Runtime.CompilerServices;
using DiFem.Runtime;

namespace DiFem.Evaluation;

/// <summary>
/// φ, whether it is a translated formula, opaque code or a field of data. On the sides of the domain's bounding box it is read from just
/// inside, because a shape drawn flush with a wall has φ = 0 all along it, and that stretch of wall belongs to the shape.
/// </summary>
[SkipLocalsInit]
internal sealed class LevelSet(IProblemKernels kernels, ProblemDescription problem, Box domain)
{
    private readonly LevelSetField? data = problem.Field;
    private readonly Box inner = Inset(domain);

    /// <summary>Whether φ has no derivative or bounds, and may change once the solve has returned.</summary>
    public bool IsOpaque { get; } = problem.Field is null && problem.LevelSet.Is(RoleTraits.Opaque);

    public bool IsData => data is not null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(Point point)
    {
        point = Inside(point);
        if (data is not null)
        {
            return data.Value(point.X, point.Y);
        }

        Span<double> row = [point.X, point.Y, 0];
        kernels.LevelSet(new(row, 1, 1), new(row[2..], 1, 1));
        return row[2];
    }

    public Side SideAt(Point point) => At(point) < 0 ? Side.Minus : Side.Plus;

    /// <summary>Finite values at the points. A singularity is stepped round if it is far smaller than <paramref name="cell"/>.</summary>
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

    /// <summary>The unit normal from Minus to Plus; NaN where φ is flat.</summary>
    public Point Normal(Point point, double cell)
    {
        point = Inside(point);
        Point gradient = default;
        if (data is not null)
        {
            gradient = data.Gradient(point.X, point.Y);
        }
        else if (!IsOpaque)
        {
            Span<double> row = [point.X, point.Y, 0, 0];
            kernels.LevelSetGradient(new(row, 1, 1), new(row[2..], 1, 1));
            gradient = new(row[2], row[3]);
        }

        if (double.IsFinite(gradient.Unit.X + gradient.Unit.Y))
        {
            return gradient.Unit;
        }

        double step = Math.Max(1e-4 * cell, 1e-13 * point.Length);
        return new Point(Slope(new(step, 0)), Slope(new(0, step))).Unit;

        double Slope(Point by) => (At(point + by) - At(point - by)) / (Inside(point + by) - Inside(point - by)).Length;
    }

    /// <summary>The sign of φ all over a box, or 0 if it may change. For opaque φ this is a cautious guess from nine samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int SignOver(Box box)
    {
        Point low = Inside(new(box.XMin, box.YMin)), high = Inside(new(box.XMax, box.YMax));
        Interval x = new(low.X, high.X), y = new(low.Y, high.Y);
        Interval range = data?.Bounds(x, y) ?? (IsOpaque ? Sampled(box) : kernels.LevelSetBounds(x, y));
        return range.Lower > 0 ? 1 : range.Upper < 0 ? -1 : 0;
    }

    /// <summary>Whether nine samples keep one sign, by a margin of half their spread.</summary>
    public bool LooksClear(Box box) => Sampled(box) is { Lower: > 0 } or { Upper: < 0 };

    /// <summary>Far enough in to beat the rounding of φ, and far less than a crossing is ever snapped by.</summary>
    private static Box Inset(Box box)
    {
        double x = Margin(box.XMin, box.XMax), y = Margin(box.YMin, box.YMax);
        return new(box.XMin + x, box.XMax - x, box.YMin + y, box.YMax - y);

        static double Margin(double min, double max) => 1e-14 * (max - min) + 5e-16 * Math.Max(Math.Abs(min), Math.Abs(max));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point Inside(Point point) =>
        new(double.MinNative(double.MaxNative(point.X, inner.XMin), inner.XMax), double.MinNative(double.MaxNative(point.Y, inner.YMin), inner.YMax));

    private void Unchecked(ReadOnlySpan<Point> points, Span<double> values)
    {
        var input = new Batch(stackalloc double[2 * Batch.Rows], Batch.Rows, Batch.Rows);
        for (int start = 0; data is null && start < points.Length; start += Batch.Rows)
        {
            int count = Math.Min(Batch.Rows, points.Length - start);
            for (int i = 0; i < count; i++)
            {
                input.Set(i, 0, Inside(points[start + i]));
            }

            kernels.LevelSet(input.First(count), new(values.Slice(start, count), count, count));
        }

        for (int i = 0; data is not null && i < points.Length; i++)
        {
            values[i] = At(points[i]);
        }
    }

    private Interval Sampled(Box box)
    {
        Span<Point> points = stackalloc Point[9];
        Span<double> values = stackalloc double[9];
        for (int k = 0; k < 9; k++)
        {
            points[k] = new(box.XMin + box.Width * (k % 3) / 2, box.YMin + box.Height * (k / 3) / 2);
        }

        Unchecked(points, values);
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (double value in values)
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }

        double margin = (most - least) / 2;
        return least == 0 && most == 0 ? new(1, 1) : new(least - margin, most + margin);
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

        throw ProblemErrors.Value(problem, problem.LevelSet, "The level set", point, value, "finite");
    }
}
