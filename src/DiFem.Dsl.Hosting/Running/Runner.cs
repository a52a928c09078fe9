using DiFem.Formats.Vtu;
using DiFem.Hosting.Arguments;
using DiFem.Hosting.Report;
using DiFem.Runtime;

namespace DiFem.Hosting.Running;

/// <summary>Carries out a request. A run that fails does not stop a sweep.</summary>
internal sealed class Runner(Request request, ProgressBar bar, CancellationToken cancellation)
{
    private readonly SolveOptions options = request.Options with
    {
        Progress = bar,
        Workspace = request.Cases.All.Count > 1 ? new() : null,
    };

    private readonly Mesh? mesh = request.MeshPath is null ? null : Mesh.ReadGmsh(request.MeshPath);

    /// <summary>The outcomes, up to any interruption.</summary>
    public IEnumerable<Outcome> Run()
    {
        for (int index = 0; index < request.Cases.All.Count; index++)
        {
            if (cancellation.IsCancellationRequested)
            {
                yield break;
            }

            var outcome = new Outcome(request.Cases.Label(index), request.Cases.All[index]);
            bar.BeginRun(index, request.Cases.All.Count, outcome.Label);
            try
            {
                Run(index, outcome);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                // The solves that this run finished are still reported.
            }
            catch (Exception failure) when (failure is not UsageException)
            {
                outcome.Failure = Failure.Describe(failure);
            }

            yield return outcome;
        }
    }

    private void Run(int index, Outcome outcome)
    {
        (IInterfaceProblem instance, outcome.Settings) = request.Problem.Create(outcome.Settings);
        BoundProblem problem = instance.Bind();
        RequireSuitable(problem.Statement);

        // Only the ends of a sweep are drawn, which keeps its report small.
        bool drawn = request.Destinations.Report is not null && (index == 0 || index == request.Cases.All.Count - 1);
        Solution[] fields = request.Verb switch
        {
            Verb.Solve => Solve(problem, outcome, drawn),
            Verb.Study => Study(problem, outcome, drawn),
            _ => Homogenize(problem, outcome, drawn),
        };
        foreach ((Solution solution, string path) in fields.Zip(request.Destinations.VtuPaths(request, index)))
        {
            new VtuWriter(solution.Field).Write(path, Range.All, cancellation);
            outcome.Written.Add(path);
        }
    }

    private void RequireSuitable(ProblemStatement problem)
    {
        string? fault = request.Verb switch
        {
            Verb.Homogenize when problem.Box is null => "has no rectangular [Domain] to serve as a periodic cell.",
            _ when mesh is null && problem is { Box: null, Polygon: null } =>
                "declares no domain. Give it a [Domain], or use solve --mesh.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new UsageException($"{problem.Name} {fault}");
        }
    }

    private Solution[] Solve(BoundProblem problem, Outcome outcome, bool drawn)
    {
        bar.BeginSolve(mesh is null ? $"{request.Cells[0]} cells" : $"{mesh.TriangleCount} triangles");
        Solution solution = mesh is null
            ? problem.Solve(request.Cells[0], options, cancellation)
            : problem.Solve(mesh, options, cancellation);
        int? cells = mesh is null ? request.Cells[0] : null;
        AddRow(outcome, ranged =>
            Measurements.Of(solution, ranged ? solution.Bounds.Estimate(solution, cancellation) : null, cells));
        if (drawn)
        {
            outcome.Figures.AddRange(FieldFigures.Of(solution));
        }

        return [solution];
    }

    private Solution[] Study(BoundProblem problem, Outcome outcome, bool drawn)
    {
        StudyRow? row = null;
        Solution? finest = null;
        foreach (int cells in request.Cells)
        {
            bar.BeginSolve($"{cells} cells");
            Solution solution = problem.Solve(cells, options, cancellation);
            row = solution.HasErrors ? new(cells, solution.Errors(), solution.Report, row) : null;
            outcome.Rows.Add(
                row is null ? Measurements.WithTrends(solution, cells, outcome.Rows) : Measurements.Of(row, solution));
            if (cells == request.Cells.Max())
            {
                finest = solution;
            }
        }

        if (drawn)
        {
            outcome.Figures.AddRange(row is null ? [] : [Charts.Convergence(outcome.Rows)]);
            outcome.Figures.AddRange(FieldFigures.Of(finest!));
        }

        return [finest!];
    }

    private Solution[] Homogenize(BoundProblem problem, Outcome outcome, bool drawn)
    {
        bar.BeginSolve($"{request.Cells[0]} cells");
        Homogenization cell = problem.Homogenize(request.Cells[0], options, cancellation);
        var bounds = Bounds.Of(cell.X);
        AddRow(outcome, ranged =>
            Measurements.Of(cell, ranged ? cell.X.Bounds.Tensor(cancellation) : null, bounds, request.Cells[0]));
        if (drawn)
        {
            outcome.Figures.AddRange(FieldFigures.Of(cell));
            outcome.Figures.AddRange(Charts.Bounds(cell, bounds.Phases));
        }

        return [cell.X, cell.Y];
    }

    /// <summary>Adds a solve's numbers, and then their ranges. They stand if those fail or are interrupted.</summary>
    private void AddRow(Outcome outcome, Func<bool, Row> measure)
    {
        Row plain = measure(false);
        outcome.Rows.Add(plain);
        try
        {
            outcome.Rows[^1] = request.Estimates ? measure(true) : plain;
        }
        catch (DiFemException uncovered)
        {
            outcome.Rows[^1] = plain with { Warnings = [.. plain.Warnings, Failure.Reword(uncovered.Message)] };
        }
    }
}
