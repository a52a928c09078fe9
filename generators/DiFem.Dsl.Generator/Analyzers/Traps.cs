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
        var pending = new Queue<IOperation>(
            reader.Members.Select(reader.Sources.CodeOf).OfType<IOperation>().ToList().Union(reader.Sources.Visited));
        var seen = new HashSet<IOperation>(pending);
        while (pending.Count > 0)
        {
            var body = pending.Dequeue();
            foreach (var operation in body.DescendantsAndSelf())
            {
                if (operation is IFieldReferenceOperation { Field.IsConst: true } constant
                    && reader.Sources.CodeOf(constant.Field) is { } value && seen.Add(value))
                {
                    pending.Enqueue(value);
                }
                else if (operation is IBinaryOperation { Syntax: BinaryExpressionSyntax syntax } binary)
                {
                    Check(binary, syntax, body, reader.Findings);
                }
            }
        }
    }

    private static void Check(IBinaryOperation binary, BinaryExpressionSyntax syntax, IOperation body, Findings findings)
    {
        if (binary.OperatorKind == BinaryOperatorKind.ExclusiveOr
            && (binary.LeftOperand.Type.IsReal() || binary.RightOperand.Type.IsReal()
                || (binary.RightOperand.ConstantValue.HasValue && BecomesReal(binary))))
        {
            findings.Add(Rules.CaretAsPower, syntax.OperatorToken.GetLocation());
        }
        else if (binary.OperatorKind == BinaryOperatorKind.Divide && BecomesReal(binary) && Loss(binary, body) is { } loss)
        {
            findings.Add(Rules.IntegerDivision, syntax.GetLocation(), syntax.ToString(), loss);
        }
    }

    private static bool IsInteger(ITypeSymbol? type) => type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_UInt64;

    /// <summary>Whether an integer goes on, through arithmetic alone, to be used as a real number.</summary>
    private static bool BecomesReal(IOperation operation)
    {
        while (IsInteger(operation.Type) && operation.Parent is IUnaryOperation or IConditionalOperation
            or IBinaryOperation { OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply })
        {
            operation = operation.Parent;
        }

        return IsInteger(operation.Type) && operation.Parent is IConversionOperation conversion && conversion.Type.IsReal();
    }

    private static string? Loss(IBinaryOperation division, IOperation body)
    {
        if (division is
            {
                ConstantValue.Value: { } quotient, LeftOperand.ConstantValue.Value: { } dividend,
                RightOperand.ConstantValue.Value: { } divisor
            })
        {
            static decimal Number(object value) => Convert.ToDecimal(value, CultureInfo.InvariantCulture);
            return Number(dividend) % Number(divisor) == 0 ? null : $"it is {Number(quotient).ToString(CultureInfo.InvariantCulture)}";
        }

        // Beside i % n, i / n is a row number.
        bool usesRemainder = body.Descendants().OfType<IBinaryOperation>().Any(
            other => other.OperatorKind == BinaryOperatorKind.Remainder
                && other.RightOperand.Syntax.IsEquivalentTo(division.RightOperand.Syntax, topLevel: false));
        return usesRemainder ? null : "the fraction is lost";
    }
}
