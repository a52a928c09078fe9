using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Reading.Formulas;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DiFem.Generator.Reading;

/// <summary>Reads what generated code must know about the class that it is added to.</summary>
internal static class HostReader
{
    public static Host Read(INamedTypeSymbol type, Sources sources, Findings findings)
    {
        var nesting = new List<INamedTypeSymbol>();
        for (var outer = type; outer is not null; outer = outer.ContainingType)
        {
            nesting.Insert(0, outer);
        }

        var closed = nesting.SelectMany(Declarations).Where(part => !part.Modifiers.Any(SyntaxKind.PartialKeyword)).ToList();
        foreach (var part in closed)
        {
            findings.Add(Rules.NotPartial, part.Identifier.GetLocation(), part.Identifier.ValueText, type.Name);
        }

        var obstacle = Obstacle(type, nesting[0]);
        if (obstacle is var (place, reason))
        {
            findings.Add(Rules.UnsuitableClass, place.Locations[0], type.Name, reason);
        }

        string fullName = type.FullName(), kernels = "GeneratedKernels";
        var scope = Declarations(type).First();
        var model = sources.Model(scope.SyntaxTree);
        int inside = scope.OpenBraceToken.IsKind(SyntaxKind.None) ? scope.Identifier.SpanStart : scope.OpenBraceToken.Span.End;
        while (type.Name == kernels || model.LookupSymbols(inside, name: kernels).Length > 0)
        {
            kernels = "DiFem" + kernels;
        }

        // File names are compared without case, so a digest tells Disc from disc.
        string plain = string.Concat(type.Name.Select(letter => letter < 128 ? letter : '_'));
        return new()
        {
            Name = type.Name,
            FullName = fullName,
            FileName = FormattableString.Invariant($"{plain}.{(uint)default(Fingerprint).With(fullName).Low:x8}.g.cs"),
            Namespace = type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.FullName()["global::".Length..],
            Headers = closed.Count == 0 && obstacle is null ? [.. nesting.Select(Header)] : [],
            IsExtensible = !type.IsStatic && !type.IsGenericType && !nesting[0].IsFileLocal
                && sources.Compilation.IsSymbolAccessibleWithin(type, type.ContainingAssembly),
            HidesBase = InheritsProblem(type),
            KernelsName = kernels,
            ShadowedNames = [.. LibraryTypes.Namespaces.Keys.Where(name => model.LookupSymbols(inside, name: name).Any(IsUsers))
                .OrderBy(name => name, StringComparer.Ordinal)],
            RoleMembers = [],
            Captures = [],
            Optimized = sources.Compilation.Options.OptimizationLevel == OptimizationLevel.Release,
        };
    }

    private static bool IsUsers(ISymbol symbol) =>
        symbol is not INamedTypeSymbol { ContainingType: null }
            || symbol.ContainingNamespace.ToDisplayString() != LibraryTypes.Namespaces[symbol.Name];

    private static bool InheritsProblem(INamedTypeSymbol type) =>
        type.BaseType is { } parent && (Mark.IsProblem(parent) || InheritsProblem(parent));

    private static IEnumerable<TypeDeclarationSyntax> Declarations(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).OfType<TypeDeclarationSyntax>();

    private static (ISymbol Place, string Reason)? Obstacle(INamedTypeSymbol type, INamedTypeSymbol outermost) =>
        type.IsStatic ? (type, "remove 'static'")
        : outermost.IsFileLocal ? (outermost, "remove 'file', which keeps the generated file out")
        : type.GetMembers().Append(type).FirstOrDefault(IsInTheWay) is { } member
            ? (member, $"rename '{member.Name}', since a generated method has that name")
        : null;

    private static bool IsInTheWay(ISymbol member) => member.Name is "Solve" or "Study" or "Homogenize"
        && !member.Locations.All(place => place.SourceTree?.FilePath.Contains(nameof(ProblemGenerator)) == true)
        && member switch
        {
            IMethodSymbol { Name: "Study" } method =>
                method.Parameters is [.., { Type: IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Int32 } }],
            IMethodSymbol method => method.Parameters is [_, { Type.Name: "SolveOptions" }, { Type.Name: "CancellationToken" }],
            _ => true,
        };

    private static string Header(INamedTypeSymbol type)
    {
        string kind = type.TypeKind switch
        {
            TypeKind.Struct => type.IsRecord ? "record struct" : "struct",
            TypeKind.Interface => "interface",
            _ => type.IsRecord ? "record" : "class",
        };
        string parameters = type.Arity == 0 ? "" : $"<{string.Join(", ", type.TypeParameters.Select(Types.Identifier))}>";
        return $"partial {kind} {type.Identifier()}{parameters}";
    }
}
