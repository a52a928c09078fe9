namespace DiFem.Generator.Tests.Formulas;

/// <summary>Writes random C# formulas in x, y and a parameter R, from every function that is translated.</summary>
internal sealed class RandomFormula(int seed)
{
    private static readonly string[] Leaves = ["x", "y", "x", "y", "(x - y)", "(x * y)", "R", "0.75", "2.0", "(-1.5)"];

    private static readonly string[] Shapes =
    [
        .. Enumerable.Repeat<string[]>(["(# + #)", "(# - #)", "(# * #)", "(# / #)"], 4).SelectMany(shapes => shapes),
        .. "Abs Sqrt Cbrt Exp Log Log2 Log10 Sin Cos Tan".Split(' ').Select(name => $"Math.{name}(#)"),
        .. "Asin Acos Atan Sinh Cosh Tanh Asinh Acosh Atanh".Split(' ').Select(name => $"Math.{name}(#)"),
        .. "Floor Ceiling Round Truncate".Split(' ').Select(name => $"Math.{name}(#)"),
        .. "Min Max Atan2 Pow Log".Split(' ').Select(name => $"Math.{name}(#, #)"),
        .. "SinPi CosPi Exp2 Exp10 DegreesToRadians RadiansToDegrees".Split(' ').Select(name => $"double.{name}(#)"),
        "(-#)", "(# % #)", "(# % 0.7)", "double.Hypot(#, #)", "double.Lerp(#, #, #)", "Math.FusedMultiplyAdd(#, #, #)",
        "Math.SinCos(#).Cos",
        "Math.Pow(#, 2)", "Math.Pow(#, 3)", "Math.Pow(#, -3)", "Math.Pow(#, 1.5)", "Math.Pow(#, R)",
        "Math.Clamp(#, -0.5, 1)", "(double)((int)# % 3)",
        "(# < # ? # : #)", "(# >= # && !(# == 0) ? # : #)", "(# > 0 || R > 1 ? # : #)",

        // The sign is never taken from a NaN, where .NET leaves it open.
        "Math.CopySign(#, x - y)",
    ];

    private readonly Random random = new(seed);

    public string Next(int depth)
    {
        string[] choices = depth == 0 ? Leaves : Shapes;
        string[] pieces = choices[random.Next(choices.Length)].Split('#');
        return pieces[0] + string.Concat(pieces.Skip(1).Select(piece => Next(random.Next(depth / 2, depth)) + piece));
    }
}
