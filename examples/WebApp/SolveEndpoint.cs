using System.Text.Json;
using System.Threading.RateLimiting;
using DiFem;

namespace WebApp;

/// <summary>Reads a question, waits for a turn, and solves it for as long as the client is still there.</summary>
internal sealed partial class SolveEndpoint(Limits limits, ILogger<SolveEndpoint> logger) : IDisposable
{
    // A missing, repeated or misspelt member is an error rather than a silent zero.
    private static readonly JsonSerializerOptions Strict = new(JsonSerializerOptions.Strict)
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
    };

    private readonly ConcurrencyLimiter turns =
        new(new() { PermitLimit = limits.MaxSolves, QueueLimit = limits.MaxWaiting });

    private readonly SolveOptions options = new() { Threads = 1, Workspace = new() };

    public async Task<IResult> Answer(HttpRequest request, CancellationToken abandoned)
    {
        try
        {
            if (!request.HasJsonContentType())
            {
                return Refuse(StatusCodes.Status415UnsupportedMediaType, "The content type must be application/json.");
            }

            Question question = await JsonSerializer.DeserializeAsync<Question>(request.Body, Strict, abandoned)
                ?? throw new JsonException("The body is null.");
            if (question.Fault(limits) is { } fault)
            {
                return Refuse(StatusCodes.Status400BadRequest, fault);
            }

            return await Solve(question, abandoned);
        }
        catch (Exception exception)
            when (exception is JsonException or InvalidProblemException or UnresolvedInterfaceException)
        {
            return Refuse(StatusCodes.Status400BadRequest, exception.Message);
        }
        catch (SolverException exception)
        {
            return Refuse(StatusCodes.Status500InternalServerError, exception.Message);
        }
        catch (BadHttpRequestException exception)
        {
            return Refuse(exception.StatusCode, exception.Message);
        }
        catch (OperationCanceledException) when (abandoned.IsCancellationRequested)
        {
            LogAbandoned(logger);
            return Results.StatusCode(StatusCodes.Status499ClientClosedRequest);
        }
    }

    public void Dispose() => turns.Dispose();

    private static IResult Refuse(int status, string cause) => Results.Problem(cause, statusCode: status);

    [LoggerMessage(LogLevel.Debug, "Solving at {Cells} cells.")]
    private static partial void LogSolving(ILogger logger, int cells);

    [LoggerMessage(LogLevel.Information, "Stopped work on an abandoned request.")]
    private static partial void LogAbandoned(ILogger logger);

    private async Task<IResult> Solve(Question question, CancellationToken abandoned)
    {
        using RateLimitLease turn = await turns.AcquireAsync(1, abandoned);
        if (!turn.IsAcquired)
        {
            return Refuse(StatusCodes.Status503ServiceUnavailable, "Too many solves are waiting. Try again shortly.");
        }

        LogSolving(logger, question.Cells);
        Picture Draw() => Picture.Of(question.ToPlate(), question.Cells, options, abandoned);

        // On a thread of its own, so that the pool stays free to notice a client that leaves.
        var drawing = Task.Factory.StartNew(Draw, abandoned, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return Results.Json(await drawing);
    }
}
