using System.Numerics;

namespace DiFem.Geometry;

/// <summary>
/// Signs of determinants that rounding cannot falsify. A bound on the floating-point error settles nearly every case.
/// In the rest, integers decide an orientation; a point on a circle to rounding may count as outside, since either
/// diagonal will do.
/// </summary>
internal static class Predicates
{
    // Shewchuk's bounds on the determinants' errors, 3 and 10 half-roundings of their terms, rounded up.
    private const double OrientationError = 4e-16, CircleError = 1.5e-15;

    /// <summary>1 if c lies to the left of the line from a to b, −1 if to the right, 0 if on it.</summary>
    public static int Orientation(Point a, Point b, Point c)
    {
        double left = (b.X - a.X) * (c.Y - a.Y), right = (b.Y - a.Y) * (c.X - a.X);
        double doubt = OrientationError * (Math.Abs(left) + Math.Abs(right));
        if (Math.Abs(left - right) > doubt)
        {
            return left > right ? 1 : -1;
        }

        return ExactOrientation(a, b, c);
    }

    /// <summary>
    /// Whether d lies inside the circle through the counter-clockwise points a, b and c, beyond any doubt.
    /// </summary>
    public static bool InCircle(Point a, Point b, Point c, Point d)
    {
        Point p = a - d, q = b - d, r = c - d;
        double pp = p.Dot(p), qq = q.Dot(q), rr = r.Dot(r);
        double determinant = pp * q.Cross(r) + qq * r.Cross(p) + rr * p.Cross(q);
        double doubt = CircleError * (pp * Permanent(q, r) + qq * Permanent(r, p) + rr * Permanent(p, q));
        return determinant > doubt;

        static double Permanent(Point u, Point v) => Math.Abs(u.X * v.Y) + Math.Abs(u.Y * v.X);
    }

    private static int ExactOrientation(Point a, Point b, Point c)
    {
        bool leftVanishes = b.X == a.X || c.Y == a.Y;
        bool rightVanishes = b.Y == a.Y || c.X == a.X;
        if ((leftVanishes && rightVanishes) || b == c)
        {
            return 0;
        }

        BigInteger[] v = Offsets([b, c], a);
        return (v[0] * v[3] - v[1] * v[2]).Sign;
    }

    /// <summary>The points' x and y relative to an origin, as multiples of one power of two.</summary>
    private static BigInteger[] Offsets(ReadOnlySpan<Point> points, Point origin)
    {
        int unit = Math.Min(LastBit(origin.X), LastBit(origin.Y));
        foreach (Point p in points)
        {
            unit = Math.Min(unit, Math.Min(LastBit(p.X), LastBit(p.Y)));
        }

        BigInteger x = Integer(origin.X), y = Integer(origin.Y);
        BigInteger[] offsets = new BigInteger[2 * points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            offsets[2 * i] = Integer(points[i].X) - x;
            offsets[2 * i + 1] = Integer(points[i].Y) - y;
        }

        return offsets;

        static int LastBit(double value) => value == 0 ? int.MaxValue : Math.ILogB(value) - 52;

        BigInteger Integer(double value) =>
            value == 0 ? 0 : new BigInteger((long)Math.ScaleB(value, -LastBit(value))) << (LastBit(value) - unit);
    }
}
