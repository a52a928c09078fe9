namespace DiFem.Generator.Symbolic;

/// <summary>The values of the operations that IEEE 754 fixes to the last bit, with truth as 0 or 1.</summary>
internal static class Arithmetic
{
    public static double Evaluate(Op op, double a, double b, double c) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Remainder => a % b,
        Op.Negate => -a,
        Op.Chain => a == 0 ? 0 : a * b,
        Op.Less => a < b ? 1 : 0,
        Op.LessOrEqual => a <= b ? 1 : 0,
        Op.Equal => a == b ? 1 : 0,
        Op.Not => 1 - a,
        Op.And => a * b,
        Op.Or => Math.Max(a, b),
        Op.Select => a != 0 ? b : c,
        Op.ToSingle => (float)a,
        Op.Abs => Math.Abs(a),

        // The compiler may be hosted on .NET Framework, whose Min and Max do not order the two zeros.
        Op.Min when a == b => HasSignBit(a) ? a : b,
        Op.Max when a == b => HasSignBit(a) ? b : a,
        Op.Min => Math.Min(a, b),
        Op.Max => Math.Max(a, b),
        Op.CopySign => HasSignBit(a) == HasSignBit(b) ? a : -a,
        Op.Floor => Math.Floor(a),
        Op.Ceiling => Math.Ceiling(a),
        Op.Truncate => Math.Truncate(a),
        Op.Round => Math.Round(a),
        Op.Sqrt => Math.Sqrt(a),
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    public static bool HasSignBit(double value) => BitConverter.DoubleToInt64Bits(value) < 0;
}
