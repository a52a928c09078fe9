namespace DiFem.Hosting.Running;

/// <summary>The numbers that each command gives.</summary>
internal static class Measurements
{
    private const string Scientific = "0.000e+00";

    public static Row Of(Solution solution, int? cells) => WithSolve(solution, cells, tabled: false,
    [
        .. Fluxes(solution),
        .. solution.HasErrors ? Errors(solution.Errors().Total, null) : [],
        new(Group.Measures, "energy", "energy", solution.Energy, "energy"),
        .. Geometry(solution),
    ]);

    public static Row Of(StudyRow row, Solution solution) => WithSolve(solution, row.Cells, tabled: true,
        [.. Errors(row.Errors.Total, row), .. Fluxes(solution).Select(flux => flux with { Heading = null })]);

    public static Row Of(Homogenization cell, Bounds bounds, int cells)
    {
        (double xx, double xy, double yy) = cell.Tensor;
        double mean = cell.Tensor.Mean, major = mean + double.Hypot((xx - yy) / 2, xy);
        Quantity[] sharper = bounds.Phases?.HashinShtrikman(cell.MinusFraction) is var (lower, upper)
            ? [new(Group.HashinShtrikman, "lower", "lower", lower), new(Group.HashinShtrikman, "upper", "upper", upper)]
            : [];
        return WithSolve(cell.X, cells, tabled: false,
        [
            new(Group.Tensor, "xx", "xx", xx, "effective xx"),
            new(Group.Tensor, "xy", "xy", xy, "effective xy"),
            new(Group.Tensor, "yy", "yy", yy, "effective yy"),
            new(Group.Tensor, "mean", "mean", mean),
            new(Group.Tensor, "major", "larger principal value", major),
            new(Group.Tensor, "minor", "smaller principal value", xx / major * yy - xy / major * xy),
            new(Group.Wiener, "lowerXX", "lower, xx", bounds.Lower.XX),
            new(Group.Wiener, "upperXX", "upper, xx", bounds.Upper.XX),
            new(Group.Wiener, "lowerYY", "lower, yy", bounds.Lower.YY),
            new(Group.Wiener, "upperYY", "upper, yy", bounds.Upper.YY),
            .. sharper,
            .. Fractions(cell),
            .. Geometry(cell.X),
        ]);
    }

    private static IEnumerable<Quantity> Fluxes(Solution solution) => solution.BoundaryFluxes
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

    private static IEnumerable<Quantity> Fractions(Homogenization cell) => cell.X.HasSides
        ? [new(Group.Measures, "minusFraction", "Minus fraction", cell.MinusFraction, "Minus fraction")]
        : cell.X.Regions
            .Select(region => region.Name)
            .Select(name => new Quantity(Group.Fraction, name, name, cell.Fraction(name)));

    private static Quantity[] Geometry(Solution solution)
    {
        Quantity length = new(Group.Measures, "interfaceLength", "interface length", solution.InterfaceLength);
        if (!solution.HasSides)
        {
            IEnumerable<Quantity> areas = solution.Regions
                .Select(region => new Quantity(Group.Area, region.Name, region.Name, region.Measure));
            return [length, .. areas];
        }

        return
        [
            new(Group.Measures, "areaMinus", "Minus area", solution.Area(Side.Minus)),
            new(Group.Measures, "areaPlus", "Plus area", solution.Area(Side.Plus)),
            length,
        ];
    }

    /// <summary>Adds what the solver did: first where it tells the rows of a table apart, otherwise last.</summary>
    private static Row WithSolve(Solution solution, int? cells, bool tabled, Quantity[] results)
    {
        SolveReport report = solution.Report;
        Quantity[] solve =
        [
            cells is { } count ? new(Group.Solve, "cells", "cells", count, tabled ? "cells" : null, "F0")
                : new(Group.Solve, "triangles", "triangles", solution.Field.ElementCount, Format: "F0"),
            new(Group.Solve, "unknowns", "unknowns", report.Unknowns, tabled ? "unknowns" : null, "F0"),
            new(Group.Solve, "iterations", "iterations", report.Iterations, Format: "F0"),
            new(Group.Solve, "residual", "relative residual", report.RelativeResidual, Format: "0.0e+00"),
            new(Group.Solve, "seconds", "seconds", report.Timings.Total.TotalSeconds, Format: "F3"),
        ];
        Quantity[] quantities = tabled ? [.. solve, .. results] : [.. results, .. solve];
        return new(quantities, [.. report.Warnings.Select(Failure.Reword)]);
    }
}
