using DiFem.Hosting.Arguments;
using DiFem.Hosting.Report;
using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Running;

/// <summary>One run of a request: it solves, and records numbers, pictures and files in its outcome.</summary>
internal sealed class Job(Request request, int index, SolveOptions options, ProgressBar bar, CancellationToken token)
{
    public Request Request => request;

    public CancellationToken Cancellation => token;

    public Outcome Outcome { get; } = new(request.Cases.Label(index), request.Cases.All[index]);

    /// <summary>Whether <see cref="Keep"/> has any use for the fields.</summary>
    public bool NeedsFields => IsDrawn || request.Destinations.Vtu is not null;

    // Only the ends of a sweep are drawn, which keeps its report small.
    private bool IsDrawn =>
        request.Destinations.Report is not null && (index == 0 || index == request.Cases.All.Count - 1);

    public void Solve(Model model, Mesh? mesh)
    {
        Quantity size = mesh is null
            ? Measurements.Cells(request.Cells[0])
            : Measurements.Triangles(mesh.TriangleCount);
        ISolved solution = Solve(model, request.Cells[0], $"{size.Text} {size.Name}");
        Load load = new(solution);
        Outcome.Rows.Add(Measurements.Of(solution, null, size).And(Probe(load)));
        AddRanges(() => Measurements.Of(solution, solution.Estimate(token), size).Quantities);
        Keep(model, [load]);
    }

    public void Study(Model model)
    {
        StudyRow? row = null;
        Load? finest = null;
        foreach (int cells in request.Cells)
        {
            ISolved solution = Solve(model, cells, $"{cells} cells");
            Load load = new(solution);
            Row probes = Probe(load);
            row = solution.Errors is { } errors ? new(cells, errors, solution.Report, row) : null;
            Row results = row is null
                ? Measurements.WithTrends(solution, cells, probes, Outcome.Rows)
                : Measurements.Of(row, solution);
            Outcome.Rows.Add(results.And(probes));
            finest = cells == request.Cells.Max() ? load : finest;
        }

        if (IsDrawn)
        {
            Outcome.Charts.AddRange(row is null ? Charts.Trends(Outcome.Rows) : [Charts.Convergence(Outcome.Rows)]);
        }

        Keep(model, [finest!]);
    }

    public void Homogenize(Model model)
    {
        int cells = request.Cells[0];
        bar.BeginSolve($"{cells} cells");
        ICell cell = model.Homogenize(cells, options, token);
        Load[] loads = [.. cell.Fields.Select((field, axis) => new Load(field, axis, IsPeriodic: true))];
        Row results = Measurements.Of(cell, cell.Tensor(ranged: false, token), cells);
        Outcome.Rows.Add(loads.Aggregate(results, (row, load) => row.And(Probe(load))));
        AddRanges(() => cell.Tensor(ranged: true, token));
        if (IsDrawn && cell.Bounds.Phases is { } phases && phases.First != phases.Second)
        {
            Outcome.Charts.Add(Charts.Bounds(phases, results.Value("tensor.mean")));
        }

        Keep(model, loads);
    }

    /// <summary>One solve, under a title on the progress bar.</summary>
    public ISolved Solve(Model model, int cells, string title)
    {
        bar.BeginSolve(title);
        return model.Solve(cells, options, token);
    }

    /// <summary>Names other work on the progress bar.</summary>
    public void Begin(string work) => bar.Begin(request.Name, work);

    /// <summary>Adds doubts to the last row, if there is one.</summary>
    public void Warn(IEnumerable<string> warnings)
    {
        if (Outcome.Rows.Count > 0)
        {
            Outcome.Rows[^1] = Outcome.Rows[^1].And(new([], [.. warnings.Select(Failure.Reword)]));
        }
    }

    public Row Probe(Load load) => Probes.Of(load, request.Probes);

    /// <summary>
    /// Gives the last row the ranges of its numbers, if they are wanted. It stands if they fail or are interrupted.
    /// </summary>
    public void AddRanges(Func<IEnumerable<Quantity>> ranged)
    {
        if (!request.Estimates)
        {
            return;
        }

        bar.Doing("bounding the error");
        try
        {
            Outcome.Rows[^1] = Outcome.Rows[^1].Updated([.. ranged()]);
        }
        catch (DiFemException uncovered)
        {
            Warn([uncovered.Message]);
        }
    }

    /// <summary>Draws fields and writes their files, as far as that was asked for.</summary>
    public void Keep(Model model, IReadOnlyList<Load> loads)
    {
        bar.Doing("drawing and writing");
        if (IsDrawn)
        {
            Outcome.Chapters.AddRange(new Chapters(request, model, loads).All());
        }

        foreach (Load load in loads)
        {
            if (request.Destinations.VtuPath(request, index, load.Axis) is { } path)
            {
                load.Solution.Write(path, token);
                Outcome.Written.Add(path);
            }
        }
    }
}
