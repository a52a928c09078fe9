using System.Globalization;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>
/// Makes the nodes for code that does not depend on the point. It runs as written, once, where the parameters are read.
/// </summary>
internal sealed class WrittenCode(Spelling spelling, ParameterTable parameters, Flow flow)
{
    public Spelling Spelling => spelling;

    public ParameterTable Parameters => parameters;

    /// <summary>How many methods have been left to be called as written.</summary>
    public int CallCount { get; private set; }

    public static double Number(object constant) => Convert.ToDouble(constant, CultureInfo.InvariantCulture);

    /// <summary>Holds a value as the graph does: a number as a double, and a tensor or tuple by its parts.</summary>
    public static Expr Held(ITypeSymbol? type, string text, Func<Sort, string, Expr> node)
    {
        var sort = Types.SortOf(type);
        var whole = node(sort, sort == Sort.Number && !type.IsDouble() ? $"(double)({text})" : text);
        return type.Parts() is { } parts ? Expr.Tuple(parts.Select(part => Part(part.Name, part.Type))) : whole;

        Expr Part(string name, ITypeSymbol partType) =>
            Held(partType, "\0." + name, (partSort, code) => Expr.Written(partSort, whole.Name + name, code, whole));
    }

    public Expr Constant(object? constant, IOperation place) => constant switch
    {
        null => Expr.Written(Sort.Object, "constant", $"default({spelling.Type(place.Type, place)})"),
        bool truth when Types.SortOf(place.Type) == Sort.Truth => Expr.Truth(truth),
        _ when Types.SortOf(place.Type) == Sort.Number => Number(constant),
        _ => Expr.Written(Sort.Object, "constant", spelling.Literal(constant, place)),
    };

    /// <summary>Code that may throw, which is run only if the parameters lead to it.</summary>
    public Expr Guarded(ITypeSymbol? type, string name, string text, Expr[] operands, IOperation? place) =>
        Parameter(type, name, text, operands, place, flow.Live.Guard);

    public Expr Member(ISymbol member, Expr receiver, IOperation? place, bool mayThrow)
    {
        Expr[] operands = member.IsStatic ? [] : [receiver];
        var guard = mayThrow ? flow.Live.Guard : Expr.True;
        string text = spelling.Member(member, place);
        return Parameter(Signatures.TypeOf(member), member.Name, text, operands, place, guard);
    }

    public Expr Call(IInvocationOperation call, Expr receiver, Expr[] arguments)
    {
        var method = call.TargetMethod;
        var types = method.TypeArguments.Select(type => spelling.Type(type, call));
        string name = spelling.Member(method, call) + (method.IsGenericMethod ? $"<{string.Join(", ", types)}>" : "");
        string text = $"{name}({spelling.Arguments(arguments, method.Parameters, call)})";
        CallCount++;
        Expr[] operands = method.IsStatic ? arguments : [receiver, .. arguments];
        return Guarded(method.ReturnType, method.Name, text, operands, call);
    }

    /// <summary>A parameter of the class's primary constructor.</summary>
    public Expr Captured(IParameterSymbol parameter, Expr self, IOperation place)
    {
        if (!parameter.ContainingType.IsSame(spelling.ProblemType) || !self.Equals(Problem.Instance))
        {
            throw UntranslatableException.At(place, $"cannot be read from '{spelling.ProblemType.Name}'");
        }

        string property = parameters.Capture(parameter, spelling.Type(parameter.Type, place));
        var value = Parameter(parameter.Type, parameter.Name, "\0." + property, [self], place, Expr.True);
        parameters.AddStored(value, parameter);
        return value;
    }

    /// <summary>Has the exception thrown when the parameters are read, if they lead here.</summary>
    public void Throw(IObjectCreationOperation made, Expr[] arguments)
    {
        if (made is not { Initializer: null, Constructor: { } constructor } || !spelling.IsAccessible(constructor))
        {
            throw UntranslatableException.Unsupported(made);
        }

        string list = spelling.Arguments(arguments, constructor.Parameters, made);
        string text = $"new {spelling.Type(made.Type, made)}({list})";
        var exception = Guarded(made.Type, "fault", text, arguments, made);
        parameters.Checks.Add(Expr.Written(Sort.Truth, "passed", "\0 ? throw \0 : true", flow.Live.Guard, exception));
    }

    /// <summary>The receiver as the type that declares the method, whose names a derived type may hide.</summary>
    public Expr Receiver(Expr receiver, ITypeSymbol? type, IMethodSymbol method, IOperation? place)
    {
        bool isDerived = type is not null && !method.IsStatic && !type.IsSame(method.ContainingType);
        return isDerived && receiver.Op == Op.Written && !receiver.Equals(Problem.Instance)
            ? Expr.Written(Sort.Object, receiver.Name, $"({spelling.Type(method.ContainingType, place)})\0", receiver)
            : receiver;
    }

    private static Expr Parameter(
        ITypeSymbol? type, string name, string text, Expr[] operands, IOperation? place, Expr guard)
    {
        if (place is not null && operands.Any(operand => operand.Varies))
        {
            throw UntranslatableException.At(place, "is not translated, and depends on the point");
        }

        if (place is not null && operands.Any(operand => operand.Op == Op.Tuple))
        {
            throw UntranslatableException.Unsupported(place);
        }

        return Held(type, text, Node);

        Expr Node(Sort sort, string code) => guard.Is(1)
            ? Expr.Written(sort, name, code, operands)
            : Expr.Written(sort, name, $"\0 ? {code} : default", [guard, .. operands]);
    }
}
