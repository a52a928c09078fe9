using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Evaluates patterns and switch expressions.</summary>
internal sealed class PatternEvaluator(
    Evaluator evaluator, VariableEvaluator variables, Flow flow, StepBudget budget, Spelling spelling)
{
    public Expr Switch(ISwitchExpressionOperation choice) => Arms(choice, evaluator.Evaluate(choice.Value), 0);

    public Expr Match(ICaseClauseOperation clause, Typed subject) => clause switch
    {
        ISingleValueCaseClauseOperation single => IsConstant(subject, single.Value),
        IPatternCaseClauseOperation pattern => Match(pattern.Pattern, pattern.Guard, subject.Value),
        _ => Expr.False,
    };

    public Expr Match(IPatternOperation pattern, Expr value)
    {
        budget.Step();
        switch (pattern)
        {
            case IDiscardPatternOperation:
                return Expr.True;
            case IConstantPatternOperation constant:
                return IsConstant(new(value, pattern.InputType), constant.Value);
            case IRelationalPatternOperation relation when value.Sort == Sort.Number:
                var bound = evaluator.Evaluate(relation.Value);
                return Operators.Apply(relation.OperatorKind, pattern.InputType, false, value, bound)!;
            case INegatedPatternOperation negated:
                return !Match(negated.Pattern, value);
            case IBinaryPatternOperation both:
                var op = both.OperatorKind == BinaryOperatorKind.And ? Op.And : Op.Or;
                return Expr.Apply(op, Match(both.LeftPattern, value), Match(both.RightPattern, value));
            case IDeclarationPatternOperation declared when AlwaysMatches(declared, value):
                if (declared.DeclaredSymbol is not null)
                {
                    variables.Write(declared.DeclaredSymbol, value);
                }

                return Expr.True;
            case IRecursivePatternOperation { PropertySubpatterns.Length: 0, DeclaredSymbol: null } tuple
                when value.Op == Op.Tuple:
                var matches = tuple.DeconstructionSubpatterns.Select((item, index) => Match(item, value[index]));
                return matches.Aggregate(Expr.True, (a, b) => a & b);
            default:
                throw UntranslatableException.Unsupported(pattern);
        }
    }

    private static bool AlwaysMatches(IDeclarationPatternOperation pattern, Expr value) =>
        pattern.MatchesNull || (value.Sort != Sort.Object && pattern.MatchedType.IsSame(pattern.InputType));

    private Expr Match(IPatternOperation pattern, IOperation? guard, Expr value)
    {
        var matches = Match(pattern, value);
        return guard is null ? matches : flow.Branch(matches, () => evaluator.Condition(guard), () => Expr.False);
    }

    private Expr IsConstant(Typed subject, IOperation constant)
    {
        var (value, type) = subject;
        if (value.Sort == Sort.Object)
        {
            var literal = constant is IConversionOperation { ConstantValue.HasValue: false } boxed
                ? boxed.Operand
                : constant;
            string text = literal.ConstantValue.Value is { } present ? spelling.Literal(present, literal) : "null";
            return Expr.Written(Sort.Truth, "matches", $"{spelling.Operand(value, type, constant)} is {text}", value);
        }

        var wanted = evaluator.Evaluate(constant);
        return double.IsNaN(wanted.Value)
            ? !Expr.Apply(Op.Equal, value, value)
            : Operators.Apply(BinaryOperatorKind.Equals, type, false, value, wanted)!;
    }

    private Expr Arms(ISwitchExpressionOperation choice, Expr value, int index)
    {
        if (index == choice.Arms.Length)
        {
            // C# throws here. The runtime reports a NaN, with its place.
            return choice.Type.IsReal()
                ? double.NaN
                : throw UntranslatableException.At(choice, "has no arm for every value");
        }

        var arm = choice.Arms[index];
        var matches = Match(arm.Pattern, arm.Guard, value);
        bool isSure = choice.IsExhaustive && index == choice.Arms.Length - 1;
        return flow.Branch(
            isSure ? Expr.True : matches, () => evaluator.Evaluate(arm.Value), () => Arms(choice, value, index + 1));
    }
}
