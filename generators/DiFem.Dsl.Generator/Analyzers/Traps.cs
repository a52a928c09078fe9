using System.Globalization;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Reading;
using DiFem.Generator.Reading.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Analyzers;

/// <summary>Finds C# that does not mean what the same symbols mean in mathematics.</summary>
internal static class Traps
{
    public static void Find(ProblemReader reader)
    {
        var sources = reader.Sources;
        var roles = reader.Members.Select(sources.CodeOf).OfType<IOperation>().ToList();
        var pending = new Queue<IOperation>(roles.Union(sources.Visited));
        var seen = new HashSet<IOperation>(pending);
        while (pending.Count > 0)
        {
            var body = pending.Dequeue();
            foreach (var binary in body.DescendantsAndSelf().OfType<IBinaryOperation>())
            {
                Check(binary, body, reader.Findings);
            }

            var fields = body.DescendantsAndSelf().OfType<IFieldReferenceOperation>().Select(use => use.Field);
            foreach (var value in fields.Where(field => field.IsConst).Select(sources.CodeOf).OfType<IOperation>())
            {
                if (seen.Add(value))
                {
                    pending.Enqueue(value);
                }
            }
        }
    }

    private static void Check(IBinaryOperation binary, IOperation body, Findings findings)
    {
        if (binary.Syntax is not BinaryExpressionSyntax syntax)
        {
            return;
        }

        switch (binary.OperatorKind)
        {
            case BinaryOperatorKind.ExclusiveOr when LooksLikePower(binary):
                findings.Add(Rules.CaretAsPower, syntax.OperatorToken.GetLocation());
                break;
            case BinaryOperatorKind.Divide when BecomesReal(binary) && Loss(binary, body) is { } loss:
                findings.Add(Rules.IntegerDivision, syntax.GetLocation(), syntax.ToString(), loss);
                break;
        }
    }

    private static bool LooksLikePower(IBinaryOperation caret) =>
        caret.LeftOperand.Type.IsReal()
        || caret.RightOperand.Type.IsReal()
        || (caret.RightOperand.ConstantValue.HasValue && BecomesReal(caret));

    private static bool IsInteger(ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_UInt64;

    /// <summary>Whether an integer goes on, through arithmetic alone, to be used as a real number.</summary>
    private static bool BecomesReal(IOperation operation)
    {
        while (IsInteger(operation.Type) && operation.Parent is { } parent && IsArithmetic(parent))
        {
            operation = parent;
        }

        return IsInteger(operation.Type) && operation.Parent is IConversionOperation cast && cast.Type.IsReal();
    }

    private static bool IsArithmetic(IOperation operation) => operation is IBinaryOperation binary
        ? binary.OperatorKind is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply
        : operation is IUnaryOperation or IConditionalOperation;

    private static string? Loss(IBinaryOperation division, IOperation body)
    {
        if (Number(division) is { } quotient)
        {
            bool isExact = Number(division.LeftOperand) % Number(division.RightOperand) == 0;
            return isExact ? null : FormattableString.Invariant($"it is {quotient}");
        }

        // Beside i % n, i / n is a row number.
        bool usesRemainder = body.Descendants().OfType<IBinaryOperation>().Any(
            other => other.OperatorKind == BinaryOperatorKind.Remainder
                && other.RightOperand.Syntax.IsEquivalentTo(division.RightOperand.Syntax, topLevel: false));
        return usesRemainder ? null : "the fraction is lost";
    }

    private static decimal? Number(IOperation operation) =>
        operation.ConstantValue.Value is { } value ? Convert.ToDecimal(value, CultureInfo.InvariantCulture) : null;
}
