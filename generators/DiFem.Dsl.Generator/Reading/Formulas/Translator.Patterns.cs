using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

internal sealed partial class Translator
{
    private Expr Match(IPatternOperation pattern, Expr value)
    {
        Step();
        switch (pattern)
        {
            case IDiscardPatternOperation:
                return Expr.True;
            case IConstantPatternOperation constant:
                return IsConstant(value, pattern.InputType, constant.Value);
            case IRelationalPatternOperation relation when value.Sort == Sort.Number:
                return Operators.Apply(relation.OperatorKind, pattern.InputType, false, value, Evaluate(relation.Value))!;
            case INegatedPatternOperation negated:
                return !Match(negated.Pattern, value);
            case IBinaryPatternOperation both:
                var op = both.OperatorKind == BinaryOperatorKind.And ? Op.And : Op.Or;
                return Expr.Apply(op, Match(both.LeftPattern, value), Match(both.RightPattern, value));
            case IDeclarationPatternOperation declared when declared.MatchesNull
                || (value.Sort != Sort.Object && Same(declared.MatchedType, pattern.InputType)):
                if (declared.DeclaredSymbol is not null)
                {
                    Set(declared.DeclaredSymbol, value);
                }

                return Expr.True;
            case IRecursivePatternOperation { PropertySubpatterns.Length: 0, DeclaredSymbol: null } tuple when value.Op == Op.Tuple:
                return tuple.DeconstructionSubpatterns.Select((item, index) => Match(item, value[index]))
                    .Aggregate(Expr.True, (a, b) => a & b);
            default:
                throw Unsupported(pattern);
        }
    }

    private Expr IsConstant(Expr value, ITypeSymbol? type, IOperation constant)
    {
        if (value.Sort == Sort.Object)
        {
            var literal = constant is IConversionOperation conversion && !constant.ConstantValue.HasValue ? conversion.Operand : constant;
            string text = literal.ConstantValue.Value is null ? "null" : Literal(literal.ConstantValue.Value, literal);
            return Expr.Written(Sort.Truth, "matches", $"{Passed(value, type, constant)} is {text}", value);
        }

        var wanted = Evaluate(constant);
        return double.IsNaN(wanted.Value)
            ? !Expr.Apply(Op.Equal, value, value)
            : Operators.Apply(BinaryOperatorKind.Equals, type, false, value, wanted)!;
    }

    private Expr Match(IPatternOperation pattern, IOperation? guard, Expr value) =>
        guard is null ? Match(pattern, value) : Branch(Match(pattern, value), () => Condition(guard), () => Expr.False);

    private Expr Arms(ISwitchExpressionOperation choice, Expr value, int index)
    {
        if (index == choice.Arms.Length)
        {
            // C# throws here. The runtime reports a NaN, with its place.
            return choice.Type.IsReal() ? double.NaN : throw UntranslatableException.At(choice, "has no arm for every value");
        }

        var arm = choice.Arms[index];
        var matches = Match(arm.Pattern, arm.Guard, value);
        bool last = choice.IsExhaustive && index == choice.Arms.Length - 1;
        return Branch(last ? Expr.True : matches, () => Evaluate(arm.Value), () => Arms(choice, value, index + 1));
    }

    private void Cases(ISwitchOperation choice)
    {
        var value = Evaluate(choice.Value);
        ISwitchCaseOperation? fallback = null;
        foreach (var section in choice.Cases)
        {
            State? entered = null;
            foreach (var clause in section.Clauses.TakeWhile(_ => state is not null))
            {
                fallback = clause is IDefaultCaseClauseOperation ? section : fallback;
                var matches = clause switch
                {
                    ISingleValueCaseClauseOperation single => IsConstant(value, choice.Value.Type, single.Value),
                    IPatternCaseClauseOperation pattern => Match(pattern.Pattern, pattern.Guard, value),
                    _ => Expr.False,
                };
                (entered, state) = (State.Join(entered, Live.Where(matches)), Live.Where(!matches));
            }

            (var unmatched, state) = (state, entered);
            Execute(section.Body);
            state = unmatched;
        }

        Execute(fallback?.Body ?? []);
        Arrive(choice.ExitLabel);
    }
}
