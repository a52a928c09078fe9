using System.Text;
using DiFem.Formats;
using DiFem.Hosting.Arguments;
using DiFem.Hosting.Report;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Output;

/// <summary>
/// Sends results where they were asked for, and warnings and errors to standard error whatever was asked.
/// </summary>
internal static class Publisher
{
    /// <summary>
    /// Whether every file could be written. An interrupted or wholly failed command leaves earlier files as they are.
    /// </summary>
    public static bool Publish(ResultSet results, bool interrupted)
    {
        Destinations to = results.Request.Destinations;
        List<string> written = [.. results.Outcomes.SelectMany(run => run.Written)];
        List<string> failures = [];
        if (results.Outcomes.Any(run => run.Rows.Count > 0))
        {
            if (!to.IsPiped)
            {
                Terminal.Lines(Console.Out, TextFormat.Lines(results));
            }

            Send(to.Json, JsonFormat.Text);
            Send(to.Csv, CsvFormat.Text);
            Send(to.Report, HtmlReport.Text);
        }

        if (written.Count > 0 && !to.IsPiped)
        {
            Terminal.Lines(Console.Out, ["", .. written.Select(path => $"Wrote {path}")]);
        }

        Terminal.Lines(Console.Error, results.Warnings.Select(warning => $"warning: {warning}"));
        foreach (string failure in results.Failures.Concat(failures))
        {
            Terminal.Error(failure);
        }

        return failures.Count == 0;

        void Send(string? path, Func<ResultSet, string> format)
        {
            try
            {
                if (path == Destinations.StandardOutput)
                {
                    Console.Out.Write(format(results));
                }
                else if (path is not null && !interrupted)
                {
                    OutputFile.Write(path, file => file.Write(Encoding.UTF8.GetBytes(format(results))));
                    written.Add(path);
                }
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                failures.Add(Failure.Describe(failure));
            }
        }
    }
}
