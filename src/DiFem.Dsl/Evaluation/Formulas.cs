using System.Runtime.CompilerServices;
using DiFem.Runtime;

namespace DiFem.Evaluation;

/// <summary>The data on the interface at one point.</summary>
internal readonly record struct Jumps(double Value, double Flux, double Resistance)
{
    /// <summary>The mixed side's trace less the primal side's, leaving out the part −R σ·n that the mass matrix takes.</summary>
    public double TraceOffset(Side mixed) => mixed == Side.Minus ? -Value : Value - Resistance * Flux;
}

/// <summary>
/// A problem's formulas at points, checked. The discrete sides overlap the true ones a little, so a value that is invalid just
/// across the interface is taken from just inside instead; anywhere else it is an error.
/// </summary>
/// <param name="kernels">The generated code.</param>
/// <param name="problem">Its description.</param>
/// <param name="domain">The bounds of the whole mesh.</param>
/// <param name="cell">The size of a typical element.</param>
/// <param name="unforced">Whether sources and jumps are left out, as in a periodic cell problem.</param>
[SkipLocalsInit]
internal sealed class Formulas(IProblemKernels kernels, ProblemDescription problem, Box domain, double cell, bool unforced = false)
{
    private const int Rows = Batch.Rows;

    public IProblemKernels Kernels => kernels;

    public ProblemDescription Problem => problem;

    public LevelSet LevelSet { get; } = new(kernels, problem, domain);

    public double Cell => cell;

    public bool Unforced => unforced;

    public bool HasInterfaceData => problem.ContactResistance is not null || !unforced && (problem.ValueJump ?? problem.FluxJump) is not null;

    /// <summary>Whether recovering the solution would call code whose answers may change after the solve.</summary>
    public bool IsVolatile => ((Role?[])
        [problem.Minus.Coefficient, problem.Plus.Coefficient, problem.Minus.Source, problem.Plus.Source,
            problem.ValueJump, problem.FluxJump, problem.ContactResistance]).Any(role => role?.Is(RoleTraits.Opaque) == true);

    public bool HasSource(Side side) => !unforced && problem[side].Source is not null;

    public bool IsUniform(Side side) => problem[side].Coefficient.Is(RoleTraits.Uniform);

    public SymmetricTensor Coefficient(Side side, Point point)
    {
        SymmetricTensor value = RawCoefficient(side, point);
        if (!value.IsPositiveDefinite)
        {
            point = OntoSide(point, side);
            value = RawCoefficient(side, point);
        }

        Role role = problem[side].Coefficient;
        return value.IsPositiveDefinite ? value
            : throw (role.Is(RoleTraits.Tensor)
                ? ProblemErrors.Value(problem, role, "The coefficient", point,
                    FormattableString.Invariant($"(XX = {value.XX:G9}, XY = {value.XY:G9}, YY = {value.YY:G9})"), "positive definite and finite")
                : ProblemErrors.Value(problem, role, "The coefficient", point, value.XX, "positive and finite"));
    }

    /// <summary>β at any point of an element. On its edge, where quadrature never looks, β may degenerate; then it is taken just inside.</summary>
    public SymmetricTensor CoefficientNear(Side side, Point point, Point centre) =>
        RawCoefficient(side, point) is { IsPositiveDefinite: true } value ? value : Coefficient(side, point + 1e-6 * (centre - point));

    public void Coefficient(Side side, Point origin, ReadOnlySpan<Point> offsets, Span<SymmetricTensor> values)
    {
        Batch input = new(stackalloc double[2 * Rows], Rows, Rows), output = new(stackalloc double[3 * Rows], Rows, Rows);
        for (int start = 0; start < offsets.Length; start += Rows)
        {
            int count = Place(origin, offsets[start..], input);
            kernels.Coefficient(side, input.First(count), output.First(count));
            for (int i = 0; i < count; i++)
            {
                SymmetricTensor value = output.TensorAt(i, 0);
                values[start + i] = value.IsPositiveDefinite ? value : Coefficient(side, input.PointAt(i, 0));
            }
        }
    }

    public void Source(Side side, Point origin, ReadOnlySpan<Point> offsets, Span<double> values)
    {
        if (!HasSource(side))
        {
            values[..offsets.Length].Clear();
            return;
        }

        Batch input = new(stackalloc double[2 * Rows], Rows, Rows);
        for (int start = 0; start < offsets.Length; start += Rows)
        {
            int count = Place(origin, offsets[start..], input);
            kernels.Source(side, input.First(count), new(values.Slice(start, count), count, count));
            for (int i = 0; i < count; i++)
            {
                if (!double.IsFinite(values[start + i]))
                {
                    Point point = OntoSide(input.PointAt(i, 0), side);
                    kernels.Source(side, new([point.X, point.Y], 1, 1), new(values.Slice(start + i, 1), 1, 1));
                    Require(values[start + i], problem[side].Source!, "The source", point);
                }
            }
        }
    }

