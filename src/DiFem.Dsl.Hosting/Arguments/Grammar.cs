using System.CommandLine;
using System.CommandLine.Help;
using DiFem.Hosting.Output;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;

namespace DiFem.Hosting.Arguments;

/// <summary>
/// The commands and their options. Values are taken as text, so that they obey the same rules as a problem's
/// parameters.
/// </summary>
internal sealed class Grammar
{
    private const int DefaultCells = 128;

    private static readonly int[] DefaultStudy = [16, 32, 64, 128];

    private readonly Option<string>
        cells = Text("--cells", "n", $"Cells along the longer side of the domain [default: {DefaultCells}]"),
        mesh = Text("--mesh", "file.msh", "Solve on a Gmsh mesh instead of the problem's own domain"),
        order = Text("--order", "1..4", "Polynomial degree [default: 1]"),
        accuracy = Text("--accuracy", "share", "Refine the mesh until the result is this accurate, as 1e-3 or 0.1%"),
        maxUnknowns = Text("--max-unknowns", "n", "Where refinement for --accuracy gives up"),
        mixedSide = Text("--mixed-side", "minus|plus",
            "The side that takes the mixed form [default: that with the smaller coefficient]"),
        solver = Text("--solver", "auto|cholesky|multigrid", "The linear solver [default: auto]"),
        tolerance = Text("--tolerance", "t", "The relative residual at which the linear solve stops [default: 1e-10]"),
        threads = Text("--threads", "n", "The most threads to use [default: one for each core]"),
        vtu = Text("--vtu", "file.vtu", "Write the field, for ParaView"),
        report = Text("--report", "file.html", "Write a self-contained page with pictures and tables"),
        json = FileOrPipe("--json", "Write the numbers as JSON; with no file, to standard output"),
        csv = FileOrPipe("--csv", "Write the numbers as CSV; with no file, to standard output");

    private readonly Option<string[]>
        studyCells = List("--cells", "n,n,...",
            $"Cells along the longer side, for each mesh [default: {string.Join(',', DefaultStudy)}]"),
        set = List("--set", "Name=value", "Set a parameter of the problem; may be repeated"),
        sweep = List("--sweep", "Name=values",
            "Run for each of a,b,c or of from:to:count[:log]; repeat it for every combination");

    private readonly Option<bool> allowUnresolved = new("--allow-unresolved")
    {
        Description = "Warn of features that the mesh misses, rather than stop",
    };

    private readonly Option<bool> noEstimate = new("--no-estimate")
    {
        Description = "Skip the ranges of the results, which take longer than the solve",
    };

    private readonly ProblemType problem;
    private readonly RootCommand root;

    public Grammar(ProblemType problem)
    {
        this.problem = problem;
        studyCells.AllowMultipleArgumentsPerToken = true;
        root = new($"Solves the interface problem {problem.Name}.");
        AddCommand("solve", "Solve, and give the boundary fluxes and, with an exact solution, the errors", cells, mesh);
        AddCommand("study", "Solve on several meshes, and give the rates of convergence", studyCells);
        AddCommand("homogenize", "Find the effective coefficient of the domain as a periodic cell", cells);
        root.Options.Remove(root.Options.OfType<VersionOption>().Single());

        Option[] common =
        [
            order, accuracy, maxUnknowns, noEstimate, set, sweep, report, vtu, json, csv,
            allowUnresolved, mixedSide, solver, tolerance, threads,
        ];
        foreach (Option option in common)
        {
            option.Recursive = true;
            root.Add(option);
        }
    }

    /// <summary>The request, or null if the arguments asked for help and it has been given.</summary>
    public Request? Read(string[] args)
    {
        ParseResult parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
        Command command = parsed.CommandResult.Command;
        if (parsed.Action is HelpAction)
        {
            parsed.Invoke(new() { Output = Console.Out, Error = Console.Error });
            DescribeParameters(general: command == root);
            return null;
        }

        if (command == root)
        {
            string unknown = parsed.UnmatchedTokens is [string first, ..] ? $"'{first}' is not a command. " : "";
            throw new UsageException($"{unknown}Start with solve, study or homogenize; --help lists the options.");
        }

        if (parsed.Errors.Count > 0)
        {
            throw new UsageException($"{parsed.Errors[0].Message} '{command.Name} --help' lists the options.");
        }

        Verb verb = Enum.Parse<Verb>(command.Name, ignoreCase: true);
        var cases = new Cases(problem, parsed.GetValue(set) ?? [], parsed.GetValue(sweep) ?? []);
        Destinations destinations = ReadDestinations(parsed);
        int[] counts = ReadCells(parsed, verb);
        string? meshPath = PathOf(parsed, mesh);
        var request = new Request(problem, verb, counts, meshPath, ReadOptions(parsed), cases, destinations)
        {
            Estimates = verb != Verb.Study && !parsed.GetValue(noEstimate),
        };
        if (verb == Verb.Study && request.Options.Accuracy is not null)
        {
            throw new UsageException("A study keeps to the given meshes. Use --accuracy with solve or homogenize.");
        }

        destinations.Check(request);
        return request;
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description, Arity = ArgumentArity.ExactlyOne };

