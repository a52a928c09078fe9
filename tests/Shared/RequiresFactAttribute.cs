namespace DiFem.Testing;

/// <summary>A fact that is skipped, with the reason, unless the given programs or paths are present.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class RequiresFactAttribute : FactAttribute
{
    public RequiresFactAttribute(params string[] requirements) => Skip = Requirement.SkipReason(requirements);
}
