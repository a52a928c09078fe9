using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Execution;

namespace DiFem.Fields.Spatial;

/// <summary>Makes solids from samples.</summary>
internal static class SampledSolid
{
    public static Solid Copy(double[,,] values, Box3D box)
    {
        int nx = values.GetLength(2);
        int ny = values.GetLength(1);
        int nz = values.GetLength(0);
        if (Math.Min(nx, Math.Min(ny, nz)) < 2)
        {
            throw new ArgumentException(
                $"The grid has {nx} × {ny} × {nz} samples. It needs at least two along each axis.", nameof(values));
        }

        double bytes = 8.0 * values.LongLength;
        if (values.LongLength > Array.MaxLength || !MemoryLimit.Fits(bytes))
        {
            throw new ArgumentOutOfRangeException(nameof(values), $"The grid needs {MemoryLimit.Shortfall(bytes)}.");
        }

        ref double first = ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(values));
        double[] samples = MemoryMarshal.CreateSpan(ref first, values.Length).ToArray();
        int bad = Array.FindIndex(samples, sample => !double.IsFinite(sample));
        if (bad >= 0)
        {
            string place = InvariantText.Of($"[{bad / nx / ny}, {bad / nx % ny}, {bad % nx}] is {samples[bad]}");
            throw new ArgumentException($"The sample at {place}. Every sample must be finite.", nameof(values));
        }

        return new SampledSolid<double>(samples, nx, ny, nz, box);
    }
}

/// <summary>Samples on a lattice, interpolated linearly along each axis.</summary>
/// <param name="samples">The values, x fastest. They are not copied.</param>
/// <param name="nx">The samples along x.</param>
/// <param name="ny">The samples along y.</param>
/// <param name="nz">The samples along z.</param>
/// <param name="lattice">The box whose corners hold the first and last samples. Beyond it the nearest holds.</param>
internal sealed class SampledSolid<T>(T[] samples, int nx, int ny, int nz, Box3D lattice) : Solid
    where T : unmanaged, INumber<T>
{
    internal override double At(Point3 point)
    {
        Point3 index = IndexOf(point);
        int j = (int)index.Y;
        int k = (int)index.Z;
        double below = Between(InRow(index.X, j, k), InRow(index.X, j + 1, k), index.Y - j);
        double above = Between(InRow(index.X, j, k + 1), InRow(index.X, j + 1, k + 1), index.Y - j);
        return Between(below, above, index.Z - k);
    }

    /// <summary>
    /// Between lattice planes the level set is linear along each axis, so it is extreme where those planes and the
    /// box's own faces meet.
    /// </summary>
    internal override Solid Near(in Box3D box)
    {
        Point3 low = IndexOf(box.Low);
        Point3 high = IndexOf(box.High);
        int sign = Math.Sign(At(box.Low));
        bool isSmall = (high - low).Largest < 1;
        for (int k = (int)low.Z; k <= Math.Ceiling(high.Z); k++)
        {
            for (int j = (int)low.Y; j <= Math.Ceiling(high.Y); j++)
            {
                for (int i = (int)low.X; i <= Math.Ceiling(high.X); i++)
                {
                    double value = isSmall ? At(box.Clamp(PointOf(i, j, k))) : Sample(i, j, k);
                    if (sign * value <= 0)
                    {
                        return this;
                    }
                }
            }
        }

        return Within(sign, sign);
    }

    private static double Between(double a, double b, double share) => a + share * (b - a);

    private static double Along(double offset, double length, int count) =>
        count == 1 ? 0 : Math.Clamp(offset / length * (count - 1), 0, count - 1);

    private Point3 IndexOf(Point3 point)
    {
        Point3 offset = point - lattice.Low;
        Point3 size = lattice.Size;
        return new(Along(offset.X, size.X, nx), Along(offset.Y, size.Y, ny), Along(offset.Z, size.Z, nz));
    }

    private Point3 PointOf(int i, int j, int k)
    {
        static double Share(int index, int count) => index / Math.Max(1.0, count - 1);
        Point3 size = lattice.Size;
        return lattice.Low + new Point3(size.X * Share(i, nx), size.Y * Share(j, ny), size.Z * Share(k, nz));
    }

    private double InRow(double x, int j, int k)
    {
        int i = (int)x;
        return Between(Sample(i, j, k), Sample(i + 1, j, k), x - i);
    }

    private double Sample(int i, int j, int k) =>
        double.CreateTruncating(samples[Math.Min(i, nx - 1) + nx * (Math.Min(j, ny - 1) + ny * Math.Min(k, nz - 1))]);
}
