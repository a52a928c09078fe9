using System.Reflection;
using DiFem.Hosting.Arguments;

namespace DiFem.Hosting.Running;

/// <summary>Exceptions and warnings in the words of a command line.</summary>
internal static class Failure
{
    public static string Describe(Exception failure) => failure switch
    {
        TargetInvocationException or TypeInitializationException or AggregateException
            when failure.InnerException is { } inner => Describe(inner),
        UsageException or DiFemException or IOException or UnauthorizedAccessException => Reword(failure.Message),
        OutOfMemoryException => "There is not enough memory. Use fewer cells or a lower order.",
        ArgumentException or InvalidOperationException or NotSupportedException when IsOurs(failure) =>
            failure.Message.Split(" (Parameter '")[0],

        // Most likely the problem's own code threw, and its author needs to know where.
        _ => $"{failure.Message} ({failure.GetType().Name} in {Thrower(failure)?.Name}.{failure.TargetSite?.Name})",
    };

    public static string Reword(string message) => message
        .Replace("SolveOptions.AllowUnresolved", "--allow-unresolved", StringComparison.Ordinal)
        .Replace("et Accuracy", "et --accuracy", StringComparison.Ordinal)
        .Replace("see Estimate() for its range", "go by its range", StringComparison.Ordinal)
        .Replace("MaxUnknowns =", "--max-unknowns", StringComparison.Ordinal);

    private static bool IsOurs(Exception failure) =>
        Thrower(failure)?.Assembly.GetName().Name is "DiFem.Dsl" or "DiFem.Dsl.Imaging";

    private static Type? Thrower(Exception failure) => failure.TargetSite?.DeclaringType;
}
