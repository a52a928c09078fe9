namespace DiFem.Testing;

/// <summary>The outside programs and files that some tests need.</summary>
internal static class Requirement
{
    /// <summary>
    /// Why a test must be skipped, or null if every path exists and every bare name is a program on the PATH.
    /// </summary>
    public static string? SkipReason(string[] requirements) =>
        requirements.Where(requirement => !IsMet(requirement)).ToArray() is { Length: > 0 } missing
            ? $"Needs {string.Join(" and ", missing)}, which is not installed."
            : null;

    private static bool IsMet(string requirement) => Path.GetFileName(requirement) != requirement
        ? Path.Exists(requirement)
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, requirement))
            .Any(path => File.Exists(path) || File.Exists(path + ".exe"));
}
