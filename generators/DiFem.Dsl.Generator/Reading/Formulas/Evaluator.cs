using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Evaluates the expressions of one inlined call, by handing each kind to the class that knows it.</summary>
internal sealed class Evaluator
{
    private readonly Frame frame;
    private readonly StepBudget budget;
    private readonly WrittenCode written;
    private readonly Flow flow;
    private readonly OperatorEvaluator operators;
    private readonly PatternEvaluator patterns;
    private readonly VariableEvaluator variables;
    private readonly ShapeEvaluator? shapes;

    public Evaluator(Frame frame, Sources sources, Flow flow, StepBudget budget, WrittenCode written, Inliner inliner)
    {
        this.frame = frame;
        this.budget = budget;
        this.written = written;
        this.flow = flow;
        operators = new(this, flow, written);
        variables = new(this, operators, frame, flow, written);
        shapes = inliner.ReadsShapes ? new(this, variables) : null;
        patterns = new(this, variables, flow, budget, written.Spelling);
        Calls = new(this, variables, frame, inliner, written);
        Members = new(this, Calls, sources, written, inliner.ReadsShapes);
        Statements = new(this, variables, patterns, frame, flow, budget, written);
    }

    public CallEvaluator Calls { get; }

    public MemberEvaluator Members { get; }

    public StatementEvaluator Statements { get; }

    public Expr Evaluate(IOperation operation)
    {
        budget.Step();
        return shapes?.Evaluate(operation) ?? operation switch
        {
            { ConstantValue: { HasValue: true, Value: var constant } } => written.Constant(constant, operation),
            { Type.TypeKind: TypeKind.Error or TypeKind.Dynamic }
                or IConversionOperation { Conversion.Exists: false } =>
                throw UntranslatableException.Unsupported(operation),
            ILocalReferenceOperation local => variables.Read(local.Local, local),
            IParameterReferenceOperation parameter => variables.Read(parameter.Parameter, parameter),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => frame.Self,
            IAssignmentOperation assignment => variables.Assign(assignment),
            IIncrementOrDecrementOperation step => variables.Increment(step),
            IBinaryOperation binary => operators.Binary(binary),
            IUnaryOperation unary => operators.Unary(unary),
            IConversionOperation conversion => operators.Convert(conversion),
            ICoalesceOperation coalesce => operators.Coalesce(coalesce),
            IConditionalAccessOperation access => operators.Access(access),
            IConditionalAccessInstanceOperation => operators.Accessed,
            IConditionalOperation { WhenFalse: { } otherwise, IsRef: false } choice =>
                flow.Branch(Condition(choice.Condition), () => Evaluate(choice.WhenTrue), () => Evaluate(otherwise)),
            IInvocationOperation call => Calls.Invoke(call),
            IFieldReferenceOperation field => Members.Read(field),
            IPropertyReferenceOperation property => Members.Read(property),
            IArrayElementReferenceOperation element => Members.Element(element),
            ITupleOperation tuple => Tuple(tuple.Elements),
            IArrayCreationOperation { Initializer: { } items, DimensionSizes.Length: 1 } => Evaluate(items),
            IArrayInitializerOperation items => Tuple(items.ElementValues),
            ICollectionExpressionOperation items when items.Type.IsSequence() => Tuple(items.Elements),
            IObjectCreationOperation { Initializer: null, Arguments.Length: > 0 } made
                when made.Type.Parts() is not null => Expr.Tuple(Calls.Values(made.Arguments)),
            IIsPatternOperation test => patterns.Match(test.Pattern, Evaluate(test.Value)),
            ISwitchExpressionOperation choice => patterns.Switch(choice),
            IThrowOperation thrown => Statements.Throw(thrown),
            _ => throw UntranslatableException.Unsupported(operation),
        };
    }

    public Expr Condition(IOperation operation)
    {
        var value = Evaluate(operation);
        return value.Sort == Sort.Truth ? value : throw UntranslatableException.Unsupported(operation);
    }

    private Expr Tuple(IEnumerable<IOperation> items) => Expr.Tuple(items.Select(Evaluate));
}
