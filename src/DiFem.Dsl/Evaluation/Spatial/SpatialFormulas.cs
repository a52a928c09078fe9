using System.Runtime.CompilerServices;
using DiFem.Runtime;

namespace DiFem.Evaluation.Spatial;

/// <summary>
/// The formulas of a problem in three dimensions, checked: the one door to its kernels. The discrete materials overlap
/// the true ones a little, so a value that is invalid just across an interface is taken from just inside instead.
/// </summary>
/// <param name="kernels">The generated code.</param>
/// <param name="problem">Its statement.</param>
/// <param name="domain">Its box.</param>
/// <param name="cell">The size of a typical cell.</param>
/// <param name="unforced">Whether sources and jumps are left out, as in a periodic cell problem.</param>
[SkipLocalsInit]
internal sealed class SpatialFormulas(
    IKernels kernels, ProblemStatement problem, Box3D domain, double cell, bool unforced)
    : FormulaSet<Point3>(problem, unforced)
{
    private const int Rows = Batch.Rows;

    // The discrete materials reach no more than so many cells past the true ones.
    private const double Overlap = 4;

    public Box3D Domain => domain;

    public SpatialRegions Regions { get; } = new(kernels, problem, domain);

    /// <summary>Whether any coefficient or condition runs as written, and so cannot be asked after the solve.</summary>
    public bool IsVolatile { get; } = problem.Materials
        .SelectMany(material => (Role?[])[material.Coefficient, material.Exact])
        .Concat(problem.InterfaceRoles)
        .Concat(problem.Conditions.SelectMany(condition => (Role?[])[condition.Data, condition.Transfer]))
        .Any(role => role?.Is(RoleTraits.Opaque) == true);

    public IEnumerable<int> Holes => Enumerable.Range(0, MaterialCount).Where(IsHole);

    public string NameOf(Surface surface) =>
        surface.IsHole ? this[surface.Material].Name : Surface.WallNames[surface.Code];

    /// <exception cref="InvalidProblemException">It is not positive definite, or the material has none.</exception>
    public SymmetricTensor3D Coefficient(int material, Point3 point)
    {
        if (this[material].Coefficient is null)
        {
            throw ProblemErrors.Problem(
                $"No material of {Problem.Name} covers {point}, and the background has no coefficient.",
                $"Give it a [Coefficient] with no name, or paint the rest as a [Hole].");
        }

        SymmetricTensor3D value = RawCoefficient(material, point);
        if (!value.IsPositiveDefinite)
        {
            point = Into(material, point);
            value = RawCoefficient(material, point);
        }

        return value.IsPositiveDefinite ? value : throw InvalidCoefficient(material, point, value);
    }

    /// <summary>β at many points, on vectors.</summary>
    public void Coefficient(int material, ReadOnlySpan<Point3> points, Span<SymmetricTensor3D> values)
    {
        Batch input = new(stackalloc double[3 * Rows], Rows, Rows);
        Batch output = new(stackalloc double[6 * Rows], Rows, Rows);
        for (int start = 0; start < points.Length; start += Rows)
        {
            int count = Place(points[start..], input);
            kernels.Coefficient(material, input.First(count), output.First(count));
            for (int i = 0; i < count; i++)
            {
                SymmetricTensor3D value = TensorAt(output, i);
                values[start + i] = value.IsPositiveDefinite ? value : Coefficient(material, points[start + i]);
            }
        }
    }

    /// <inheritdoc cref="IKernels.PrimalElements"/>
    public void Tetrahedra(int material, Batch input, Batch output) => kernels.PrimalElements(material, input, output);

    /// <summary>
    /// Throws for the first of some points at which β or f is not valid, as one of them is known not to be.
    /// </summary>
    public void RequireValid(int material, Point3[] points)
    {
        Coefficient(material, points, new SymmetricTensor3D[points.Length]);
        Source(material, points, new double[points.Length]);
        throw ProblemErrors.Problem(
            $"The coefficient or the source of \"{this[material].Name}\" in {Problem.Name}",
            $"is not valid near {points[0]}.");
    }

    /// <summary>Warns of the painted materials that a grid has none of.</summary>
    /// <exception cref="InvalidProblemException">It has only holes.</exception>
    public void CheckPresent(int[] present, List<string> warnings)
    {
        if (Array.TrueForAll(present, IsHole))
        {
            throw ProblemErrors.Problem($"The holes of {Problem.Name} cover the whole domain.");
        }

        IEnumerable<int> painted = Regions.Layers.OfType<SolidLayer>().Select(layer => layer.Material);
        if (painted.Except(present).Select(material => this[material].Name).ToArray() is [_, ..] absent)
        {
            string names = ProblemErrors.Quoted(absent);
            warnings.Add($"{names} of {Problem.Name} is nowhere in the domain, or is painted over.");
        }
    }

    /// <summary>A conductor has one value of u, which its images in the next cells could not share.</summary>
    public void RequireWholeConductor(int hole, bool reachesSeam)
    {
        if (reachesSeam)
        {
            throw ProblemErrors.ConductorAtSeam(Problem.Name, this[hole].Name);
        }
    }

    /// <summary>f at many points, on vectors.</summary>
    public void Source(int material, ReadOnlySpan<Point3> points, Span<double> values)
    {
        if (!HasSource(material))
        {
            values[..points.Length].Clear();
            return;
        }

        Batch input = new(stackalloc double[3 * Rows], Rows, Rows);
        for (int start = 0; start < points.Length; start += Rows)
        {
            int count = Place(points[start..], input);
            Span<double> part = values.Slice(start, count);
            kernels.Source(material, input.First(count), new(part, count, count));
            for (int i = 0; i < count; i++)
            {
                part[i] = double.IsFinite(part[i]) ? part[i] : SourceInside(material, points[start + i]);
            }
        }
    }

    /// <summary>The exact solution, checked, and its gradient, which is not: it may be singular at a point.</summary>
    public (double Value, Point3 Gradient) Exact(int material, Point3 point)
    {
        (double value, Point3 gradient) = RawExact(material, point);
        if (!double.IsFinite(value) || !gradient.IsFinite)
        {
            point = Into(material, point);
            (value, gradient) = RawExact(material, point);
        }

        return (Require(value, this[material].Exact, "The exact solution", point), gradient);
    }

    /// <summary>The exact solution at many points, on vectors.</summary>
    public void Exact(int material, ReadOnlySpan<Point3> points, Span<(double Value, Point3 Gradient)> values)
    {
        Batch input = new(stackalloc double[3 * Rows], Rows, Rows);
        Batch output = new(stackalloc double[4 * Rows], Rows, Rows);
        for (int start = 0; start < points.Length; start += Rows)
        {
            int count = Place(points[start..], input);
            kernels.Exact(material, input.First(count), output.First(count));
            for (int i = 0; i < count; i++)
            {
                Point3 gradient = output.Point3At(i, 1);
                bool valid = double.IsFinite(output[i, 0]) && gradient.IsFinite;
                values[start + i] = valid ? (output[i, 0], gradient) : Exact(material, points[start + i]);
            }
        }
    }

    /// <summary>The exact solution as its formula gives it, even beyond its material.</summary>
    public (double Value, Point3 Gradient) RawExact(int material, Point3 point)
    {
        Span<double> row = stackalloc double[4];
        kernels.Exact(material, new([point.X, point.Y, point.Z], 1, 1), new(row, 1, 1));
        return (row[0], new(row[1], row[2], row[3]));
    }

    /// <summary>g and h of a declared condition.</summary>
    public (double Data, double Transfer) Boundary(int condition, int material, Point3 point, Point3 normal)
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

    /// <summary>The data of a contact as one of its materials sees them, with a unit normal out of that one.</summary>
    public Jumps Interface(in Contact contact, int material, Point3 point, Point3 outward)
    {
        Side side = material == contact.Minus ? Side.Minus : Side.Plus;
        Point3 normal = side == Side.Minus ? outward : -outward;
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

    private static SymmetricTensor3D TensorAt(Batch batch, int row) =>
        new(batch[row, 0], batch[row, 1], batch[row, 2], batch[row, 3], batch[row, 4], batch[row, 5]);

    private static int Place(ReadOnlySpan<Point3> points, Batch input)
    {
        int count = Math.Min(Rows, points.Length);
        for (int i = 0; i < count; i++)
        {
            input.Set(i, 0, points[i]);
        }

        return count;
    }

    private SymmetricTensor3D RawCoefficient(int material, Point3 point)
    {
        Batch output = new(stackalloc double[6], 1, 1);
        kernels.Coefficient(material, new([point.X, point.Y, point.Z], 1, 1), output);
        return TensorAt(output, 0);
    }

    private (double Data, double Transfer) RawBoundary(int condition, int material, Point3 point, Point3 normal)
    {
        Span<double> row = stackalloc double[2];
        Batch input = new([point.X, point.Y, point.Z, normal.X, normal.Y, normal.Z], 1, 1);
        kernels.BoundaryData(condition, material, input, new(row, 1, 1));
        return (row[0], row[1]);
    }

    private Jumps RawInterface(in Contact contact, Point3 point, Point3 normal)
    {
        Span<double> row = stackalloc double[3];
        Batch input = new([point.X, point.Y, point.Z, normal.X, normal.Y, normal.Z], 1, 1);
        kernels.InterfaceData(contact.Minus, contact.Plus, input, new(row, 1, 1));
        return Unforced ? new(0, 0, row[2], Side.Minus) : new(row[0], row[1], row[2], Side.Minus);
    }

    private double SourceInside(int material, Point3 point)
    {
        point = Into(material, point);
        double value = 0;
        kernels.Source(material, new([point.X, point.Y, point.Z], 1, 1), new(new Span<double>(ref value), 1, 1));
        return Require(value, this[material].Source, "The source", point);
    }

    /// <summary>The nearest point clearly in a material, within a few cells; the point itself if it is there.</summary>
    private Point3 Into(int material, Point3 point)
    {
        double least = Math.Max(1e-9 * cell, 1e-15 * point.Length);
        for (double step = least; step < Overlap * cell; step *= 1.5)
        {
            Point3 inward = default;
            int hits = 0;
            for (int k = 0; k < 27; k++)
            {
                Point3 direction = new(k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1);
                if (direction != default && Regions.MaterialAt(point + step / direction.Length * direction) == material)
                {
                    inward += direction / direction.Length;
                    hits++;
                }
            }

            // Hits all round, or on opposite sides of a thin layer, cancel: the point is inside.
            if (hits > 0)
            {
                return inward.Length < 0.5 ? point : point + (step + least) / inward.Length * inward;
            }
        }

        return point;
    }

    private InvalidProblemException InvalidCoefficient(int material, Point3 point, SymmetricTensor3D value)
    {
        const string What = "The coefficient";
        Role role = this[material].Coefficient!;
        if (!role.Is(RoleTraits.Tensor))
        {
            return ProblemErrors.Value(Problem.Name, role, What, point, value.XX, "positive and finite");
        }

        string tensor = InvariantText.Of(
            $"(XX = {value.XX:G9}, XY = {value.XY:G9}, XZ = {value.XZ:G9},",
            $"YY = {value.YY:G9}, YZ = {value.YZ:G9}, ZZ = {value.ZZ:G9})");
        return ProblemErrors.Value(Problem.Name, role, What, point, tensor, "positive definite and finite");
    }
}
