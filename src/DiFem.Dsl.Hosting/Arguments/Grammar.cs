using System.CommandLine;
using System.CommandLine.Help;
using DiFem.Hosting.Output;
using DiFem.Hosting.Parameters;

namespace DiFem.Hosting.Arguments;

/// <summary>The commands and their options. Values are taken as text, so that they obey the same rules as a problem's parameters.</summary>
internal sealed class Grammar
{
    private const int DefaultCells = 128;

    private static readonly int[] DefaultStudy = [16, 32, 64, 128];

    private readonly Option<string>
        cells = Text("--cells", "n", $"Cells along the longer side of the domain [default: {DefaultCells}]"),
        mesh = Text("--mesh", "file.msh", "Solve on a Gmsh mesh instead of the problem's own domain"),
        order = Text("--order", "1..4", "Polynomial degree [default: 1]"),
        mixedSide = Text("--mixed-side", "minus|plus", "The side that takes the mixed form [default: that with the smaller coefficient]"),
        solver = Text("--solver", "auto|cholesky|multigrid", "The linear solver [default: auto]"),
        tolerance = Text("--tolerance", "t", "The relative residual at which the linear solve stops [default: 1e-10]"),
        threads = Text("--threads", "n", "The most threads to use [default: one for each core]"),
        vtu = Text("--vtu", "file.vtu", "Write the field, for ParaView"),
        report = Text("--report", "file.html", "Write a self-contained page with pictures and tables"),
        json = Text("--json", "file", "Write the numbers as JSON; with no file, to standard output", ArgumentArity.ZeroOrOne),
        csv = Text("--csv", "file", "Write the numbers as CSV; with no file, to standard output", ArgumentArity.ZeroOrOne);

    private readonly Option<string[]>
        studyCells = List("--cells", "n,n,...", $"Cells along the longer side, for each mesh [default: {string.Join(',', DefaultStudy)}]"),
        set = List("--set", "Name=value", "Set a parameter of the problem; may be repeated"),
        sweep = List("--sweep", "Name=values", "Run for each of a,b,c or of from:to:count[:log]; repeat it for every combination");

    private readonly Option<bool> allowUnresolved = new("--allow-unresolved") { Description = "Warn of features that the mesh misses, rather than stop" };
    private readonly ProblemType problem;
    private readonly RootCommand root;

    public Grammar(ProblemType problem)
    {
        this.problem = problem;
        root = new($"Solves the interface problem {problem.Name}.")
        {
            new Command("solve", "Solve, and give the boundary fluxes and, with an exact solution, the errors") { cells, mesh },
            new Command("study", "Measure the errors and their rates of convergence on several meshes") { studyCells },
            new Command("homogenize", "Find the effective coefficient of the domain as a periodic cell") { cells },
        };
        root.Options.Remove(root.Options.OfType<VersionOption>().Single());
        foreach (Option option in (Option[])[order, set, sweep, report, vtu, json, csv, allowUnresolved, mixedSide, solver, tolerance, threads])
        {
            option.Recursive = true;
            root.Add(option);
        }
    }

    /// <summary>The request, or null if the arguments asked for help and it has been given.</summary>
    public Request? Read(string[] args)
    {
        ParseResult parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is HelpAction)
        {
            parsed.Invoke(new() { Output = Console.Out, Error = Console.Error });
            DescribeParameters(parsed.CommandResult.Command == root);
            return null;
        }

        if (!Enum.TryParse(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name, ignoreCase: true, out Verb verb))
        {
            string unknown = parsed.UnmatchedTokens is [string first, ..] ? $"'{first}' is not a command. " : "";
            throw new UsageException($"{unknown}Start with solve, study or homogenize; --help lists the options.");
        }

        if (parsed.Errors.Count > 0)
        {
            throw new UsageException($"{parsed.Errors[0].Message} '{parsed.CommandResult.Command.Name} --help' lists the options.");
        }

        var cases = new Cases(problem, parsed.GetValue(set) ?? [], parsed.GetValue(sweep) ?? []);
        var destinations = new Destinations(PathOf(parsed, vtu), PathOf(parsed, json), PathOf(parsed, csv), PathOf(parsed, report));
        var request = new Request(problem, verb, ReadCells(parsed, verb), PathOf(parsed, mesh), ReadOptions(parsed), cases, destinations);
        destinations.Check(request);
        return request;
    }

    private static Option<string> Text(string name, string value, string description, ArgumentArity? arity = null) =>
        new(name) { HelpName = value, Description = description, Arity = arity ?? ArgumentArity.ExactlyOne };

    private static Option<string[]> List(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description, Arity = ArgumentArity.OneOrMore, AllowMultipleArgumentsPerToken = name == "--cells" };

    private static string? PathOf(ParseResult parsed, Option<string> option) => parsed.GetResult(option) is null ? null : parsed.GetValue(option) switch
    {
        null => Destinations.StandardOutput,
        string path when path.StartsWith("--", StringComparison.Ordinal) || string.IsNullOrWhiteSpace(path) =>
            throw new UsageException($"{option.Name} needs the name of a file, not '{path}'."),
        string path => path,
    };

    private static T Value<T>(ParseResult parsed, Option<string> option, T absent) =>
        parsed.GetValue(option) is { } text ? (T)ValueText.Parse(typeof(T), text, option.Name)! : absent;

    private int[] ReadCells(ParseResult parsed, Verb verb)
    {
        if (parsed.GetValue(mesh) is not null && parsed.GetValue(cells) is not null)
        {
            throw new UsageException("Give --mesh or --cells, not both: a mesh is used as it is.");
        }

        int[] counts = verb != Verb.Study ? [Value(parsed, cells, DefaultCells)]
            : parsed.GetValue(studyCells) is { Length: > 0 } lists ? [.. lists.SelectMany(list => (int[])ValueText.Parse(typeof(int[]), list, "--cells")!)]
            : DefaultStudy;
        return counts.Length == 0 || counts.Min() < 1 ? throw new UsageException("--cells must be at least 1.")
            : counts.Distinct().Count() < counts.Length ? throw new UsageException("--cells names a count twice.")
            : counts;
    }

    private SolveOptions ReadOptions(ParseResult parsed)
    {
        SolveOptions defaults = new();
        try
        {
            return SolveOptions.Checked(new()
            {
                Order = Value(parsed, order, defaults.Order),
                MixedSide = Value(parsed, mixedSide, defaults.MixedSide),
                Solver = Value(parsed, solver, defaults.Solver),
                Tolerance = Value(parsed, tolerance, defaults.Tolerance),
                Threads = Value(parsed, threads, defaults.Threads),
                AllowUnresolved = parsed.GetValue(allowUnresolved),
            });
        }
        catch (ArgumentException wrong)
        {
            throw new UsageException(Running.Failure.Describe(wrong));
        }
    }

    private void DescribeParameters(bool general)
    {
        if (general)
        {
            Terminal.Lines(Console.Out, ["Each command takes --cells, and solve also --mesh; '<command> --help' describes them.", ""]);
        }

        Terminal.Lines(Console.Out, problem.Parameters.Count == 0 ? [$"{problem.Name} has no parameters."] :
        [
            $"Parameters of {problem.Name}, for --set and --sweep:",
            .. Terminal.Align(problem.Defaults()
                .Select(p => (string[])[p.Parameter.Name, p.Default, ValueText.Form(p.Parameter.Type), p.Parameter.Description])),
        ]);
    }
}
