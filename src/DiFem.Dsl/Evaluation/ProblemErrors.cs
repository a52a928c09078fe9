using System.Globalization;
using DiFem.Runtime;

namespace DiFem.Evaluation;

/// <summary>The wording of errors in a problem's data: the member, the point and the value.</summary>
internal static class ProblemErrors
{
    public static InvalidProblemException Value(ProblemDescription problem, Role role, string what, Point point, double value, string wanted) =>
        Value(problem, role, what, point, value.ToString("G9", CultureInfo.InvariantCulture), wanted);

    public static InvalidProblemException Value(ProblemDescription problem, Role role, string what, Point point, string value, string wanted) =>
        new($"{what} {(role.Is(RoleTraits.Derived) ? "derived from " : "")}'{role.Member}' of {problem.Name} is {value} at {point}. "
            + $"It must be {wanted}.");

    public static InvalidProblemException Problem(params FormattableString[] message) => new(InvariantText.Of(message));
}