    private static Option<string> FileOrPipe(string name, string description) =>
        new(name) { HelpName = "file", Description = description, Arity = ArgumentArity.ZeroOrOne };

    private static Option<string[]> List(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description, Arity = ArgumentArity.OneOrMore };

    private static string? PathOf(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetResult(option) is null)
        {
            return null;
        }

        string path = parsed.GetValue(option) ?? Destinations.StandardOutput;
        if (path.StartsWith("--", StringComparison.Ordinal) || string.IsNullOrWhiteSpace(path))
        {
            throw new UsageException($"{option.Name} needs the name of a file, not '{path}'.");
        }

        return path;
    }

    private static T Value<T>(ParseResult parsed, Option<string> option, T absent) =>
        parsed.GetValue(option) is { } text ? ValueText.Parse<T>(text, option.Name) : absent;

    private void AddCommand(string name, string description, params Option[] options)
    {
        var command = new Command(name, description);
        Array.ForEach(options, command.Add);
        root.Add(command);
    }

    private Destinations ReadDestinations(ParseResult parsed) =>
        new(PathOf(parsed, vtu), PathOf(parsed, json), PathOf(parsed, csv), PathOf(parsed, report));

    private int[] ReadCells(ParseResult parsed, Verb verb)
    {
        if (parsed.GetValue(mesh) is not null && parsed.GetValue(cells) is not null)
        {
            throw new UsageException("Give --mesh or --cells, not both: a mesh is used as it is.");
        }

        int[] counts = verb == Verb.Study ? ReadStudyCells(parsed) : [Value(parsed, cells, DefaultCells)];
        if (counts.Length == 0 || counts.Min() < 1)
        {
            throw new UsageException("--cells must be at least 1.");
        }

        if (counts.Distinct().Count() < counts.Length)
        {
            throw new UsageException("--cells names a count twice.");
        }

        return counts;
    }

    private int[] ReadStudyCells(ParseResult parsed) => parsed.GetValue(studyCells) is { Length: > 0 } lists
        ? [.. lists.SelectMany(list => ValueText.Parse<int[]>(list, studyCells.Name))]
        : DefaultStudy;

    private SolveOptions ReadOptions(ParseResult parsed)
    {
        SolveOptions defaults = new();
        try
        {
            return SolveOptions.Checked(new()
            {
                Order = Value(parsed, order, defaults.Order),
                Accuracy = parsed.GetValue(accuracy) is [.. string percent, '%']
                    ? ValueText.Parse<double>(percent, accuracy.Name) / 100
                    : Value(parsed, accuracy, defaults.Accuracy),
                MaxUnknowns = Value(parsed, maxUnknowns, defaults.MaxUnknowns),
                MixedSide = Value(parsed, mixedSide, defaults.MixedSide),
                Solver = Value(parsed, solver, defaults.Solver),
                Tolerance = Value(parsed, tolerance, defaults.Tolerance),
                Threads = Value(parsed, threads, defaults.Threads),
                AllowUnresolved = parsed.GetValue(allowUnresolved),
            });
        }
        catch (ArgumentException wrong)
        {
            throw new UsageException(Failure.Describe(wrong));
        }
    }

    private void DescribeParameters(bool general)
    {
        if (general)
        {
            const string Hint = "Each command takes --cells, and solve also --mesh; '<command> --help' describes them.";
            Terminal.Lines(Console.Out, [Hint, ""]);
        }

        if (problem.Parameters.Count == 0)
        {
            Terminal.Lines(Console.Out, [$"{problem.Name} has no parameters."]);
            return;
        }

        static string[] Row(Parameter parameter, string value) =>
            [parameter.Name, value, ValueText.Form(parameter.Type), parameter.Description];
        IEnumerable<string> table = Terminal.Align(problem.Defaults().Select(row => Row(row.Parameter, row.Default)));
        Terminal.Lines(Console.Out, [$"Parameters of {problem.Name}, for --set and --sweep:", .. table]);
    }
}
