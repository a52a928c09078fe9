using System.Runtime.CompilerServices;
using DiFem.Runtime;

namespace DiFem.Evaluation;

/// <summary>
/// A problem's formulas at points, checked. The discrete materials overlap the true ones a little, so a value that is
/// invalid just across an interface is taken from just inside instead; anywhere else it is an error.
/// </summary>
/// <param name="kernels">The generated code.</param>
/// <param name="problem">Its statement.</param>
/// <param name="domain">The bounds of the whole mesh.</param>
/// <param name="cell">The size of a typical element.</param>
/// <param name="unforced">Whether sources and jumps are left out, as in a periodic cell problem.</param>
[SkipLocalsInit]
internal sealed class Formulas(
    IKernels kernels, ProblemStatement problem, Box domain, double cell, bool unforced = false)
    : FormulaSet<Point>(problem, unforced)
{
    private const int Rows = Batch.Rows;

    public RegionMap Regions { get; } = new(kernels, problem, domain);

    /// <summary>The generated kernels over elements.</summary>
    public ElementKernels Elements { get; } = new(kernels, unforced);

    public double Cell => cell;

    /// <summary>Whether recovering the solution would call code whose answers may change after the solve.</summary>
    public bool IsVolatile => Problem.Materials
        .SelectMany(material => (Role?[])[material.Coefficient, material.Source])
        .Concat(Problem.InterfaceRoles)
        .Any(role => role?.Is(RoleTraits.Opaque) == true);

    /// <summary>What turns an area of the section into a volume, and a length into a surface: 2πx, or else 1.</summary>
    public double Weight(Point point) => Problem.IsAxisymmetric ? Math.Tau * Math.Max(point.X, 0) : 1;

    public SymmetricTensor Coefficient(int material, Point point)
    {
        SymmetricTensor value = RawCoefficient(material, point);
        if (!value.IsPositiveDefinite)
        {
            point = Into(material, point);
            value = RawCoefficient(material, point);
        }

        return value.IsPositiveDefinite ? value : throw InvalidCoefficient(material, point, value);
    }

    /// <summary>β anywhere in an element. If it vanishes on the edge, it is taken just inside.</summary>
    public SymmetricTensor CoefficientNear(int material, Point point, Point centre)
    {
        SymmetricTensor value = RawCoefficient(material, point);
        return value.IsPositiveDefinite ? value : Coefficient(material, JustInside(point, centre));
    }

    /// <summary>β at offsets from an origin.</summary>
    public void Coefficient(int material, Point origin, ReadOnlySpan<Point> offsets, Span<SymmetricTensor> values)
    {
        Batch input = new(stackalloc double[2 * Rows], Rows, Rows);
        Batch output = new(stackalloc double[3 * Rows], Rows, Rows);
        for (int start = 0; start < offsets.Length; start += Rows)
        {
            int count = Place(origin, offsets[start..], input);
            kernels.Coefficient(material, input.First(count), output.First(count));
            for (int i = 0; i < count; i++)
            {
                SymmetricTensor value = output.TensorAt(i, 0);
                values[start + i] = value.IsPositiveDefinite ? value : Coefficient(material, input.PointAt(i, 0));
            }
        }
    }

    /// <summary>β times the <see cref="Weight"/>, as the elements take it.</summary>
    public void WeightedCoefficient(
        int material, Point origin, ReadOnlySpan<Point> offsets, Span<SymmetricTensor> values)
    {
        Coefficient(material, origin, offsets, values);
        if (Problem.IsAxisymmetric)
        {
            for (int q = 0; q < offsets.Length; q++)
            {
                values[q] = values[q].Scaled(Weight(origin + offsets[q]));
            }
        }
    }

    /// <summary>f times the <see cref="Weight"/>, at offsets from an origin.</summary>
    public void WeightedSource(int material, Point origin, ReadOnlySpan<Point> offsets, Span<double> values)
    {
        if (!HasSource(material))
        {
            values[..offsets.Length].Clear();
            return;
        }

        Batch input = new(stackalloc double[2 * Rows], Rows, Rows);
        for (int start = 0; start < offsets.Length; start += Rows)
        {
            int count = Place(origin, offsets[start..], input);
            Span<double> part = values.Slice(start, count);
            kernels.Source(material, input.First(count), new(part, count, count));
            for (int i = 0; i < count; i++)
            {
                Point point = input.PointAt(i, 0);
                part[i] = Weight(point) * (double.IsFinite(part[i]) ? part[i] : SourceInside(material, point));
            }
        }
    }

    /// <summary>The exact solution, checked, and its gradient, which is not: it may be singular at a point.</summary>
    public (double Value, Point Gradient) Exact(int material, Point point)
    {
        (double value, Point gradient) = RawExact(material, point);
        if (!double.IsFinite(value + gradient.X + gradient.Y))
        {
            point = Into(material, point);
            (value, gradient) = RawExact(material, point);
        }

        return (Require(value, this[material].Exact, "The exact solution", point), gradient);
    }

    /// <summary>The exact solution anywhere in an element. If it is 0/0 at a vertex, it is taken just inside.</summary>
    public double ExactNear(int material, Point point, Point centre)
    {
        double value = RawExact(material, point).Value;
        return double.IsFinite(value) ? value : RawExact(material, JustInside(point, centre)).Value;
    }

    public void Exact(int material, Point origin, ReadOnlySpan<Point> offsets, Span<(double, Point)> values)
    {
        Batch input = new(stackalloc double[2 * Rows], Rows, Rows);
        Batch output = new(stackalloc double[3 * Rows], Rows, Rows);
        for (int start = 0; start < offsets.Length; start += Rows)
        {
            int count = Place(origin, offsets[start..], input);
            kernels.Exact(material, input.First(count), output.First(count));
            for (int i = 0; i < count; i++)
            {
                bool valid = double.IsFinite(output[i, 0] + output[i, 1] + output[i, 2]);
                values[start + i] = valid ? (output[i, 0], output.PointAt(i, 1)) : Exact(material, input.PointAt(i, 0));
            }
        }
    }

    public (double Value, Point Gradient) RawExact(int material, Point point)
    {
        Span<double> row = stackalloc double[3];
        kernels.Exact(material, new([point.X, point.Y], 1, 1), new(row, 1, 1));
        return (row[0], new(row[1], row[2]));
    }

    public SymmetricTensor RawCoefficient(int material, Point point)
    {
        Span<double> row = stackalloc double[3];
        kernels.Coefficient(material, new([point.X, point.Y], 1, 1), new(row, 1, 1));
        return new(row[0], row[1], row[2]);
    }

    /// <summary>g and h of a declared condition.</summary>
    public (double Data, double Transfer) Boundary(int condition, int material, Point point, Point normal)
    {
        (double data, double transfer) = RawBoundary(condition, material, point, normal);
        BoundaryCondition declared = Problem.Conditions[condition];
        if (!double.IsFinite(data))
        {
            point = Into(material, point);
            data = RawBoundary(condition, material, point, normal).Data;
            Require(data, declared.Data, $"The {declared.Kind} value", point);
        }

        RequireNotNegative(transfer, declared.Transfer ?? declared.Data, "The transfer coefficient", point);
        return (data, transfer);
    }

    public (double Data, double Transfer) RawBoundary(int condition, int material, Point point, Point normal)
    {
        Span<double> row = stackalloc double[2];
        kernels.BoundaryData(condition, material, new([point.X, point.Y, normal.X, normal.Y], 1, 1), new(row, 1, 1));
        return (row[0], row[1]);
    }

    /// <summary>The data of a contact as one of its materials sees them, given the unit normal out of it.</summary>
    public Jumps Interface(in Contact contact, int material, Point point, Point outward)
    {
        Side side = material == contact.Minus ? Side.Minus : Side.Plus;
        Point normal = side == Side.Minus ? outward : -outward;
        Jumps jumps = RawInterface(contact, point, normal);
        foreach (int inside in (ReadOnlySpan<int>)[contact.Minus, contact.Plus])
        {
            if (!double.IsFinite(jumps.Value + jumps.Flux + jumps.Resistance))
            {
                jumps = RawInterface(contact, Into(inside, point), normal);
            }
        }

        RequireNotNegative(jumps.Resistance, contact.Resistance, "The contact resistance", point);
        Require(jumps.Value, contact.ValueJump, "The value jump", point);
        Require(jumps.Flux, contact.FluxJump, "The flux jump", point);
        return jumps with { Side = side };
    }

    public Jumps RawInterface(in Contact contact, Point point, Point normal)
    {
        Span<double> row = stackalloc double[3];
        Batch input = new([point.X, point.Y, normal.X, normal.Y], 1, 1);
        kernels.InterfaceData(contact.Minus, contact.Plus, input, new(row, 1, 1));
        return Unforced ? new(0, 0, row[2], Side.Minus) : new(row[0], row[1], row[2], Side.Minus);
    }

    public double RawSource(int material, Point point)
    {
        double value = 0;
        if (HasSource(material))
        {
            kernels.Source(material, new([point.X, point.Y], 1, 1), new(new Span<double>(ref value), 1, 1));
        }

        return value;
    }

    private static Point JustInside(Point point, Point centre) => point + 1e-6 * (centre - point);

    private static int Place(Point origin, ReadOnlySpan<Point> offsets, Batch input)
    {
        int count = Math.Min(Rows, offsets.Length);
        for (int i = 0; i < count; i++)
        {
            input.Set(i, 0, origin + offsets[i]);
        }

        return count;
    }

    private double SourceInside(int material, Point point)
    {
        point = Into(material, point);
        return Require(RawSource(material, point), this[material].Source, "The source", point);
    }

    /// <summary>The nearest point clearly in a material, within a few cells; perhaps the point itself.</summary>
    private Point Into(int material, Point point)
    {
        const int Directions = 8;
        double least = Math.Max(1e-9 * cell, 1e-15 * point.Length);
        for (double step = least; step < 4 * cell; step *= 1.5)
        {
            Point inward = default;
            int hits = 0;
            for (int k = 0; k < Directions; k++)
            {
                (double sin, double cos) = double.SinCosPi(2.0 * k / Directions);
                if (Regions.MaterialAt(point + step * new Point(cos, sin)) == material)
                {
                    inward += new Point(cos, sin);
                    hits++;
                }
            }

            // Hits all round, or on opposite sides of a thin layer, cancel: the point is inside.
            if (hits > 0)
            {
                return inward.Length < 0.5 ? point : point + (step + least) * inward.Unit;
            }
        }

        return point;
    }

    private InvalidProblemException InvalidCoefficient(int material, Point point, SymmetricTensor value)
    {
        const string What = "The coefficient";
        Role role = this[material].Coefficient!;
        if (!role.Is(RoleTraits.Tensor))
        {
            return ProblemErrors.Value(Problem.Name, role, What, point, value.XX, "positive and finite");
        }

        string tensor = InvariantText.Of($"(XX = {value.XX:G9}, XY = {value.XY:G9}, YY = {value.YY:G9})");
        return ProblemErrors.Value(Problem.Name, role, What, point, tensor, "positive definite and finite");
    }
}
