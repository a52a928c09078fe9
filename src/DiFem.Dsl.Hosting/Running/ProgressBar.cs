using DiFem.Hosting.Output;
using Spectre.Console;

namespace DiFem.Hosting.Running;

/// <summary>
/// Bars on standard error for the current solve and for a sweep, if that is a terminal. They leave no trace.
/// </summary>
internal sealed class ProgressBar(ProgressContext? context) : IProgress<SolveProgress>
{
    // The rest of the bar is for measuring and drawing.
    private const double SolvingPart = 0.9;

    private ProgressTask? sweep, current;
    private string subject = "";

    public static void Show(Action<ProgressBar> work)
    {
        if (Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb")
        {
            work(new(null));
            return;
        }

        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        };
        var description = new TaskDescriptionColumn { Alignment = Justify.Left };
        AnsiConsole.Create(settings)
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn(), description)
            .Start(context => work(new(context)));
    }

    public void BeginRun(int index, int count, string label)
    {
        if (context is null || count == 1)
        {
            return;
        }

        sweep ??= context.AddTask("sweep", maxValue: count);
        sweep.Value = index;
        sweep.Description = Markup.Escape(Terminal.Printable($"{index + 1} of {count}: {label}"));
    }

    public void BeginSolve(string title) => Begin(title, "meshing");

    public void Begin(string title, string work)
    {
        subject = Markup.Escape(Terminal.Printable(title));
        Step(work, 0);
    }

    /// <summary>Names the work that follows a solve.</summary>
    public void Doing(string work) => Step(work, SolvingPart);

    public void Report(SolveProgress value)
    {
        string doing = value.Phase switch
        {
            SolvePhase.Geometry => "finding the interface",
            SolvePhase.Assembly => "assembling",
            SolvePhase.Solve => "solving",
            _ => "measuring",
        };
        Step(doing, SolvingPart * value.Fraction);
    }

    private void Step(string doing, double fraction)
    {
        if (context is null)
        {
            return;
        }

        current ??= context.AddTask(doing, maxValue: 1);
        current.Value = fraction;
        current.Description = $"{subject}: {doing}";
    }
}
