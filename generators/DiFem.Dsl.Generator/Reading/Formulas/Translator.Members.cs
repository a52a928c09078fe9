using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

internal sealed partial class Translator
{
    private readonly Dictionary<Expr, ISymbol> parameters = [];
    private readonly List<(string Type, string Property, string Parameter)> captures = [];

    /// <summary>The properties that the class needs, to pass on parameters of its primary constructor.</summary>
    public IReadOnlyList<(string Type, string Property, string Parameter)> Captures => captures;

    /// <summary>The initial value of each run-time parameter that has one, perhaps in terms of other parameters.</summary>
    public Dictionary<Expr, Expr> InitialValues()
    {
        var values = new Dictionary<Expr, Expr>();
        for (var seen = new HashSet<Expr>(); parameters.Keys.FirstOrDefault(key => !seen.Contains(key))
            is { } parameter; seen.Add(parameter))
        {
            try
            {
                if (sources.InitialValue(parameters[parameter]) is { } initializer)
                {
                    Pair(parameter, Bounded(() => Evaluate(initializer)));
                }
            }
            catch (UntranslatableException)
            {
                // The value stays unknown, and the checks that need it are left to run time.
            }
        }

        return values;

        void Pair(Expr parameter, Expr value)
        {
            values[parameter] = value;
            for (int part = 0; parameter.Op == Op.Tuple && value.Op == Op.Tuple && part < value.Operands.Count; part++)
            {
                Pair(parameter[part], value[part]);
            }
        }
    }

    private Expr Member(IMemberReferenceOperation reference)
    {
        var (member, type) = (reference.Member, reference.Instance?.Type);
        var receiver = reference.Instance is null ? Nothing : Evaluate(reference.Instance);
        Expr[] indices = reference is IPropertyReferenceOperation property ? Arguments(property.Arguments) : [];
        if (type is not null && receiver.Op == Op.Tuple)
        {
            string name = ((member as IFieldSymbol)?.CorrespondingTupleField ?? member).Name;
            int part = Array.FindIndex(type.Parts() ?? [], candidate => candidate.Name == name);
            return part >= 0 ? receiver[part]
                : IsSequence(type) && name == "Length" ? receiver.Operands.Count
                : IsSequence(type) ? Item(receiver, indices, reference)
                : throw Unsupported(reference);
        }

        if (IsBase(reference.Instance) && (member.IsVirtual || member.IsOverride))
        {
            throw Unsupported(reference);
        }

        return member is IPropertySymbol { IsIndexer: true } indexer && CanName(member, receiver, type)
            ? Parameter(indexer.Type, receiver.Name, $"\0[{Passed(indices, indexer.Parameters, reference)}]", [receiver, .. indices],
                reference)
            : indices.Length == 0 ? Member(member, receiver, type, reference)
            : throw Unsupported(reference);
    }

    private Expr Member(ISymbol member, Expr receiver, ITypeSymbol? through, IOperation? place)
    {
        var getter = (member as IPropertySymbol)?.GetMethod;
        var type = Signatures.TypeOf(member);
        bool isComputed = getter is not null && sources.CodeOf(getter) is not null, canName = CanName(member, receiver, through);
        return member switch
        {
            IFieldSymbol { HasConstantValue: true } constant when Types.SortOf(type) == Sort.Number => Number(constant.ConstantValue!),
            _ when isComputed => canName ? InlineOrElse(Inlined, AsWritten, getter!) : Inlined(),
            _ when canName => AsWritten(),
            IFieldSymbol { IsStatic: true, IsReadOnly: true } when Fixed() is { } value => value,
            _ => throw new UntranslatableException(place?.Syntax, $"'{member.Name}' cannot be read from '{problem.Name}'"),
        };

        Expr Inlined() => Inline(getter!, Receiver(receiver, through, getter!, place), [], IsOverridable(getter!), place);

        Expr AsWritten()
        {
            bool isStored = !isComputed && (member.IsStatic || receiver.Equals(Model.Problem.Instance));
            var value = Read(member, receiver, place, mayThrow: !isStored);
            if (isStored)
            {
                parameters[value] = member;
            }

            return value;
        }

        // Another class's private number is known all the same if nothing can change it and it is made of constants.
        Expr? Fixed() => Types.SortOf(type) == Sort.Number && sources.InitialValue(member) is { } initializer
            && Evaluate(initializer) is var value && Graph.Order([value]).TrueForAll(node => node.Op != Op.Written) ? value : null;
    }

    private Expr Read(ISymbol member, Expr receiver, IOperation? place, bool mayThrow)
    {
        string text = $"{Owner(member, place)}.{member.Identifier()}";
        return Parameter(Signatures.TypeOf(member), member.Name, text, member.IsStatic ? [] : [receiver], place, mayThrow);
    }

    private Expr Element(IArrayElementReferenceOperation element)
    {
        var array = Evaluate(element.ArrayReference);
        Expr[] indices = [.. element.Indices.Select(Evaluate)];
        string list = string.Join(", ", indices.Select((index, axis) => Passed(index, element.Indices[axis].Type, element)));
        return array.Op == Op.Tuple
            ? Item(array, indices, element)
            : Parameter(element.Type, array.Name, $"\0[{list}]", [array, .. indices], element);
    }

    private static Expr Item(Expr items, Expr[] indices, IOperation place) =>
        indices is [{ IsConstant: true, Value: >= 0 and var index }] && index < items.Operands.Count
            ? items[(int)index]
            : throw UntranslatableException.At(place, "has an index that is not a constant within bounds");

    private Expr Captured(IParameterSymbol parameter, IOperation place)
    {
        if (!Same(parameter.ContainingType, problem) || !frame.Self.Equals(Model.Problem.Instance))
        {
            throw UntranslatableException.At(place, $"cannot be read from '{problem.Name}'");
        }

        var capture = (Nameable(parameter.Type, place), Property: "DiFemCaptured_" + parameter.Name, parameter.Identifier());
        if (!captures.Contains(capture))
        {
            captures.Add(capture);
        }

        var value = Parameter(parameter.Type, parameter.Name, "\0." + capture.Property, [frame.Self], place, mayThrow: false);
        parameters[value] = parameter;
        return value;
    }
}
