using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Running;

/// <summary>The numbers that each command gives.</summary>
internal static class Measurements
{
    private const string Scientific = "0.000e+00";

    public static Row Of(ISolved solution, ErrorEstimate? estimate, Quantity mesh) => WithSolve([solution.Report], mesh,
    [
        .. Fluxes(solution).Select(flux => flux with { Range = estimate?.BoundaryFlux(flux.Name) }),
        .. solution.Errors is { } errors ? Errors(errors.Total, null) : [],
        .. GradientBound(estimate),
        Energy(solution) with { Range = estimate?.Energy },
        .. solution.Geometry,
    ]);

    public static Row Of(StudyRow row, ISolved solution) => WithSolve([solution.Report], StudyCells(row.Cells),
        [.. Errors(row.Errors.Total, row), .. Fluxes(solution).Select(flux => flux with { Heading = null })]);

    /// <summary>
    /// A mesh of a study with no exact solution, and the trends of its results over the meshes so far.
    /// </summary>
    public static Row WithTrends(ISolved solution, int cells, Row probes, IReadOnlyList<Row> before)
    {
        IEnumerable<Quantity> values = probes.Quantities.Where(quantity => quantity.Heading is not null);
        Quantity[] results = [Energy(solution), .. Fluxes(solution), .. values];
        Extrapolation[] trends = Array.ConvertAll(results, result => Extrapolation.Of(
            before.Select(row => (row.Cells, row.Value(result.Key))).Append((cells, result.Value)),
            results.Where(other => other.Group == result.Group).Max(other => Math.Abs(other.Value))));
        return WithSolve([solution.Report], StudyCells(cells),
        [
            .. results.Except(values),
            .. results.Zip(trends, (of, by) => new Quantity(Group.Rate, of.Key, of.Heading!, by.Rate, null, "F2")),
            .. results.Zip(trends, (of, trend) => new Quantity(Group.Extrapolated, of.Key, of.Heading!, trend.Limit)),
        ]);
    }

    public static Row Of(ICell cell, IEnumerable<Quantity> tensor, int cells)
    {
        TwoPhases? phases = cell.Bounds.Phases;
        Quantity[] sharper = phases?.HashinShtrikman(phases.Share) is var (lower, upper)
            ? [new(Group.HashinShtrikman, "lower", "lower", lower), new(Group.HashinShtrikman, "upper", "upper", upper)]
            : [];
        ISolved first = cell.Fields[0];
        Row row = WithSolve([first.Report], Cells(cells),
            [.. tensor, .. cell.Bounds.Wiener.SelectMany(Wiener), .. sharper, .. Fractions(first), .. first.Geometry]);
        return row with { Warnings = Warnings(cell.Fields.Select(field => field.Report)) };
    }

    public static Quantity Cells(int count) => new(Group.Solve, "cells", "cells", count, Format: "F0");

    public static Quantity Triangles(int count) => new(Group.Solve, "triangles", "triangles", count, Format: "F0");

    /// <summary>A table of several solves has the entries proper, whose names are two letters.</summary>
    public static Quantity TensorEntry(string name, double value, (double, double)? range) =>
        new(Group.Tensor, name, name, value, name.Length == 2 ? $"effective {name}" : null) { Range = range };

    /// <summary>The size of each material, in a group of areas or of volumes, and that of the interfaces.</summary>
    public static Quantity[] Sizes(ISolved solution, Group group, Quantity interfaces)
    {
        return solution.Problem.HasSides
            ? [OfSide(Side.Minus), OfSide(Side.Plus), interfaces]
            : [interfaces, .. solution.Regions.Select(each => new Quantity(group, each.Name, each.Name, each.Measure))];

        Quantity OfSide(Side side) =>
            new(Group.Measures, $"{group.Key}{side}", $"{side} {group.Key}", Measure(solution, side));
    }

    /// <summary>Adds what the solver did: first where it tells the rows of a table apart, otherwise last.</summary>
    public static Row WithSolve(IReadOnlyList<SolveReport> reports, Quantity mesh, Quantity[] results)
    {
        bool tabled = mesh.Heading is not null;
        Quantity[] solve =
        [
            mesh,
            new(Group.Solve, "unknowns", "unknowns", Most(each => each.Unknowns), tabled ? "unknowns" : null, "F0"),
            new(Group.Solve, "iterations", "iterations", reports.Sum(each => each.Iterations), Format: "F0"),
            new(Group.Solve, "residual", "relative residual", Most(each => each.RelativeResidual), Format: "0.0e+00"),
            new(Group.Solve, "seconds", "seconds", reports.Sum(each => each.Timings.Total.TotalSeconds), Format: "F3"),
        ];
        return new(tabled ? [.. solve, .. results] : [.. results, .. solve], Warnings(reports));

        double Most(Func<SolveReport, double> of) => reports.Select(of).DefaultIfEmpty().Max();
    }

    private static string[] Warnings(IEnumerable<SolveReport> reports) =>
        [.. reports.SelectMany(report => report.Warnings).Distinct().Select(Failure.Reword)];

    private static Quantity StudyCells(int count) => Cells(count) with { Heading = "cells" };

    private static IEnumerable<Quantity> Wiener((double Lower, double Upper) bounds, int axis)
    {
        string entry = AxisNames.Of(axis) + AxisNames.Of(axis);
        yield return new(Group.Wiener, $"lower{entry.ToUpperInvariant()}", $"lower, {entry}", bounds.Lower);
        yield return new(Group.Wiener, $"upper{entry.ToUpperInvariant()}", $"upper, {entry}", bounds.Upper);
    }

    private static Quantity Energy(ISolved solution) =>
        new(Group.Measures, "energy", "energy", solution.Energy, "energy");

    private static Quantity[] GradientBound(ErrorEstimate? estimate) => estimate is null
        ? []
        : [new(Group.Estimate, "relativeGradient", "gradient, relative", estimate.RelativeGradient, null, "0.0e+00")];

    private static IEnumerable<Quantity> Fluxes(ISolved solution) => solution.BoundaryFluxes
        .Select(flux => new Quantity(Group.BoundaryFlux, flux.Key, flux.Key, flux.Value, $"flux {flux.Key}"));

    private static Quantity[] Errors(ErrorNorms norms, StudyRow? row) =>
    [
        new(Group.Errors, "relativeL2", "L2, relative", norms.RelativeL2, "L2 error", Scientific),
        .. Rate("l2Rate", row?.L2Rate),
        new(Group.Errors, "relativeGradient", "gradient, relative", norms.RelativeGradient)
        {
            Heading = "gradient error",
            Format = Scientific,
        },
        .. Rate("gradientRate", row?.GradientRate),
        new(Group.Errors, "l2", "L2, absolute", norms.L2, Format: Scientific),
        new(Group.Errors, "gradient", "gradient, absolute", norms.Gradient, Format: Scientific),
    ];

    private static Quantity[] Rate(string name, double? rate) =>
        rate is { } known ? [new(Group.Errors, name, "rate", known, "rate", "F2")] : [];

    private static double Measure(ISolved solution, Side side) =>
        solution.Regions.Where(region => region.Index == (int)side).Sum(region => region.Measure);

    private static IEnumerable<Quantity> Fractions(ISolved cell)
    {
        const string Label = "Minus fraction";
        double whole = cell.Regions.Sum(region => region.Measure);
        return cell.Problem.HasSides
            ? [new(Group.Measures, "minusFraction", Label, Measure(cell, Side.Minus) / whole, Label)]
            : cell.Regions.Select(each => new Quantity(Group.Fraction, each.Name, each.Name, each.Measure / whole));
    }
}
