using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using static DiFem.Generator.Symbolic.Expr;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>The functions of <see cref="Math"/> and <see cref="double"/>, known by symbol and not by name.</summary>
internal static class MathFunctions
{
    public static Expr? Apply(IMethodSymbol method, Expr[] arguments)
    {
        var owner = method.ContainingType;
        bool isKnown = owner.IsDouble() || (owner.IsSystem("Math") && owner.DeclaringSyntaxReferences.IsEmpty);
        if (!isKnown || !method.IsStatic || method.IsGenericMethod || arguments.Any(value => value.Sort != Sort.Number))
        {
            return null;
        }

        bool takesDoubles = method.Parameters.All(parameter => parameter.Type.IsDouble());
        return takesDoubles || IsSameForEveryType(method, arguments) ? Function(method.Name, arguments) : null;
    }

    /// <summary>These only choose among their arguments, but for Abs, which throws on the least integer.</summary>
    private static bool IsSameForEveryType(IMethodSymbol method, Expr[] arguments) => method.Name switch
    {
        "Min" or "Max" or "Clamp" or "Sign" => true,
        "Abs" when method.ReturnType.IsInt() => arguments[0] is { IsConstant: true, Value: > short.MinValue },
        "Abs" => method.ReturnType.IsReal(),
        _ => false,
    };

    private static Expr? Function(string name, Expr[] arguments) => (name, arguments) switch
    {
        ("SinCos", [var a]) => Tuple(Expr.Apply(Op.Sin, a), Expr.Apply(Op.Cos, a)),
        ("SinCosPi", [var a]) => Tuple(Expr.Apply(Op.SinPi, a), Expr.Apply(Op.CosPi, a)),
        ("Exp2", [var a]) => Expr.Apply(Op.Pow, 2, a),
        ("Exp10", [var a]) => Expr.Apply(Op.Pow, 10, a),
        ("DegreesToRadians", [var a]) => Expr.Apply(Op.Divide, Expr.Apply(Op.Multiply, a, Math.PI), 180),
        ("RadiansToDegrees", [var a]) => Expr.Apply(Op.Divide, Expr.Apply(Op.Multiply, a, 180), Math.PI),
        ("Lerp", [var a, var b, var t]) =>
            Expr.Apply(Op.FusedMultiplyAdd, a, Expr.Apply(Op.Subtract, 1, t), Expr.Apply(Op.Multiply, b, t)),
        ("IsNaN", [var a]) => !Equal(a, a),
        ("IsFinite", [var a]) => Less(Expr.Apply(Op.Abs, a), double.PositiveInfinity),
        ("IsInfinity", [var a]) => Equal(Expr.Apply(Op.Abs, a), double.PositiveInfinity),
        ("Log", [var a, var b]) => Select(
            Equal(b, 1) | (!Equal(a, 1) & (Equal(b, 0) | Equal(b, double.PositiveInfinity))),
            double.NaN,
            Expr.Apply(Op.Divide, Expr.Apply(Op.Log, a), Expr.Apply(Op.Log, b))),

        // Where these two throw, the NaN is reported by the runtime.
        ("Sign", [var a]) => Select(Less(0, a), 1, Select(Less(a, 0), -1, Select(Equal(a, 0), 0, double.NaN))),
        ("Clamp", [var a, var least, var most]) =>
            Select(Less(most, least), double.NaN, Select(Less(a, least), least, Select(Less(most, a), most, a))),
        _ => Enum.TryParse(name, out Op op) && op >= Op.Abs ? Expr.Apply(op, arguments) : null,
    };

    private static Expr Less(Expr a, Expr b) => Expr.Apply(Op.Less, a, b);

    private static Expr Equal(Expr a, Expr b) => Expr.Apply(Op.Equal, a, b);
}
