using DiFem.Runtime;

namespace DiFem.Petsc.Tests.Ranks;

/// <summary>A problem, and how to solve it.</summary>
internal sealed record Case(
    IInterfaceProblem Problem, int Cells = 48, bool Periodic = false, SolveOptions? Options = null)
{
    /// <summary>
    /// Whether β is so large that the last bit of u shows in the eighth digit of β∇u at a point, so that only ∇u can be
    /// compared.
    /// </summary>
    public bool IsStiff { get; init; }

    /// <summary>Fluxes at points magnify the solver's error, so both solvers go further than by default.</summary>
    public SolveOptions Tight => (Options ?? new()) with { Tolerance = 1e-12 };
}

/// <summary>Everything that can be read off a solve, in groups of like quantities; or how it failed.</summary>
internal sealed record Reading(
    Dictionary<string, double[]> Figures,
    int Iterations = 0,
    int Warnings = 0,
    string? Failure = null,
    string? Message = null)
{
    private static readonly string[] Walls = [Boundary.Left, Boundary.Right, Boundary.Bottom, Boundary.Top];

    public static Reading Serial(Case test) => Attempt(() =>
    {
        BoundProblem bound = test.Problem.Bind();
        SolveOptions options = test.Tight with { Solver = LinearSolver.Cholesky };
        Homogenization? cell = test.Periodic ? bound.Homogenize(test.Cells, options, default) : null;
        Solution u = cell?.Y ?? bound.Solve(test.Cells, options, default);

        Dictionary<string, double[]> figures = Sample(test, u.Value, u.Gradient, u.Flux, u.BoundaryFlux);
        figures["unknowns"] = [u.Report.Unknowns];
        figures["energy"] = [u.Energy];
        figures["length"] = [u.InterfaceLength];
        figures["tensor"] = Entries(cell?.Tensor);
        AddSides(figures, test, () => u.Report.MixedSide, u.Area, u.Errors);
        AddMaterials(figures, test, u.Over);
        return new(figures, u.Report.Iterations, u.Report.Warnings.Count);
    });

    public static Reading Distributed(Case test, Cluster cluster) => Attempt(() =>
    {
        DistributedHomogenization? cell =
            test.Periodic ? cluster.Homogenize(test.Problem, test.Cells, test.Tight) : null;
        DistributedSolution u = cell?.Y ?? cluster.Solve(test.Problem, test.Cells, test.Tight);

        Dictionary<string, double[]> figures =
            Sample(test, (x, y) => u.Value(x, y), (x, y) => u.Gradient(x, y), (x, y) => u.Flux(x, y), u.BoundaryFlux);
        figures["unknowns"] = [u.Report.Unknowns];
        figures["energy"] = [u.Energy];
        figures["length"] = [u.InterfaceLength];
        figures["tensor"] = Entries(cell?.Tensor);
        AddSides(figures, test, () => u.Report.MixedSide, u.Area, u.Errors);
        AddMaterials(figures, test, u.Over);
        return new(figures, u.Report.Iterations, u.Report.Warnings.Count);
    });

    public static Reading Attempt(Func<Reading> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure
            is DiFemException or ArgumentException or NotSupportedException or IOException or InvalidOperationException)
        {
            return new([], Failure: failure.GetType().Name, Message: failure.Message);
        }
    }

    private static double[] Entries(SymmetricTensor? tensor) => tensor is var (xx, xy, yy) ? [xx, xy, yy] : [];

    private static Dictionary<string, double[]> Sample(
        Case test,
        Func<double, double, double> value,
        Func<double, double, (double X, double Y)> gradient,
        Func<double, double, (double X, double Y)> flux,
        Func<string, double> outflow)
    {
        Box box = test.Problem.Bind().OwnBox();
        (double X, double Y)[] points = [.. Enumerable.Range(0, 26).Select(k => Probe(box, k)).Where(IsSolid)];

        // Where little or nothing crosses the walls, the flux inside gives the scale.
        double scale = test.IsStiff ? 0 : Vectors(flux).Average(Math.Abs) * box.Width;
        return new()
        {
            ["values"] = [.. points.Select(point => value(point.X, point.Y))],
            ["gradients"] = Vectors(gradient),
            ["fluxes"] = test.IsStiff ? [] : Vectors(flux),
            ["outflows"] = [.. Walls.Select(outflow), scale],
        };

        bool IsSolid((double X, double Y) point) =>
            Record.Exception(() => value(point.X, point.Y))?.Message.Contains("in the hole") != true;

        double[] Vectors(Func<double, double, (double X, double Y)> at) =>
            [.. points.Select(p => at(p.X, p.Y)).SelectMany(v => (double[])[v.X, v.Y])];
    }

    /// <summary>The first thirteen lie on the borders between ranks, or on the walls.</summary>
    private static (double X, double Y) Probe(Box box, int k)
    {
        double across = (k + 1) * 0.7548776662 % 1;
        double up = k <= 12 ? k / 12.0 : k * 0.5698402910 % 1;
        return (box.XMin + box.Width * across, box.YMin + box.Height * up);
    }

    private static void AddMaterials(Dictionary<string, double[]> figures, Case test, Func<string, FieldSummary> over)
    {
        FieldSummary[] all = [.. test.Problem.Bind().Statement.Materials.Select(material => over(material.Name))];
        figures["measures"] = [.. all.Select(summary => summary.Measure)];
        figures["summaries"] = [.. all.Where(u => u.Measure > 0).SelectMany(u => (double[])[u.Min, u.Mean, u.Max])];
    }

    private static void AddSides(
        Dictionary<string, double[]> figures,
        Case test,
        Func<Side> mixed,
        Func<Side, double> area,
        Func<SolutionErrors> errors)
    {
        if (!test.Problem.Bind().Statement.HasSides)
        {
            return;
        }

        figures["mixed side"] = [(int)mixed()];
        figures["areas"] = [area(Side.Minus), area(Side.Plus)];
        if (test.Problem.Bind().Statement.HasExact && !test.Periodic)
        {
            SolutionErrors e = errors();
            figures["L2 errors"] = [e.Minus.L2, e.Plus.L2, e.MixedRawL2, e.Total.ExactL2];
            figures["gradient errors"] = [e.Minus.Gradient, e.Plus.Gradient, e.Total.ExactGradient];
        }
    }
}
