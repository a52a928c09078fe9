namespace DiFem.Generator.Model;

/// <summary>The types that generated code names.</summary>
internal static class LibraryTypes
{
    /// <summary>The namespace of each, by its short name.</summary>
    public static readonly IReadOnlyDictionary<string, string> Namespaces = new (string Namespace, string Names)[]
    {
        ("System", "ArgumentOutOfRangeException Math ReadOnlySpan Span"),
        ("System.Numerics", "Vector"),
        ("System.Runtime.CompilerServices", "MethodImpl MethodImplAttribute MethodImplOptions Unsafe"),
        ("System.Runtime.InteropServices", "MemoryMarshal"),
        ("System.Threading", "CancellationToken"),
        ("DiFem", "ConvergenceStudy Homogenization InvalidProblemException Mesh Side Solution SolveOptions"),
        ("DiFem.Runtime",
            "Batch BoundProblem ConditionKind IInterfaceProblem Interval IProblemKernels Lanes ProblemDescription RoleTraits"),
    }.SelectMany(group => group.Names.Split(' ').Select(name => (name, group.Namespace)))
    .ToDictionary(type => type.name, type => type.Namespace);
}
