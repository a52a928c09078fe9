using DiFem.Generator.Lowering;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>Writes the struct that holds a problem's parameters and kernels.</summary>
internal sealed partial class KernelsWriter
{
    private static readonly string[] Reserved =
        ["problem", "input", "output", "side", "condition", "count", "row", "table", "functions", "point", "k", "moment", "lane", "lanes",
            "var", "nameof"];

    private readonly CodeWriter writer;
    private readonly Host host;
    private readonly Problem problem;
    private readonly KernelSet kernels;
    private readonly TypeNames types;
    private readonly Dialect scalar;
    private readonly VectorDialect vector;
    private readonly Names names;
    private readonly Dictionary<Expr, string> fields = [];

    public KernelsWriter(CodeWriter writer, Host host, Problem problem)
    {
        (this.writer, this.host, this.problem, kernels, types) = (writer, host, problem, Lowerer.Lower(problem), new(host));
        (scalar, vector) = (new(types), new(types));
        names = new(Reserved.Concat(kernels.Routines.SelectMany(routine => routine.Inputs).Select(input => input.Name)));

        // Whatever the kernels use that does not vary is computed once.
        var roots = kernels.Routines.SelectMany(routine => routine.Results.Operands).Append(kernels.Bounds ?? Expr.Zero);
        foreach (var node in Graph.Order(roots, node => node.Varies).Where(node => !node.Varies && !node.IsConstant))
        {
            fields[node] = node.Equals(Problem.Instance) ? node.Name : names.Take(FieldName(node));
        }
    }

    private string Optimized => $"[{types["MethodImpl"]}({types["MethodImplOptions"]}.AggressiveOptimization)]";

    private string Batches => $"{types["Batch"]} input, {types["Batch"]} output";

    public void Write()
    {
        writer.Summary($"The formulas of {host.Name} and the element integrals made from them, with its parameters read.");
        using var body = writer.Block($"private readonly struct {host.KernelsName} : {types["IProblemKernels"]}");
        WriteConstructor();
        WriteBounds();
        foreach (var routine in kernels.Unsided)
        {
            WriteLoops(routine, "public");
        }

        foreach (var kernel in kernels.Sided)
        {
            WriteChoice($"public void {kernel.Name}({types["Side"]} side, {Batches})", kernel, "input, output");
            kernel.Routines.ToList().ForEach(routine => WriteLoops(routine, "private"));
        }

        WriteBoundaryData();
        WriteMoments();
        kernels.Functions.ToList().ForEach(WriteFunction);
        vector.LaneByLane.ToList().ForEach(operation => WriteByLane(operation.Key, operation.Value));
    }

    private static string FieldName(Expr node) => node switch
    {
        { Op: Op.Written } => node.Name,
        { Op: Op.Divide, Operands: [var one, { Op: Op.Written } parameter] } when one.Is(1) => parameter.Name + "Inverse",
        { Op: Op.Multiply, Operands: [{ Op: Op.Written } parameter, var same] } when same.Equals(parameter) => parameter.Name + "Squared",
        _ => "hoisted",
    };

