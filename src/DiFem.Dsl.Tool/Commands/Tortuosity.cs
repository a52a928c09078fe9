using DiFem.Hosting.Running;
using DiFem.Hosting.Solutions;
using DiFem.Tool.Scans;

namespace DiFem.Tool.Commands;

/// <summary>
/// A phase's fraction over its effective diffusivity, with the two ends of an axis held and the sides insulated.
/// </summary>
/// <param name="job">Where the results go.</param>
/// <param name="scan">The scan.</param>
internal sealed class Tortuosity(Job job, Scan scan)
{
    public const string Definition = "Tortuosity is the fraction over the effective diffusivity, "
        + "with u = 1 and u = 0 on the two ends and the sides insulated.";

    // An effective diffusivity within this many tolerances of the solver is what it leaves of none at all.
    private const double Leftover = 100;

    private static readonly Group
        Factor = new("tortuosity", "Tortuosity"),
        Diffusivity = new("diffusivity", "Relative effective diffusivity");

    private readonly List<Quantity> results = [];
    private readonly List<SolveReport> reports = [];
    private readonly List<string> warnings = [];
    private readonly List<(Model Model, Load Load)> kept = [];
    private Row probes = new([], []);
    private string name = "";
    private double fraction;

    /// <param name="labels">The labels that together make the phase.</param>
    public void Run(string[] labels)
    {
        job.Begin("reading");
        int[] kinds = Kinds(labels);
        name = string.Join(" with ", scan.Phases.Where((_, phase) => kinds[phase] == 1).Select(phase => phase.Name));
        warnings.AddRange(scan.Warnings);

        // Samples of a smooth geometry could miss a throat, so there only the solve can tell.
        job.Begin("finding what percolates");
        Percolation? percolation = scan.IsWholeVoxels ? new(scan.Voxels, kinds, job.Cancellation) : null;
        fraction = scan.IsWholeVoxels ? scan.Fractions.Zip(kinds, (share, kind) => share * kind).Sum() : double.NaN;
        foreach (int axis in job.Request.Axes)
        {
            if (percolation?.Share(kind: 1, axis) == 0)
            {
                Record(Blocked(axis));
            }
            else
            {
                Solve(scan.Problem([.. kinds.Select(kind => (double)kind)], axis), axis);
            }
        }

        if (kept.Count > 0)
        {
            job.Keep(kept[0].Model, [.. kept.Select(each => each.Load)]);
        }
    }

    /// <summary>1 for each phase of the scan that is named, and 0 for the others.</summary>
    private int[] Kinds(string[] labels)
    {
        if (labels.Length == 0)
        {
            throw scan.Refusal("Say which label conducts, with --phase.");
        }

        return Array.Find(labels, label => scan.Find(label) is null) is { } unknown
            ? throw scan.Refusal($"--phase {unknown} is not in the scan.")
            : [.. scan.Phases.Select(phase => labels.Any(phase.IsCalled) ? 1 : 0)];
    }

    private void Solve(Model model, int axis)
    {
        ISolved solution = job.Solve(model, job.Request.Cells[0], $"along {AxisNames.Of(axis)}");
        double whole = solution.Regions.Sum(region => region.Measure);
        fraction = solution.Regions.Where(region => !region.IsHole).Sum(region => region.Measure) / whole;
        reports.Add(solution.Report);
        Load load = new(solution, axis);
        probes = probes.And(job.Probe(load));
        if (job.NeedsFields)
        {
            kept.Add((model, load));
        }

        // Under a unit drop, the whole box of the phase would pass its cross-section over its length.
        double length = scan.Lattice.Box.Size[axis];
        double unhindered = whole / length / length;
        string outlet = model.Statement.Conditions[^1].Names[0];
        double diffusivity = solution.BoundaryFluxes[outlet] / unhindered;
        if (diffusivity <= Leftover * job.Request.Options.Tolerance && !scan.IsWholeVoxels)
        {
            Record(Blocked(axis));
            return;
        }

        Record(Passing(axis, diffusivity, null));
        job.AddRanges(() => solution.Estimate(job.Cancellation)?.BoundaryFlux(outlet) is var (lower, upper)
            ? Passing(axis, diffusivity, (Math.Max(lower, 0) / unhindered, upper / unhindered))
            : []);
    }

    private Quantity[] Passing(int axis, double diffusivity, (double Lower, double Upper)? range) =>
    [
        Along(Factor, axis, fraction / diffusivity) with
        {
            Range = range is ( > 0 and var lower, var upper) ? (fraction / upper, fraction / lower) : null,
        },
        Along(Diffusivity, axis, diffusivity) with { Range = range },
    ];

    private Quantity[] Blocked(int axis)
    {
        string mesh = scan.IsWholeVoxels ? "" : $" on {job.Request.Cells[0]} cells";
        warnings.Add($"Phase {name} does not percolate along {AxisNames.Of(axis)}{mesh}: "
            + "no path through it joins the two ends, so its tortuosity is infinite.");
        Quantity infinite = Along(Factor, axis, double.PositiveInfinity);
        return [infinite with { Words = "infinite: the phase does not percolate" }, Along(Diffusivity, axis, 0)];
    }

    private static Quantity Along(Group group, int axis, double value) =>
        new(group, AxisNames.Of(axis), $"along {AxisNames.Of(axis)}", value);

    /// <summary>Rewrites the one row after each axis, so that an interruption keeps those that are done.</summary>
    private void Record(Quantity[] along)
    {
        Row before = job.Outcome.Rows.SingleOrDefault(new Row([], []));
        results.AddRange(along);
        Quantity[] all =
        [
            .. results.Select(result => before.Find(result.Key) ?? result).OrderBy(result => result.Group != Factor),
            new(Group.Measures, "fraction", "fraction of the phase", fraction),
        ];
        Row row = Measurements.WithSolve(reports, Measurements.Cells(job.Request.Cells[0]), all);
        job.Outcome.Rows.Clear();
        job.Outcome.Rows.Add(row.And(probes));
        job.Warn([.. before.Warnings, .. warnings]);
    }
}
