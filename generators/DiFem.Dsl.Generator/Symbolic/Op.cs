namespace DiFem.Generator.Symbolic;

/// <summary>What an expression does. Those from <see cref="Abs"/> on are named as in <see cref="Math"/>.</summary>
internal enum Op
{
    Constant,

    /// <summary>A coordinate or another column of a kernel's input.</summary>
    Variable,

    /// <summary>C# that is run as written, with a hole for each operand. If none varies, it is a parameter.</summary>
    Written,

    Tuple,

    Add, Subtract, Multiply, Divide, Remainder, Negate,

    /// <summary>Slope × factor, but 0 for 0 × ∞: the chain rule at the foot of a root.</summary>
    Chain,

    Less, LessOrEqual, Equal, Not, And, Or, Select,

    ToSingle,

    Abs, Min, Max, CopySign, Floor, Ceiling, Truncate, Round, Sqrt,

    // From here on the last bit depends on the platform's library, so constants are left to run time.
    FusedMultiplyAdd, Cbrt, Hypot, Pow, Exp, Log, Log2, Log10,
    Sin, Cos, Tan, SinPi, CosPi, Asin, Acos, Atan, Atan2, Sinh, Cosh, Tanh, Asinh, Acosh, Atanh,
}

/// <summary>The type of an expression's value. Integers and floats are held exactly as numbers.</summary>
internal enum Sort
{
    Number,
    Truth,
    Object,
}
