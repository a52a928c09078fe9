namespace DiFem.Generator.Model;

/// <summary>The types that generated code names.</summary>
internal static class LibraryTypes
{
    private static readonly (string Namespace, string Names)[] Groups =
    [
        ("System", "Math ReadOnlySpan Span"),
        ("System.Numerics", "Vector"),
        ("System.Runtime.CompilerServices", "MethodImpl MethodImplAttribute MethodImplOptions Unsafe"),
        ("System.Runtime.InteropServices", "MemoryMarshal"),
        ("System.Threading", "CancellationToken"),
        ("DiFem", "ConvergenceStudy Homogenization InvalidProblemException LevelSetField MaterialMap Mesh Side"),
        ("DiFem", "Homogenization3D MaterialMap3D Solid Solution Solution3D SolveOptions"),
        ("DiFem.Runtime", "Batch BoundProblem ConditionKind IInterfaceProblem Interval Lanes Outline ProblemBuilder"),
        ("DiFem.Runtime", "BoundProblem3D IInterfaceProblem3D RoleTraits"),
    ];

    /// <summary>The namespace of each, by its short name.</summary>
    public static readonly IReadOnlyDictionary<string, string> Namespaces = Groups
        .SelectMany(group => group.Names.Split(' ').Select(name => (name, group.Namespace)))
        .ToDictionary(type => type.name, type => type.Namespace);
}
