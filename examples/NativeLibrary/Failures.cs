using DiFem;

namespace Inclusion;

/// <summary>The values of inclusion_status.</summary>
internal enum Status
{
    Ok = 0,
    BadArgument = 1,
    InvalidProblem = 2,
    Unresolved = 3,
    NotSolved = 4,
    OutOfMemory = 5,
    Internal = 6,
}

/// <summary>Turns exceptions into a status and a message for the calling thread.</summary>
internal static class Failures
{
    [ThreadStatic]
    private static string? lastMessage;

    public static string LastMessage => lastMessage ?? "";

    public static Status Guard(Action call)
    {
        try
        {
            call();
            return Status.Ok;
        }
        catch (Exception exception)
        {
            lastMessage = exception.Message;
            return exception switch
            {
                ArgumentException => Status.BadArgument,
                InvalidProblemException => Status.InvalidProblem,
                UnresolvedInterfaceException => Status.Unresolved,
                SolverException => Status.NotSolved,
                OutOfMemoryException => Status.OutOfMemory,
                _ => Status.Internal,
            };
        }
    }
}
