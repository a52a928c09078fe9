using System.CommandLine;
using System.CommandLine.Help;
using DiFem.Hosting.Arguments;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;
using DiFem.Hosting.Solutions;
using DiFem.Tool.Commands;
using DiFem.Tool.Scans;
using static DiFem.Hosting.Arguments.Flags;

namespace DiFem.Tool;

/// <summary>The tool's commands and their options.</summary>
internal sealed class ToolGrammar
{
    private const string InfoCommand = "info", TortuosityCommand = "tortuosity";

    private readonly Option<string> cells =
        Text("--cells", "n", "Cells along the longest side [default: one a voxel; for a table 256, or 64 in 3D]");

    private readonly Option<string[]>
        material = List("--material", "label=value", "The coefficient of a label, or 0 for a hole; repeat it for each"),
        phase = List("--phase", "label,...", "The label that conducts, or several that do so together"),
        axis = List("--axis", "x,y,z", "The axes to solve along [default: all]");

    private readonly ScanOptions input = new();
    private readonly CommonOptions common = new();

    private readonly Command root = new("difem", "Finds the effective properties of images, volumes and packings.")
    {
        new HelpOption(),
        new VersionOption(),
    };

    public ToolGrammar()
    {
        root.Add(InfoCommand, "Give the size, the labels with their fractions, and which of them percolate",
            [.. input.All, .. common.Formats]);
        root.Add(Request.Homogenize, "Find the effective coefficient of the scan as a periodic cell",
            [material, .. input.All, cells, .. common.General]);
        root.Add(TortuosityCommand, "Find a phase's fraction over its effective diffusivity between two held ends",
            [phase, axis, .. input.All, cells, .. common.General]);
    }

    /// <summary>The request and its work, or null if the arguments asked for help and it has been given.</summary>
    public (Request Request, Action<Job> Work)? Read(string[] args)
    {
        ParseResult parsed = root.Read(args);
        if (parsed.IsAnswered())
        {
            return null;
        }

        string command = parsed.CommandResult.Command.Name;
        Homogenize homogenize = new(parsed.GetValue(material) ?? []);
        Scan scan = input.Open(parsed);
        int[] counts = command == InfoCommand ? [] : [parsed.Value(cells, scan.Cells)];
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(scan.Path));
        Request request = new(name, command, counts, new([.. Settings(parsed, scan)]))
        {
            Axes = ReadAxes(parsed, scan.Lattice.Dimension),
            Notes = command == TortuosityCommand ? [.. scan.Notes, Tortuosity.Definition] : scan.Notes,
            Reword = message => Wording.Of(message, name),
        };
        request = common.Apply(parsed, request, scan.Lattice.Dimension);
        if (!scan.IsWholeVoxels)
        {
            // Real greys have specks, and real packings cusps, that no mesh resolves. They earn a warning.
            request = request with
            {
                Options = request.Options with { AllowUnresolved = true },
                Reword = message => Wording.WithoutOffer(Wording.Of(message, name)),
            };
        }

        return (request, command switch
        {
            InfoCommand => job => Info.Run(job, scan),
            TortuosityCommand => job => new Tortuosity(job, scan).Run(Items(parsed, phase)),
            _ => job => homogenize.Run(job, scan),
        });
    }

    private static string[] Items(ParseResult parsed, Option<string[]> option) =>
        [.. (parsed.GetValue(option) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];

    /// <summary>The file and the options that describe the problem, as the parameters of the results.</summary>
    private IEnumerable<Setting> Settings(ParseResult parsed, Scan scan)
    {
        (string Name, string? Text)[] all =
        [
            ("file", scan.Path),
            .. input.Recorded.Select(option => (option.Name, parsed.GetValue(option))),
            (material.Name, string.Join(' ', parsed.GetValue(material) ?? [])),
            (phase.Name, string.Join(',', Items(parsed, phase))),
        ];
        return from setting in all
               where setting.Text is [_, ..]
               select new Parameter(setting.Name.TrimStart('-'), typeof(string), null).Read(setting.Text!);
    }

    private int[] ReadAxes(ParseResult parsed, int dimension)
    {
        string[] known = [.. Enumerable.Range(0, dimension).Select(AxisNames.Of)];
        string[] given = Items(parsed, axis) is [_, ..] and not ["all"] and var some ? some : known;
        int[] axes = [.. given.Select(text => Array.IndexOf(known, text.ToLowerInvariant())).Distinct().Order()];
        return axes[0] >= 0
            ? axes
            : throw new UsageException(
                $"{axis.Name} takes {string.Join(", ", known)} for this file, not '{string.Join(',', given)}'.");
    }
}
