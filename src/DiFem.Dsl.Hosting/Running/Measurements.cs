namespace DiFem.Hosting.Running;

/// <summary>The numbers that each command gives.</summary>
internal static class Measurements
{
    private const string Scientific = "0.000e+00";

    public static Row Of(Solution solution, ErrorEstimate? estimate, int? cells) => WithSolve(solution, cells, false,
    [
        .. Fluxes(solution).Select(flux => flux with { Range = estimate?.BoundaryFlux(flux.Name) }),
        .. solution.HasErrors ? Errors(solution.Errors().Total, null) : [],
        .. GradientBound(estimate),
        Energy(solution) with { Range = estimate?.Energy },
        .. Geometry(solution),
    ]);

    public static Row Of(StudyRow row, Solution solution) => WithSolve(solution, row.Cells, tabled: true,
        [.. Errors(row.Errors.Total, row), .. Fluxes(solution).Select(flux => flux with { Heading = null })]);

    /// <summary>
    /// A mesh of a study with no exact solution, and the trends of its results over the meshes so far.
    /// </summary>
    public static Row WithTrends(Solution solution, int cells, IReadOnlyList<Row> before)
    {
        Quantity[] results = [Energy(solution), .. Fluxes(solution)];
        Extrapolation[] trends = Array.ConvertAll(results, result => Extrapolation.Of(
            before.Select(row => (row.Cells, row.Value(result.Key))).Append((cells, result.Value)),
            results.Where(other => other.Group == result.Group).Max(other => Math.Abs(other.Value))));
        return WithSolve(solution, cells, tabled: true,
        [
            .. results,
            .. results.Zip(trends, (of, by) => new Quantity(Group.Rate, of.Key, of.Heading!, by.Rate, null, "F2")),
            .. results.Zip(trends, (of, trend) => new Quantity(Group.Extrapolated, of.Key, of.Heading!, trend.Limit)),
        ]);
    }

    public static Row Of(
        Homogenization cell, (SymmetricTensor Lower, SymmetricTensor Upper)? range, Bounds bounds, int cells)
    {
        Quantity[] sharper = bounds.Phases?.HashinShtrikman(cell.MinusFraction) is var (lower, upper)
            ? [new(Group.HashinShtrikman, "lower", "lower", lower), new(Group.HashinShtrikman, "upper", "upper", upper)]
            : [];
        return WithSolve(cell.X, cells, tabled: false,
        [
            .. Tensor(cell.Tensor, range),
            new(Group.Wiener, "lowerXX", "lower, xx", bounds.Lower.XX),
            new(Group.Wiener, "upperXX", "upper, xx", bounds.Upper.XX),
            new(Group.Wiener, "lowerYY", "lower, yy", bounds.Lower.YY),
            new(Group.Wiener, "upperYY", "upper, yy", bounds.Upper.YY),
            .. sharper,
            .. Fractions(cell),
            .. Geometry(cell.X),
        ]);
    }

    private static IEnumerable<Quantity> Tensor(SymmetricTensor tensor, (SymmetricTensor, SymmetricTensor)? range)
    {
        // Each is monotone in the diagonal entries and in the size of the other, so its extremes are at these corners.
        SymmetricTensor[] corners = range is var (lower, upper)
            ? [.. from diagonal in (SymmetricTensor[])[lower, upper]
                  from xy in (double[])[lower.XY, Math.Clamp(0, lower.XY, upper.XY), upper.XY]
                  select diagonal with { XY = xy }]
            : [];
        return
        [
            Entry("xx", "xx", "effective xx", of => of.XX),
            Entry("xy", "xy", "effective xy", of => of.XY),
            Entry("yy", "yy", "effective yy", of => of.YY),
            Entry("mean", "mean", null, of => of.Mean),
            Entry("major", "larger principal value", null, of => of.Norm),
            Entry("minor", "smaller principal value", null, Minor),
        ];

        Quantity Entry(string name, string label, string? heading, Func<SymmetricTensor, double> of) =>
            new(Group.Tensor, name, label, of(tensor), heading)
            {
                Range = range is null ? null : (corners.Min(of), corners.Max(of)),
            };

        static double Minor(SymmetricTensor of) =>
            of.Norm > 0 ? Math.Max(of.XX / of.Norm * of.YY - of.XY / of.Norm * of.XY, 0) : 0;
    }

    private static Quantity Energy(Solution solution) =>
        new(Group.Measures, "energy", "energy", solution.Energy, "energy");

    private static Quantity[] GradientBound(ErrorEstimate? estimate) => estimate is null
        ? []
        : [new(Group.Estimate, "relativeGradient", "gradient, relative", estimate.RelativeGradient, null, "0.0e+00")];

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
