using DiFem.Hosting.Output;
using Spectre.Console;

namespace DiFem.Hosting.Running;

/// <summary>Bars on standard error for the current solve and for a sweep, if that is a terminal. They leave no trace.</summary>
internal sealed class ProgressBar(ProgressContext? context) : IProgress<SolveProgress>
{
    private ProgressTask? sweep, current;
    private string subject = "";

    public static void Show(Action<ProgressBar> work)
    {
        if (Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb")
        {
            work(new(null));
            return;
        }

        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn { Alignment = Justify.Left })
            .Start(context => work(new(context)));
    }

    public void BeginRun(int index, int count, string label)
    {
        if (count > 1 && (sweep ??= context?.AddTask("sweep", maxValue: count)) is { } task)
        {
            (task.Value, task.Description) = (index, Markup.Escape(Terminal.Printable($"{index + 1} of {count}: {label}")));
        }
    }

    public void BeginSolve(string mesh)
    {
        subject = mesh;
        Step("meshing", 0);
    }

    /// <summary>The last tenth of the bar is for measuring and drawing.</summary>
    public void Report(SolveProgress value) => Step(value.Phase switch
    {
        SolvePhase.Geometry => "finding the interface",
        SolvePhase.Assembly => "assembling",
        SolvePhase.Solve => "solving",
        _ => "measuring and writing",
    }, 0.9 * value.Fraction);

    private void Step(string doing, double fraction)
    {
        if ((current ??= context?.AddTask(doing, maxValue: 1)) is { } task)
        {
            (task.Value, task.Description) = (fraction, $"{subject}: {doing}");
        }
    }
}
