namespace DiFem.Generator.Model;

/// <summary>All that the generated file depends on.</summary>
/// <param name="Host">The user's class.</param>
/// <param name="Space">Its space, which decides the types of the generated methods even if it is faulty.</param>
/// <param name="Problem">Its mathematics, or null if it is faulty.</param>
/// <param name="Fault">Why it is faulty.</param>
internal sealed record ProblemClass(Host Host, Space Space, Problem? Problem, string? Fault);

/// <summary>Where generated code goes, and what it must allow for there.</summary>
internal sealed record Host
{
    public required string Name { get; init; }

    public required string FullName { get; init; }

    public required string FileName { get; init; }

    public required string? Namespace { get; init; }

    /// <summary>
    /// The headers of the containing types and then the class, such as <c>partial record Disc</c>; none if one is not
    /// partial.
    /// </summary>
    public required Sequence<string> Headers { get; init; }

    /// <summary>Whether extension methods can stand in for members that cannot be added.</summary>
    public required bool IsExtensible { get; init; }

    /// <summary>Whether a base class is a problem too, so that its solving methods are hidden.</summary>
    public required bool HidesBase { get; init; }

    /// <summary>A free name for the nested class of kernels.</summary>
    public required string KernelsName { get; init; }

    /// <summary>The library types whose short names mean something else here.</summary>
    public required Sequence<string> ShadowedNames { get; init; }

    /// <summary>The members that have roles.</summary>
    public required Sequence<string> RoleMembers { get; init; }

    /// <summary>The primary constructor's parameters that formulas read: a nested type needs a property.</summary>
    public required Sequence<(string Type, string Property, string Parameter)> Captures { get; init; }

    public required bool Optimized { get; init; }
}