    /// <summary>The exact solution, checked, and its gradient, which is not: it may be singular at a point.</summary>
    public (double Value, Point Gradient) Exact(Side side, Point point)
    {
        Span<double> row = stackalloc double[3];
        kernels.Exact(side, new([point.X, point.Y], 1, 1), new(row, 1, 1));
        if (!double.IsFinite(row[0] + row[1] + row[2]))
        {
            point = OntoSide(point, side);
            kernels.Exact(side, new([point.X, point.Y], 1, 1), new(row, 1, 1));
        }

        return (Require(row[0], problem[side].Exact!, "The exact solution", point), new(row[1], row[2]));
    }

    public void Exact(Side side, Point origin, ReadOnlySpan<Point> offsets, Span<double> values, Span<Point> gradients)
    {
        Batch input = new(stackalloc double[2 * Rows], Rows, Rows), output = new(stackalloc double[3 * Rows], Rows, Rows);
        for (int start = 0; start < offsets.Length; start += Rows)
        {
            int count = Place(origin, offsets[start..], input);
            kernels.Exact(side, input.First(count), output.First(count));
            for (int i = 0; i < count; i++)
            {
                (values[start + i], gradients[start + i]) = double.IsFinite(output[i, 0] + output[i, 1] + output[i, 2])
                    ? (output[i, 0], output.PointAt(i, 1))
                    : Exact(side, input.PointAt(i, 0));
            }
        }
    }

    /// <summary>g and h of a declared condition.</summary>
    public (double Data, double Transfer) Boundary(int condition, Side side, Point point, Point normal)
    {
        (double data, double transfer) = RawBoundary(condition, side, point, normal);
        BoundaryCondition declared = problem.Conditions[condition];
        if (!double.IsFinite(data))
        {
            point = OntoSide(point, side);
            data = Require(RawBoundary(condition, side, point, normal).Data, declared.Data, $"The {declared.Kind} value", point);
        }

        return transfer >= 0 && double.IsFinite(transfer) ? (data, transfer)
            : throw ProblemErrors.Value(problem, declared.Transfer ?? declared.Data, "The transfer coefficient", point, transfer, "finite and not negative");
    }

    public (double Data, double Transfer) RawBoundary(int condition, Side side, Point point, Point normal)
    {
        Span<double> row = stackalloc double[2];
        kernels.BoundaryData(condition, side, new([point.X, point.Y, normal.X, normal.Y], 1, 1), new(row, 1, 1));
        return (row[0], row[1]);
    }

    /// <summary>The interface data, for a unit normal from Minus to Plus.</summary>
    public Jumps Interface(Point point, Point normal)
    {
        if (!HasInterfaceData)
        {
            return default;
        }

        Jumps jumps = RawInterface(point, normal);
        foreach (Side side in (ReadOnlySpan<Side>)[Side.Minus, Side.Plus])
        {
            if (!double.IsFinite(jumps.Value + jumps.Flux + jumps.Resistance))
            {
                jumps = RawInterface(OntoSide(point, side), normal);
            }
        }

        if (!(jumps.Resistance >= 0 && double.IsFinite(jumps.Resistance)))
        {
            throw ProblemErrors.Value(problem, problem.ContactResistance!, "The contact resistance", point, jumps.Resistance, "finite and not negative");
        }

        return new(Require(jumps.Value, problem.ValueJump!, "The value jump", point),
            Require(jumps.Flux, problem.FluxJump!, "The flux jump", point), jumps.Resistance);
    }

    private Jumps RawInterface(Point point, Point normal)
    {
        Span<double> row = stackalloc double[3];
        kernels.InterfaceData(new([point.X, point.Y, normal.X, normal.Y], 1, 1), new(row, 1, 1));
        return unforced ? new(0, 0, row[2]) : new(row[0], row[1], row[2]);
    }

    private SymmetricTensor RawCoefficient(Side side, Point point)
    {
        Span<double> row = stackalloc double[3];
        kernels.Coefficient(side, new([point.X, point.Y], 1, 1), new(row, 1, 1));
        return new(row[0], row[1], row[2]);
    }

    /// <summary>The nearest point clearly on a side, within a cell or two; the point itself if it is there already.</summary>
    private Point OntoSide(Point point, Side side)
    {
        Point inward = side.Sign() * LevelSet.Normal(point, cell);
        double least = Math.Max(1e-9 * cell, 1e-15 * point.Length);
        if (!double.IsFinite(inward.X) || LevelSet.SideAt(point - least * inward) == side)
        {
            return point;
        }

        for (double step = least; step < 4 * cell; step *= 1.5)
        {
            if (LevelSet.SideAt(point + step * inward) == side)
            {
                return point + (step + least) * inward;
            }
        }

        return point;
    }

    private double Require(double value, Role role, string what, Point point) =>
        double.IsFinite(value) ? value : throw ProblemErrors.Value(problem, role, what, point, value, "finite");

    private static int Place(Point origin, ReadOnlySpan<Point> offsets, Batch input)
    {
        int count = Math.Min(Rows, offsets.Length);
        for (int i = 0; i < count; i++)
        {
            input.Set(i, 0, origin + offsets[i]);
        }

        return count;
    }
}
