using System.Globalization;
using System.Text;

namespace DiFem;

/// <summary>One mesh of a study.</summary>
public sealed class StudyRow
{
    internal StudyRow(int cells, SolutionErrors errors, SolveReport report, StudyRow? previous)
    {
        Cells = cells;
        Errors = errors;
        Report = report;
        if (previous is not null)
        {
            ErrorNorms before = previous.Errors.Total;
            double logRefinement = Math.Log((double)cells / previous.Cells);
            L2Rate = Math.Log(before.L2 / Errors.Total.L2) / logRefinement;
            GradientRate = Math.Log(before.Gradient / Errors.Total.Gradient) / logRefinement;
        }
    }

    /// <summary>The cells along the longer side of the domain.</summary>
    public int Cells { get; }

    /// <summary>The errors on this mesh.</summary>
    public SolutionErrors Errors { get; }

    /// <summary>The order of convergence of the total L² error since the row before; NaN in the first row.</summary>
    public double L2Rate { get; } = double.NaN;

    /// <summary>The same for the gradient.</summary>
    public double GradientRate { get; } = double.NaN;

    /// <summary>The report of this mesh's solve.</summary>
    public SolveReport Report { get; }
}

/// <summary>Errors and rates of convergence over a sequence of meshes.</summary>
public sealed class ConvergenceStudy
{
    internal ConvergenceStudy(IEnumerable<(int Cells, Solution Solution)> solves)
        : this(solves.Select(solve => (solve.Cells, solve.Solution.Errors(), solve.Solution.Report)))
    {
    }

    internal ConvergenceStudy(IEnumerable<(int Cells, SolutionErrors Errors, SolveReport Report)> solves)
    {
        List<StudyRow> rows = [];
        foreach ((int cells, SolutionErrors errors, SolveReport report) in solves)
        {
            rows.Add(new(cells, errors, report, rows.LastOrDefault()));
        }

        Rows = rows.AsReadOnly();
    }

    /// <summary>One row for each mesh, in the order given.</summary>
    public IReadOnlyList<StudyRow> Rows { get; }

    /// <summary>A table of the relative errors and their rates, followed by any warnings.</summary>
    public override string ToString()
    {
        var table = new StringBuilder().AppendLine(" cells   unknowns   L2 error   rate   gradient error   rate");
        foreach (StudyRow row in Rows)
        {
            ErrorNorms total = row.Errors.Total;
            table.AppendLine(CultureInfo.InvariantCulture,
                $"{row.Cells,6} {row.Report.Unknowns,10} {total.RelativeL2,10:0.000e+00} {Rate(row.L2Rate),6} "
                + $"{total.RelativeGradient,16:0.000e+00} {Rate(row.GradientRate),6}");
        }

        HashSet<string> shown = [];
        foreach (StudyRow row in Rows)
        {
            foreach (string warning in row.Report.Warnings.Where(shown.Add))
            {
                table.AppendLine(CultureInfo.InvariantCulture, $"Warning at {row.Cells} cells: {warning}");
            }
        }

        return table.ToString().TrimEnd();

        static string Rate(double rate) =>
            double.IsFinite(rate) ? rate.ToString("F2", CultureInfo.InvariantCulture) : "-";
    }
}
