using System.CommandLine;
using DiFem.Hosting.Output;
using DiFem.Hosting.Parameters;
using static DiFem.Hosting.Arguments.Flags;

namespace DiFem.Hosting.Arguments;

/// <summary>The commands of a problem class, and their options.</summary>
internal sealed class Grammar
{
    private readonly Option<string> mesh =
        Text("--mesh", "file.msh", "Solve on a Gmsh mesh instead of the problem's own domain");

    private readonly Option<string[]>
        set = List("--set", "Name=value", "Set a parameter of the problem; may be repeated"),
        sweep = List("--sweep", "Name=values",
            "Run for each of a,b,c or of from:to:count[:log]; repeat it for every combination");

    private readonly CommonOptions common = new();
    private readonly Option<string> cells;
    private readonly Option<string[]> studyCells;
    private readonly ProblemType problem;
    private readonly RootCommand root;

    public Grammar(ProblemType problem)
    {
        this.problem = problem;
        cells = Text("--cells", "n", $"Cells along the longer side of the domain [default: {DefaultCells}]");
        studyCells = List("--cells", "n,n,...",
            $"Cells along the longer side, for each mesh [default: {string.Join(',', DefaultStudy)}]");
        studyCells.AllowMultipleArgumentsPerToken = true;
        root = new($"Solves the interface problem {problem.Name}.");
        root.Add(
            Request.Solve, "Solve, and give the boundary fluxes and, with an exact solution, the errors", cells, mesh);
        root.Add(Request.Study, "Solve on several meshes, and give the rates of convergence", studyCells);
        root.Add(Request.Homogenize, "Find the effective coefficient of the domain as a periodic cell", cells);
        root.Options.Remove(root.Options.OfType<VersionOption>().Single());
        foreach (Option option in (Option[])[set, sweep, .. common.General, common.MixedSide])
        {
            option.Recursive = true;
            root.Add(option);
        }
    }

    // Either takes a few seconds at most.
    private int DefaultCells => problem.Dimension == 2 ? 128 : 64;

    private int[] DefaultStudy => [DefaultCells / 8, DefaultCells / 4, DefaultCells / 2, DefaultCells];

    /// <summary>The request, or null if the arguments asked for help and it has been given.</summary>
    public Request? Read(string[] args)
    {
        ParseResult parsed = root.Read(args);
        Command command = parsed.CommandResult.Command;
        if (parsed.IsAnswered())
        {
            DescribeParameters(general: command == root);
            return null;
        }

        if (parsed.GetValue(mesh) is not null && parsed.GetValue(cells) is not null)
        {
            throw new UsageException("Give --mesh or --cells, not both: a mesh is used as it is.");
        }

        var cases = new Cases(problem, parsed.GetValue(set) ?? [], parsed.GetValue(sweep) ?? []);
        int[] counts = command.Name == Request.Study ? ReadStudyCells(parsed) : [parsed.Value(cells, DefaultCells)];
        var request = new Request(problem.Name, command.Name, counts, cases)
        {
            MeshPath = parsed.PathOf(mesh),
            Axes = command.Name == Request.Homogenize ? [.. Enumerable.Range(0, problem.Dimension)] : [],
        };
        return common.Apply(parsed, request, problem.Dimension);
    }

    private int[] ReadStudyCells(ParseResult parsed)
    {
        int[] counts = parsed.GetValue(studyCells) is { Length: > 0 } lists
            ? [.. lists.SelectMany(list => ValueText.Parse<int[]>(list, studyCells.Name))]
            : DefaultStudy;
        if (counts.Length == 0)
        {
            throw new UsageException("--cells needs at least one count.");
        }

        return counts.Distinct().Count() == counts.Length
            ? counts
            : throw new UsageException("--cells names a count twice.");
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
