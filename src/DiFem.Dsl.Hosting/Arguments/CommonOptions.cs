using System.CommandLine;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;
using static DiFem.Hosting.Arguments.Flags;

namespace DiFem.Hosting.Arguments;

/// <summary>The options that say how to solve and where the results go, whatever the problem.</summary>
internal sealed class CommonOptions
{
    private readonly Option<string>
        order = Text("--order", "1..4", "Polynomial degree, in 2D [default: 1]"),
        accuracy = Text("--accuracy", "share", "Refine a 2D mesh until the result is this accurate, as 1e-3 or 0.1%"),
        maxUnknowns = Text("--max-unknowns", "n", "Where refinement for --accuracy gives up"),
        mixedSide = Text("--mixed-side", "minus|plus",
            "The side that takes the mixed form [default: that with the smaller coefficient]"),
        solver = Text("--solver", "auto|cholesky|multigrid", "The linear solver [default: auto]"),
        tolerance = Text("--tolerance", "t", "The relative residual at which the linear solve stops [default: 1e-10]"),
        threads = Text("--threads", "n", "The most threads to use [default: one for each core]"),
        vtu = Text("--vtu", "file.vtu", "Write the field, for ParaView; a volume of labels also takes file.vti"),
        report = Text("--report", "file.html", "Write a self-contained page with pictures and tables"),
        json = FileOrPipe("--json", "Write the numbers as JSON; with no file, to standard output"),
        csv = FileOrPipe("--csv", "Write the numbers as CSV; with no file, to standard output");

    private readonly Option<string[]> probe =
        List("--probe", "x,y[,z]", "Give u and the flux at a point; may be repeated");

    private readonly Option<bool> allowUnresolved = new("--allow-unresolved")
    {
        Description = "Warn of features that the mesh misses, rather than stop",
    };

    private readonly Option<bool> noEstimate = new("--no-estimate")
    {
        Description = "Skip the ranges of the results, which take longer than the solve",
    };

    /// <summary>The formats of the numbers, which is all that a command needs if it solves nothing.</summary>
    public Option[] Formats => [json, csv];

    /// <summary>Those that mean something for any problem.</summary>
    public Option[] General =>
    [
        order, accuracy, maxUnknowns, noEstimate, probe, report, vtu, json, csv,
        allowUnresolved, solver, tolerance, threads,
    ];

    /// <summary>The one that only a class with two sides can use.</summary>
    public Option MixedSide => mixedSide;

    /// <summary>Completes a request for a problem of two or three dimensions, and checks it.</summary>
    public Request Apply(ParseResult parsed, Request request, int dimension)
    {
        request = request with
        {
            Options = ReadOptions(parsed),
            Destinations = new(parsed.PathOf(vtu), parsed.PathOf(json), parsed.PathOf(csv), parsed.PathOf(report)),
            Probes = [.. (parsed.GetValue(probe) ?? []).Select(text => ReadProbe(text, dimension))],
            Estimates = !parsed.GetValue(noEstimate),
        };
        if (Fault(request, dimension) is { } fault)
        {
            throw new UsageException(fault);
        }

        request.Destinations.Check(request);
        return request;
    }

    private static string? Fault(Request request, int dimension) => (request, dimension) switch
    {
        ({ Cells: [_, ..] }, _) when request.Cells.Min() < 1 => "--cells must be at least 1.",
        ({ Options.Order: > 1 }, 3) => "In three dimensions --order must be 1. Use more cells.",
        ({ Options.Accuracy: not null }, 3) => "--accuracy works in two dimensions only. Use more cells.",
        ({ Options.MixedSide: not null }, 3) => "--mixed-side works in two dimensions only.",
        ({ MeshPath: not null }, 3) => "--mesh works in two dimensions only. Use --cells.",
        ({ IsStudy: true, Options.Accuracy: not null }, _) =>
            "A study keeps to the given meshes. Use --accuracy with solve or homogenize.",
        _ => null,
    };

    private double[] ReadProbe(string text, int dimension)
    {
        double[] point = ValueText.Parse<double[]>(text, probe.Name);
        string form = dimension == 2 ? "x,y" : "x,y,z";
        return point.Length == dimension && point.All(double.IsFinite)
            ? point
            : throw new UsageException($"{probe.Name} takes <{form}> in {dimension} dimensions, not '{text}'.");
    }

    private SolveOptions ReadOptions(ParseResult parsed)
    {
        SolveOptions defaults = new();
        try
        {
            return SolveOptions.Checked(new()
            {
                Order = parsed.Value(order, defaults.Order),
                Accuracy = parsed.GetValue(accuracy) is [.. string percent, '%']
                    ? ValueText.Parse<double>(percent, accuracy.Name) / 100
                    : parsed.Value(accuracy, defaults.Accuracy),
                MaxUnknowns = parsed.Value(maxUnknowns, defaults.MaxUnknowns),
                MixedSide = parsed.Value(mixedSide, defaults.MixedSide),
                Solver = parsed.Value(solver, defaults.Solver),
                Tolerance = parsed.Value(tolerance, defaults.Tolerance),
                Threads = parsed.Value(threads, defaults.Threads),
                AllowUnresolved = parsed.GetValue(allowUnresolved),
            });
        }
        catch (ArgumentException wrong)
        {
            throw new UsageException(Failure.Describe(wrong));
        }
    }
}
