using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiFem.Runtime;

/// <summary>
/// The commonest functions of generated kernels, to within 2 ulps. Unlike those of <see cref="Vector"/> they are
/// inlined, so the quadrature points overlap in the processor and a first solve does not start in unoptimised code.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Lanes
{
    /// <summary>1.5 × 2⁵². Adding it rounds to a whole number, which then stands in the low bits.</summary>
    private const double Shifter = 6755399441055744;

    /// <summary>Up to this angle the count of quarter turns has the 20 bits that the reduction allows for.</summary>
    private const double MaxAngle = 1e6;

    /// <summary>Up to this power the result is a normal number, whose exponent can be set by adding bits.</summary>
    private const double MaxPower = 700;

    /// <summary>The sine and cosine of each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector<double> Sin, Vector<double> Cos) SinCos(Vector<double> angle)
    {
        if (!Vector.LessThanAll(Vector.Abs(angle), Vector.Create(MaxAngle)))
        {
            return FarSinCos(angle);
        }

        // angle = nπ/2 + r. The first two pieces of π/2 have 33 bits, so their products with n are exact even
        // without a fused add.
        var shifted = Step(angle, Vector.Create(2 / Math.PI), Shifter);
        var n = shifted - Vector.Create(Shifter);
        var r = Less(angle, n, 1.5707963267341256);
        r = Less(r, n, 6.077100506303966e-11);
        r = Less(r, n, 2.0222662487959506e-21);

        // Taylor's series, whose remainders are below 2⁻⁵⁴ for |r| ≤ π/4.
        var z = r * r;
        var sin = Vector.Create(-1.0 / 1307674368000);
        sin = Step(sin, z, 1.0 / 6227020800);
        sin = Step(sin, z, -1.0 / 39916800);
        sin = Step(sin, z, 1.0 / 362880);
        sin = Step(sin, z, -1.0 / 5040);
        sin = Step(sin, z, 1.0 / 120);
        sin = Step(sin, z, -1.0 / 6);
        sin = r * Step(sin, z, 1);

        var cos = Vector.Create(1.0 / 20922789888000);
        cos = Step(cos, z, -1.0 / 87178291200);
        cos = Step(cos, z, 1.0 / 479001600);
        cos = Step(cos, z, -1.0 / 3628800);
        cos = Step(cos, z, 1.0 / 40320);
        cos = Step(cos, z, -1.0 / 720);
        cos = Step(cos, z, 1.0 / 24);
        cos = Step(cos, z, -0.5);
        cos = Step(cos, z, 1);

        // Each quarter turn takes (sin, cos) to (cos, −sin).
        var quarter = Vector.AsVectorInt64(shifted);
        var even = Vector.Equals(quarter & Vector<long>.One, Vector<long>.Zero);
        return (
            Vector.ConditionalSelect(even, sin, cos) ^ SignOfHalfTurn(quarter),
            Vector.ConditionalSelect(even, cos, sin) ^ SignOfHalfTurn(quarter + Vector<long>.One));
    }

    /// <summary>e to the power of each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> power)
    {
        if (!Vector.LessThanAll(Vector.Abs(power), Vector.Create(MaxPower)))
        {
            return FarExp(power);
        }

        // power = n ln 2 + r, with |r| ≤ ln 2 / 2. Then eʳ by Taylor's series, with n added to its exponent.
        var shifted = Step(power, Vector.Create(1.4426950408889634), Shifter);
        var n = shifted - Vector.Create(Shifter);
        var r = Less(Less(power, n, 0.6931471803691238), n, 1.9082149292705877e-10);
        var sum = Vector.Create(1.0 / 6227020800);
        sum = Step(sum, r, 1.0 / 479001600);
        sum = Step(sum, r, 1.0 / 39916800);
        sum = Step(sum, r, 1.0 / 3628800);
        sum = Step(sum, r, 1.0 / 362880);
        sum = Step(sum, r, 1.0 / 40320);
        sum = Step(sum, r, 1.0 / 5040);
        sum = Step(sum, r, 1.0 / 720);
        sum = Step(sum, r, 1.0 / 120);
        sum = Step(sum, r, 1.0 / 24);
        sum = Step(sum, r, 1.0 / 6);
        sum = Step(sum, r, 0.5);
        sum = Step(sum, r, 1);
        sum = Step(sum, r, 1);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(sum) + (Vector.AsVectorInt64(shifted) << 52));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Step(Vector<double> sum, Vector<double> z, double coefficient) =>
        Vector.MultiplyAddEstimate(sum, z, Vector.Create(coefficient));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Less(Vector<double> value, Vector<double> n, double period) =>
        Vector.MultiplyAddEstimate(n, Vector.Create(-period), value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> SignOfHalfTurn(Vector<long> quarter) =>
        Vector.AsVectorDouble((quarter << 62) & Vector.Create(long.MinValue));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (Vector<double> Sin, Vector<double> Cos) FarSinCos(Vector<double> angle) =>
        (ByLane(angle, Math.Sin), ByLane(angle, Math.Cos));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector<double> FarExp(Vector<double> power) => ByLane(power, Math.Exp);

    private static Vector<double> ByLane(Vector<double> argument, Func<double, double> function)
    {
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = function(argument[lane]);
        }

        return new(lanes);
    }
}