    private void WriteConstructor()
    {
        var exports = new List<(string Type, string Name, IReadOnlyList<Expr> Values, string Maker)>();
        if (problem.HasField)
        {
            exports.Add(("global::DiFem.LevelSetField?", "Field", [problem.LevelSet.Value], ""));
        }

        if (problem.Domain is { Member: not null, Box: { } box })
        {
            exports.Add(("global::DiFem.Box", "Box", box.Operands, "new"));
        }

        writer.Lines(exports.Select(export => $"public readonly {export.Type} {export.Name};"));
        foreach (var field in fields)
        {
            string type = field.Key.Sort switch { Sort.Number => "double", Sort.Truth => "bool", _ => host.FullName };
            var meaning = field.Key.Op == Op.Written ? [] : Explain([new(field.Value, field.Key)]);
            writer.Line(
                $"private readonly {type} {field.Value};{(meaning is [var line] ? " // " + line[(field.Value.Length + 3)..] : "")}");
        }

        writer.Summary("Reads each parameter once, and computes all that depends on the parameters alone.");
        using var body = writer.Block($"public {host.KernelsName}({host.FullName} problem)");
        var block = new Block(scalar, names.Copy(), new Dictionary<Expr, string> { [Problem.Instance] = "problem" }) { Targets = fields };
        Code[] values = block.Print([.. problem.Checks, .. exports.SelectMany(export => export.Values), .. fields.Keys]);
        writer.Lines(block.Lines.Concat(fields.ContainsKey(Problem.Instance) ? ["this.problem = problem;"] : []));
        int next = problem.Checks.Count;
        foreach (var export in exports)
        {
            string list = string.Join(", ", values.Skip(next).Take(export.Values.Count));
            writer.Line($"{export.Name} = {(export.Maker.Length == 0 ? list : $"{export.Maker}({list})")};");
            next += export.Values.Count;
        }
    }

    private void WriteBounds()
    {
        string interval = types["Interval"];
        writer.Summary("Encloses φ over a box.");
        writer.Line(Optimized);
        using var body = writer.Block($"public {interval} LevelSetBounds({interval} x, {interval} y)");
        var block = new Block(new IntervalDialect(types), names.Copy(), fields);
        string result = kernels.Bounds is null ? interval + ".Entire" : block.Print([kernels.Bounds])[0].Text;
        writer.Lines([.. block.Lines, $"return {result};"]);
    }

    private void WriteBoundaryData()
    {
        writer.Gap();
        using (writer.Block($"public void BoundaryData(int condition, {types["Side"]} side, {Batches})"))
        {
            foreach (var (kernel, index) in kernels.Conditions.Select((kernel, index) => (kernel, index)))
            {
                using var arm = writer.Block($"if (condition == {index})");
                writer.Lines([.. Choice(kernel, "input, output"), "return;"]);
            }

            writer.Line($"throw new {types["ArgumentOutOfRangeException"]}(\"condition\");");
        }

        kernels.Conditions.SelectMany(kernel => kernel.Routines).ToList().ForEach(routine => WriteLoops(routine, "private"));
    }

    /// <summary>Each side is a method of its own, so that only those that are used get compiled.</summary>
    private void WriteChoice(string header, Kernel kernel, string arguments)
    {
        writer.Gap();
        using var body = writer.Block(header);
        writer.Lines(Choice(kernel, arguments));
    }

    private string[] Choice(Kernel kernel, string arguments) => ReferenceEquals(kernel.Minus, kernel.Plus)
        ? [$"{kernel.Minus.Name}({arguments});"]
        : [$"if (side == {types["Side"]}.Minus) {kernel.Minus.Name}({arguments});", $"else {kernel.Plus.Name}({arguments});"];

    private void WriteDocumentation(Routine routine)
    {
        const int MaxLines = 24;
        writer.Summary(routine.Summary);
        var lines = Explain(routine.Formulas);
        if (lines.Count is > 0 and <= MaxLines)
        {
            writer.Lines(["/// <remarks><code>", .. lines.Select(line => "/// " + Literals.Xml(line)), "/// </code></remarks>"]);
        }
    }

    private List<string> Explain(IReadOnlyList<Output> formulas)
    {
        var roots = formulas.Select(formula => formula.Value).ToList();
        var parameters = Graph.Order(roots, node => node.Varies || node.Op != Op.Written)
            .Where(node => node is { Op: Op.Written, Varies: false }).ToDictionary(node => node, NameOf);
        var block = new Block(new Notation(types), new(parameters.Values), parameters);
        var results = block.Print(roots);
        return [
            .. block.Statements.Select(statement => $"{statement.Target["var ".Length..]} = {statement.Value}"),
            .. formulas.Select((formula, index) => $"{formula.Name} = {results[index]}")];

        string NameOf(Expr parameter) =>
            fields.TryGetValue(parameter, out string field) && char.IsDigit(field[^1]) ? field : parameter.Name;
    }
}
