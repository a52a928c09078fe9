using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Reads fields, properties and elements: by seeing into them, or as parameters.</summary>
internal sealed class MemberEvaluator(
    Evaluator evaluator, CallEvaluator calls, Sources sources, WrittenCode written, bool readsShapes)
{
    private readonly Spelling spelling = written.Spelling;

    public Expr Read(IMemberReferenceOperation reference)
    {
        var member = reference.Member;
        var type = reference.Instance?.Type;
        var receiver = reference.Instance is null ? Flow.Nothing : evaluator.Evaluate(reference.Instance);
        Expr[] indices = reference is IPropertyReferenceOperation property ? calls.Values(property.Arguments) : [];
        if (type is not null && receiver.Op == Op.Tuple)
        {
            return OfTuple(reference, new(receiver, type), indices);
        }

        if (reference.Instance.IsBase() && (member.IsVirtual || member.IsOverride))
        {
            throw UntranslatableException.Unsupported(reference);
        }

        if (member is IPropertySymbol { IsIndexer: true } indexer && spelling.CanName(member, receiver, type))
        {
            string text = $"\0[{spelling.Arguments(indices, indexer.Parameters, reference)}]";
            return written.Guarded(indexer.Type, receiver.Name, text, [receiver, .. indices], reference);
        }

        return indices.Length == 0
            ? Read(member, receiver, type, reference)
            : throw UntranslatableException.Unsupported(reference);
    }

    public Expr Read(ISymbol member, Expr receiver, ITypeSymbol? through, IOperation? place)
    {
        bool isNumber = Types.SortOf(Signatures.TypeOf(member)) == Sort.Number;
        if (isNumber && member is IFieldSymbol { ConstantValue: { } constant })
        {
            return WrittenCode.Number(constant);
        }

        bool canName = spelling.CanName(member, receiver, through);
        if (member is IPropertySymbol { GetMethod: { } getter } && sources.CodeOf(getter) is not null)
        {
            Expr AsWritten() => written.Member(member, receiver, place, mayThrow: true);
            Expr Inlined()
            {
                var self = written.Receiver(receiver, through, getter, place);
                return calls.Inline(new(getter, self, [], getter.IsOverridable(), place));
            }

            return canName ? calls.InlineOrElse(getter, Inlined, AsWritten) : Inlined();
        }

        if (canName)
        {
            return Stored(member, receiver, place);
        }

        string reason = $"'{member.Name}' cannot be read from '{spelling.ProblemType.Name}'";
        return (isNumber ? FixedValue(member) : null) ?? throw new UntranslatableException(place?.Syntax, reason);
    }

    /// <summary>A member of the class, read once without seeing into it.</summary>
    public Expr AsWritten(ISymbol member) => written.Member(member, Problem.Instance, null, mayThrow: false);

    public Expr Element(IArrayElementReferenceOperation element)
    {
        var array = evaluator.Evaluate(element.ArrayReference);
        Expr[] indices = [.. element.Indices.Select(evaluator.Evaluate)];
        if (array.Op == Op.Tuple)
        {
            return Item(array, indices, element);
        }

        var holes = indices.Zip(element.Indices, (index, source) => spelling.Operand(index, source.Type, element));
        string text = $"\0[{string.Join(", ", holes)}]";
        return written.Guarded(element.Type, array.Name, text, [array, .. indices], element);
    }

    private static Expr OfTuple(IMemberReferenceOperation reference, Typed tuple, Expr[] indices)
    {
        int part = tuple.Type.IndexOfPart(reference.Member);
        if (part >= 0)
        {
            return tuple.Value[part];
        }

        if (!tuple.Type.IsSequence())
        {
            throw UntranslatableException.Unsupported(reference);
        }

        return reference.Member.Name == "Length" ? tuple.Value.Operands.Count : Item(tuple.Value, indices, reference);
    }

    private static Expr Item(Expr items, Expr[] indices, IOperation place) =>
        indices is [{ IsConstant: true, Value: >= 0 and var index }] && index < items.Operands.Count
            ? items[(int)index]
            : throw UntranslatableException.At(place, "has an index that is not a constant within bounds");

    /// <summary>A field or an auto-property, which can throw only if its receiver is null.</summary>
    private Expr Stored(ISymbol member, Expr receiver, IOperation? place)
    {
        bool isAlwaysThere = member.IsStatic || receiver.Equals(Problem.Instance);
        if (readsShapes && isAlwaysThere && ShapeEvaluator.IsFixed(member) && sources.InitialValue(member) is { } shape)
        {
            return evaluator.Evaluate(shape);
        }

        var value = written.Member(member, receiver, place, mayThrow: !isAlwaysThere);
        if (isAlwaysThere)
        {
            written.Parameters.AddStored(value, member);
        }

        return value;
    }

    /// <summary>Another class's private number is known if nothing can change it and it is made of constants.</summary>
    private Expr? FixedValue(ISymbol member)
    {
        if (member is not IFieldSymbol { IsStatic: true, IsReadOnly: true }
            || sources.InitialValue(member) is not { } initializer)
        {
            return null;
        }

        var value = evaluator.Evaluate(initializer);
        return Graph.Order([value]).TrueForAll(node => node.Op != Op.Written) ? value : null;
    }
}
