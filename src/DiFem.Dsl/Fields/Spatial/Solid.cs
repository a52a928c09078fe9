using DiFem.Fields.Spatial;
using DiFem.Geometry;

namespace DiFem;

/// <summary>
/// A region of space, as a level set that is negative inside. Join solids with <c>|</c>, <c>&amp;</c>, <c>-</c> and
/// <c>~</c>. Immutable and thread-safe.
/// </summary>
public abstract partial class Solid
{
    private protected Solid()
    {
    }

    /// <summary>What <see cref="Near"/> gives for a box that is all inside.</summary>
    internal static Solid Everything { get; } = new UniformSolid(double.NegativeInfinity);

    /// <summary>What <see cref="Near"/> gives for a box that is all outside.</summary>
    internal static Solid Nothing { get; } = new UniformSolid(double.PositiveInfinity);

    /// <summary>Doubts about the data that the solid was made from. Every solve that uses it reports them.</summary>
    internal IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>Whether <see cref="Near"/> can ever tell that a box is all inside or all outside.</summary>
    internal virtual bool HasBounds => true;

    /// <summary>What is inside either.</summary>
    public static Solid operator |(Solid a, Solid b) => new JoinedSolid(isUnion: true, [Given(a), Given(b)]);

    /// <summary>What is inside both.</summary>
    public static Solid operator &(Solid a, Solid b) => new JoinedSolid(isUnion: false, [Given(a), Given(b)]);

    /// <summary>What is inside the first and outside the second.</summary>
    public static Solid operator -(Solid a, Solid b) => a & ~b;

    /// <summary>What is outside.</summary>
    public static Solid operator ~(Solid a) => new ComplementSolid(Given(a));

    /// <summary>A box. The grid is fitted to its faces, so that its edges and corners are exact.</summary>
    /// <exception cref="ArgumentException">The box is empty, reversed or not finite.</exception>
    public static Solid Box(double xMin, double xMax, double yMin, double yMax, double zMin, double zMax)
    {
        Box3D box = new(xMin, xMax, yMin, yMax, zMin, zMax);
        RequireProper(box);
        return new BoxSolid(box);
    }

    /// <summary>A ball.</summary>
    /// <exception cref="ArgumentException">The centre is not finite, or the radius not positive and finite.</exception>
    public static Solid Sphere(double x, double y, double z, double radius)
    {
        Point3 centre = new(x, y, z);
        if (!IsUsable(centre) || !IsLength(radius))
        {
            throw new ArgumentException(InvariantText.Of(
                $"The sphere has centre {centre} and radius {radius}. A radius must be positive. {Coordinate.Rule}"));
        }

        return new SphereSolid(centre, radius);
    }

    /// <summary>A round rod with flat ends, whose axis runs between two points.</summary>
    /// <exception cref="ArgumentException">
    /// The ends coincide or are not finite, or the radius is not positive.
    /// </exception>
    public static Solid Cylinder((double X, double Y, double Z) from, (double X, double Y, double Z) to, double radius)
    {
        Point3 start = new(from.X, from.Y, from.Z);
        Point3 end = new(to.X, to.Y, to.Z);
        if (!IsUsable(start) || !IsUsable(end) || !IsLength((end - start).Length) || !IsLength(radius))
        {
            throw new ArgumentException(InvariantText.Of(
                $"The cylinder runs from {start} to {end} with radius {radius}.",
                $"Its ends must differ, and its radius must be positive. {Coordinate.Rule}"));
        }

        return new CylinderSolid(start, end, radius);
    }

    /// <summary>The inside of a level set in x and y, between two heights. These may be infinite.</summary>
    /// <exception cref="ArgumentException"><paramref name="zMin"/> is not below <paramref name="zMax"/>.</exception>
    public static Solid Extrude(LevelSetField section, double zMin, double zMax)
    {
        ArgumentNullException.ThrowIfNull(section);
        if (!(zMin < zMax))
        {
            throw new ArgumentException(InvariantText.Of(
                $"The extrusion runs from z = {zMin} to {zMax}. The first must be below the second."));
        }

        return new ExtrudedSolid(section, zMin, zMax);
    }

    /// <summary>The union of any number of balls, which may overlap.</summary>
    /// <exception cref="ArgumentException">A centre is not finite, or a radius not positive and finite.</exception>
    public static Solid FromSpheres(IEnumerable<(double X, double Y, double Z, double Radius)> spheres)
    {
        ArgumentNullException.ThrowIfNull(spheres);
        Solid[] balls = [.. spheres.Select(sphere => Sphere(sphere.X, sphere.Y, sphere.Z, sphere.Radius))];
        return new JoinedSolid(isUnion: true, balls);
    }

    /// <summary>
    /// Samples of a level set, interpolated linearly along each axis. Beyond the box, the nearest value holds.
    /// </summary>
    /// <param name="values">
    /// <c>values[k, j, i]</c> is at the i-th x, the j-th y and the k-th z. They are copied.
    /// </param>
    /// <param name="box">The box whose corners hold the first and last samples.</param>
    /// <exception cref="ArgumentException">
    /// An axis has under two samples, a sample is not finite, or the box is empty.
    /// </exception>
    public static Solid FromGrid(double[,,] values, Box3D box)
    {
        ArgumentNullException.ThrowIfNull(values);
        RequireProper(box);
        return SampledSolid.Copy(values, box);
    }

    /// <summary>The level set at a point.</summary>
    public double Value(double x, double y, double z) => At(new(x, y, z));

    internal static void RequireProper(Box3D box)
    {
        if (!box.IsProper || !IsUsable(box.Low) || !IsUsable(box.High))
        {
            throw new ArgumentException(
                $"The box {box.Text} is empty, reversed or out of range. "
                + $"The order is xMin, xMax, yMin, yMax, zMin, zMax. {Coordinate.Rule}");
        }
    }

    internal abstract double At(Point3 point);

    /// <summary>The level set's gradient, by differences over a step each way.</summary>
    internal Point3 SlopeAt(Point3 point, double step)
    {
        return new Point3(Rise(0), Rise(1), Rise(2)) / (2 * step);

        double Rise(int axis) => At(point + Point3.Along(axis, step)) - At(point - Point3.Along(axis, step));
    }

    /// <summary>
    /// A solid that has the same inside within a box, and is as simple as can be told: <see cref="Everything"/>,
    /// <see cref="Nothing"/>, or just the parts whose surfaces may meet the box.
    /// </summary>
    internal abstract Solid Near(in Box3D box);

    /// <summary>Adds what is known of the solid without sampling it.</summary>
    internal virtual void Describe(Landmarks landmarks) => landmarks.Warnings.AddRange(Warnings);

    /// <summary>What <see cref="Near"/> gives, if the level set lies in a range.</summary>
    private protected Solid Within(double least, double greatest)
    {
        if (least > 0)
        {
            return Nothing;
        }

        return greatest < 0 ? Everything : this;
    }

    private static bool IsUsable(Point3 point) =>
        Coordinate.IsUsable(point.X) && Coordinate.IsUsable(point.Y) && Coordinate.IsUsable(point.Z);

    private static bool IsLength(double length) => length > 0 && Coordinate.IsUsable(length);

    private static Solid Given(Solid operand)
    {
        ArgumentNullException.ThrowIfNull(operand);
        return operand;
    }

    private sealed class UniformSolid(double value) : Solid
    {
        internal override double At(Point3 point) => value;

        internal override Solid Near(in Box3D box) => this;
    }
}
