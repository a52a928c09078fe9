namespace DiFem.Testing;

/// <summary>A theory that is skipped, with the reason, unless the given programs or paths are present.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class RequiresTheoryAttribute : TheoryAttribute
{
    public RequiresTheoryAttribute(params string[] requirements) => Skip = Requirement.SkipReason(requirements);
}
