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

        bool canAdd = CheckPartial(type, nesting, findings);
        if (Obstacle(type, nesting[0]) is var (place, reason))
        {
            findings.Add(Rules.UnsuitableClass, place.Locations[0], type.Name, reason);
            canAdd = false;
        }

        var part = Declarations(type).First();
        var model = sources.Model(part.SyntaxTree);
        bool hasBody = !part.OpenBraceToken.IsKind(SyntaxKind.None);
        int inside = hasBody ? part.OpenBraceToken.Span.End : part.Identifier.SpanStart;
        string kernels = "GeneratedKernels";
        while (type.Name == kernels || model.LookupSymbols(inside, name: kernels).Length > 0)
        {
            kernels = "DiFem" + kernels;
        }

        var shadowed = LibraryTypes.Namespaces.Keys.Where(name => model.LookupSymbols(inside, name: name).Any(IsUsers));
        var outerNamespace = type.ContainingNamespace;
        return new()
        {
            Name = type.Name,
            FullName = type.FullName(),
            FileName = FileNameOf(type),
            Namespace = outerNamespace.IsGlobalNamespace ? null : outerNamespace.FullName()["global::".Length..],
            Headers = canAdd ? [.. nesting.Select(Header)] : [],
            IsExtensible = !type.IsStatic && !type.IsGenericType && !nesting[0].IsFileLocal
                && sources.Compilation.IsSymbolAccessibleWithin(type, type.ContainingAssembly),
            HidesBase = InheritsProblem(type),
            KernelsName = kernels,
            ShadowedNames = [.. shadowed.OrderBy(name => name, StringComparer.Ordinal)],
            RoleMembers = [],
            Captures = [],
            Optimized = sources.Compilation.Options.OptimizationLevel == OptimizationLevel.Release,
        };
    }

    private static bool CheckPartial(INamedTypeSymbol type, List<INamedTypeSymbol> nesting, Findings findings)
    {
        var parts = nesting.SelectMany(Declarations);
        var closed = parts.Where(part => !part.Modifiers.Any(SyntaxKind.PartialKeyword)).ToList();
        foreach (var part in closed)
        {
            findings.Add(Rules.NotPartial, part.Identifier.GetLocation(), part.Identifier.ValueText, type.Name);
        }

        return closed.Count == 0;
    }

    /// <summary>File names are compared without case, so a digest tells Disc from disc.</summary>
    private static string FileNameOf(INamedTypeSymbol type)
    {
        string plain = string.Concat(type.Name.Select(letter => letter < 128 ? letter : '_'));
        uint digest = (uint)default(Fingerprint).With(type.FullName()).Low;
        return FormattableString.Invariant($"{plain}.{digest:x8}.g.cs");
    }

    private static bool IsUsers(ISymbol symbol) =>
        symbol is not INamedTypeSymbol { ContainingType: null }
            || symbol.ContainingNamespace.ToDisplayString() != LibraryTypes.Namespaces[symbol.Name];

    private static bool InheritsProblem(INamedTypeSymbol type) =>
        type.BaseType is { } parent && (Mark.IsProblem(parent) || InheritsProblem(parent));

    private static IEnumerable<TypeDeclarationSyntax> Declarations(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).OfType<TypeDeclarationSyntax>();

    private static (ISymbol Place, string Reason)? Obstacle(INamedTypeSymbol type, INamedTypeSymbol outermost)
    {
        if (type.IsStatic)
        {
            return (type, "remove 'static'");
        }

        if (outermost.IsFileLocal)
        {
            return (outermost, "remove 'file', which keeps the generated file out");
        }

        var member = type.GetMembers().Append(type).FirstOrDefault(IsInTheWay);
        return member is null ? null : (member, $"rename '{member.Name}', since a generated method has that name");
    }

    private static bool IsInTheWay(ISymbol member)
    {
        static bool IsGenerated(Location place) =>
            place.SourceTree?.FilePath.Contains(nameof(ProblemGenerator)) == true;
        if (member.Name is not ("Solve" or "Study" or "Homogenize") || member.Locations.All(IsGenerated))
        {
            return false;
        }

        return member switch
        {
            IMethodSymbol { Name: "Study" } method => method.Parameters
                is [.., { Type: IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Int32 } }],
            IMethodSymbol method => method.Parameters
                is [_, { Type.Name: "SolveOptions" }, { Type.Name: "CancellationToken" }],
            _ => true,
        };
    }

    private static string Header(INamedTypeSymbol type)
    {
        string kind = type.TypeKind switch
        {
            TypeKind.Struct => type.IsRecord ? "record struct" : "struct",
            TypeKind.Interface => "interface",
            _ => type.IsRecord ? "record" : "class",
        };
        string parameters = string.Join(", ", type.TypeParameters.Select(Types.Identifier));
        return $"partial {kind} {type.Identifier()}{(type.Arity == 0 ? "" : $"<{parameters}>")}";
    }
}
