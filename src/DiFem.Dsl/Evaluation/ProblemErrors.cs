using DiFem.Runtime;

namespace DiFem.Evaluation;

/// <summary>The wording of errors in a problem's data: the member, the point and the value.</summary>
internal static class ProblemErrors
{
    public static InvalidProblemException Value<TPoint>(
        string problem, Role role, string what, TPoint point, double value, string wanted) =>
        Value(problem, role, what, point, InvariantText.Of($"{value:G9}"), wanted);

    public static InvalidProblemException Value<TPoint>(
        string problem, Role role, string what, TPoint point, string value, string wanted)
    {
        string source = role.Is(RoleTraits.Derived) ? $"derived from '{role.Member}'" : $"'{role.Member}'";
        return new($"{what} {source} of {problem} is {value} at {point}. It must be {wanted}.");
    }

    public static InvalidProblemException Problem(params FormattableString[] message) => new(InvariantText.Of(message));

    public static InvalidProblemException ConductorAtSeam(string problem, string hole) => Problem(
        $"The conductor \"{hole}\" of {problem} reaches a side of the periodic cell.",
        $"Shift the cell so that it lies inside, or make it a material with a large coefficient.");

    public static InvalidOperationException NoExact(string problem) =>
        new($"{problem} has no [Exact] solution to measure errors against.");

    public static InvalidOperationException NoSides(string problem) =>
        new($"{problem} has no [LevelSet], and so no Minus and Plus sides. Ask for a material by its name.");

    /// <summary>Names in quotes, for a message. A map may have thousands, so a long list is cut short.</summary>
    public static string Quoted(IEnumerable<string> names)
    {
        const int Most = 24;
        string[] first = [.. names.Take(Most + 1)];
        string listed = string.Join(", ", first.Take(Most).Select(name => $"\"{name}\""));
        return first.Length > Most ? $"{listed} and more" : listed;
    }

    public static string KnownBoundaries(IEnumerable<string> names) =>
        names.Any() ? $"Its boundaries are {Quoted(names)}." : "It has no named boundaries.";
}
