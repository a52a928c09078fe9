using System.Collections.Immutable;
using System.Globalization;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

// Code that does not depend on x or y is copied to where the parameters are read. It is spelled out from its symbols,
// with full names and a cast on each argument, since it leaves the file and the scope that it was written in.
internal sealed partial class Translator
{
    private ImmutableList<Expr> checks = [];

    /// <summary>Throws that the parameters decide, to be tried when they are read.</summary>
    public IEnumerable<Expr> Checks => checks.Distinct();

    private static double Number(object constant) => System.Convert.ToDouble(constant, CultureInfo.InvariantCulture);

    /// <summary>Holds a value of a C# type as the graph does: a number as a double, and a tensor or tuple by its parts.</summary>
    private static Expr Held(ITypeSymbol? type, string text, Func<Sort, string, Expr> node)
    {
        var sort = Types.SortOf(type);
        var whole = node(sort, sort == Sort.Number && !type.IsDouble() ? $"(double)({text})" : text);
        return type.Parts() is not { } parts ? whole : Expr.Tuple(parts.Select(
            part => Held(part.Type, "\0." + part.Name, (partSort, code) => Expr.Written(partSort, whole.Name + part.Name, code, whole))));
    }

    private Expr Constant(object? constant, IOperation place) => constant switch
    {
        bool truth when Types.SortOf(place.Type) == Sort.Truth => Expr.Truth(truth),
        not null when Types.SortOf(place.Type) == Sort.Number => Number(constant),
        _ => Expr.Written(Sort.Object, "constant", constant is null ? $"default({Nameable(place.Type, place)})" : Literal(constant, place)),
    };

    private string Literal(object constant, IOperation place) => constant is double or float
        ? throw Unsupported(place)
        : $"({Nameable(place.Type, place)})({SymbolDisplay.FormatPrimitive(constant, true, false)}{(constant is decimal ? "m" : "")})";

    private Expr Parameter(ITypeSymbol? type, string name, string text, Expr[] operands, IOperation? place, bool mayThrow = true)
    {
        if (place is not null && operands.Any(operand => operand.Varies || operand.Op == Op.Tuple))
        {
            throw UntranslatableException.At(
                place, operands.Any(operand => operand.Varies) ? "is not translated, and depends on the point" : "is not translated");
        }

        var guard = mayThrow ? Live.Guard : Expr.True;
        return Held(type, text, (sort, code) =>
            guard.Is(1) ? Expr.Written(sort, name, code, operands)
                : Expr.Written(sort, name, $"\0 ? {code} : default", [guard, .. operands]));
    }

    private Expr Construct(IObjectCreationOperation made)
    {
        var arguments = Arguments(made.Arguments);
        return made is { Initializer: null, Constructor: { } constructor }
            && sources.Compilation.IsSymbolAccessibleWithin(constructor, problem)
            ? Parameter(made.Type, "fault", $"new {Nameable(made.Type, made)}({Passed(arguments, constructor.Parameters, made)})",
                arguments, made)
            : throw Unsupported(made);
    }

    private string Passed(Expr[] arguments, ImmutableArray<IParameterSymbol> declared, IOperation place) =>
        string.Join(", ", arguments.Select((argument, index) => Passed(argument, declared[index].Type, place)));

    private string Passed(Expr value, ITypeSymbol? type, IOperation place) =>
        value.Op == Op.Tuple ? throw Unsupported(place) : type.IsDouble() || value.Sort == Sort.Truth
            ? "\0"
            : $"({Nameable(type, place)})\0";

    private string Owner(ISymbol member, IOperation? place) => member.IsStatic ? Nameable(member.ContainingType, place) : "\0";

    private string Nameable(ITypeSymbol? type, IOperation? place) =>
        type is { IsAnonymousType: false, TypeKind: not (TypeKind.Error or TypeKind.Dynamic or TypeKind.Pointer) } && IsVisible(type)
            ? type.FullName()
            : throw new UntranslatableException(place?.Syntax, $"the type '{type?.Name}' cannot be named in the generated code");

    private bool IsVisible(ITypeSymbol type) =>
        sources.Compilation.IsSymbolAccessibleWithin(type, problem) && type is not INamedTypeSymbol { IsFileLocal: true };

    /// <summary>Whether the member's name, on this receiver, means this member in the generated code too.</summary>
    private bool CanName(ISymbol member, Expr receiver, ITypeSymbol? through)
    {
        if (!member.IsStatic && receiver.Equals(Problem.Instance))
        {
            through = problem;
            for (var type = problem; type is not null && !Same(type, member.ContainingType); type = type.BaseType)
            {
                if (type.GetMembers(member.Name).Any(other => !other.IsOverride))
                {
                    return false;
                }
            }
        }

        // A number is held as a double, which has other members than its own type.
        return (member.CanBeReferencedByName || member is IPropertySymbol { IsIndexer: true })
            && member is not IMethodSymbol { MethodKind: MethodKind.LocalFunction }
            && (member.IsStatic || receiver.Sort == Sort.Object)
            && IsVisible(member.ContainingType)
            && sources.Compilation.IsSymbolAccessibleWithin(
                (member as IPropertySymbol)?.GetMethod ?? member, problem, member.IsStatic ? null : through);
    }

    /// <summary>The receiver as the type that declares the method, whose body may use names that a derived type hides.</summary>
    private Expr Receiver(Expr receiver, ITypeSymbol? type, IMethodSymbol method, IOperation? place) =>
        type is null || method.IsStatic || receiver.Equals(Problem.Instance) || Same(type, method.ContainingType)
            || receiver.Op != Op.Written
            ? receiver
            : Expr.Written(Sort.Object, receiver.Name, $"({Nameable(method.ContainingType, place)})\0", receiver);
}
