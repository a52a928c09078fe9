using DiFem.Generator.Lowering;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

internal sealed partial class KernelsWriter
{
    /// <summary>Vectors first, then the rows that are left. A routine that calls the user's code has only the second loop.</summary>
    private Dialect[] DialectsOf(Routine routine) => routine.Results.IsOpaque ? [scalar] : [vector, scalar];

    private void WriteLoops(Routine routine, string access)
    {
        WriteDocumentation(routine);
        writer.Lines(routine.Results.Varies ? [Optimized] : []);
        using var body = writer.Block($"{access} void {routine.Name}({Batches})");
        writer.Lines(routine.Outputs.Count > 0 ? ["int count = input.Count;"] : []);
        var scope = names.Copy();
        var stores = new List<(string Column, Expr Value)>();
        foreach (var (output, index) in routine.Outputs.Select((output, index) => (output, index)))
        {
            string span = $"output[{index}].Slice(0, count)";
            if (output.Value.Varies)
            {
                stores.Add((WriteColumn(scope, output.Name, span), output.Value));
            }
            else
            {
                writer.Line($"{span}.Fill({new Block(scalar, scope, fields).Print([output.Value])[0]}); // {output.Name}");
            }
        }

        WriteRows(routine, routine.Inputs, scope, dialect =>
        {
            var block = new Block(dialect, scope.Copy(), fields) { Labels = routine.Labels };
            var values = block.Print([.. stores.Select(store => store.Value)]);
            writer.Lines([.. block.Lines, .. stores.Select((store, index) => Store(dialect, store.Column, values[index].Text))]);
        });
    }

    private void WriteMoments()
    {
        string parameters = $"{types["ReadOnlySpan"]}<double> table, int functions, {Batches}";
        WriteChoice($"public void SourceMoments({types["Side"]} side, {parameters})", kernels.Moments, "table, functions, input, output");
        foreach (var routine in kernels.Moments.Routines)
        {
            WriteDocumentation(routine);
            writer.Lines(routine.Results.Varies ? [Optimized] : []);
            using var body = writer.Block($"private void {routine.Name}({parameters})");
            writer.Lines(["int count = input.Count;", "for (int k = 0; k < functions; k++) output[k].Slice(0, count).Clear();"]);
            var scope = names.Copy();
            WriteRows(routine, routine.Inputs.Take(routine.Inputs.Count - 2), scope, dialect =>
            {
                using var points = writer.Block("for (int point = 0; point < table.Length; point += 2 + functions)");
                var block = new Block(
                    dialect, scope.Copy(), fields)
                { Labels = new Dictionary<Expr, string> { [routine.Results[0]] = "weighted" } };
                var weighted = block.Print(routine.Results.Operands)[0];
                Code xi = dialect.Widen(0, new("table[point]")), eta = dialect.Widen(0, new("table[point + 1]"));
                writer.Lines([$"{dialect.NumberType} xi = {xi}, eta = {eta};", .. block.Lines]);
                using var functions = writer.Block("for (int k = 0; k < functions; k++)");
                writer.Line($"ref double moment = ref {types["MemoryMarshal"]}.GetReference(output[k]);");
                writer.Line(Store(dialect, "moment", $"{Load(dialect, "moment")} + table[point + 2 + k] * {weighted}"));
            });
        }
    }

    /// <summary>Slicing has checked each column's length, so the loops go by reference without further checks.</summary>
    private void WriteRows(Routine routine, IEnumerable<Expr> inputs, Names scope, Action<Dialect> writeBody)
    {
        if (!routine.Results.Varies)
        {
            return;
        }

        var used = new HashSet<Expr>(Graph.Order([routine.Results]));
        var loads = inputs.Select((input, index) => (input, index)).Where(column => used.Contains(column.input))
            .Select(column => (column.input.Name, Column: WriteColumn(scope, column.input.Name, $"input[{column.index}]"))).ToList();
        writer.Line("int row = 0;");
        foreach (var dialect in DialectsOf(routine))
        {
            string width = vector.NumberType + ".Count";
            writer.Gap();
            using var loop =
                writer.Block(dialect == vector ? $"for (; row <= count - {width}; row += {width})" : "for (; row < count; row++)");
            writer.Lines(loads.Select(load => $"var {load.Name} = {Load(dialect, load.Column)};"));
            writeBody(dialect);
        }
    }

    private string WriteColumn(Names scope, string name, string span)
    {
        string column = scope.Take(name + "Column");
        writer.Line($"ref double {column} = ref {types["MemoryMarshal"]}.GetReference({span});");
        return column;
    }

    private string Load(Dialect dialect, string column) =>
        dialect == vector ? $"{types["Vector"]}.LoadUnsafe(ref {column}, (uint)row)" : $"{types["Unsafe"]}.Add(ref {column}, row)";

    private string Store(Dialect dialect, string column, string value) =>
        dialect == vector ? $"{types["Vector"]}.StoreUnsafe({value}, ref {column}, (uint)row);" : $"{Load(dialect, column)} = {value};";

    private void WriteFunction(Routine function)
    {
        foreach (var dialect in DialectsOf(function))
        {
            string number = dialect.NumberType;
            string type = function.Outputs.Count == 1
                ? number
                : $"({string.Join(", ", function.Outputs.Select(output => $"{number} {output.Name}"))})";
            writer.Summary(function.Summary);
            writer.Line(Optimized);
            using var body = writer.Block($"private {type} {function.Name}({number} x, {number} y)");
            var block = new Block(dialect, names.Copy(), fields);
            var results = block.Print(function.Results.Operands);
            writer.Lines([.. block.Lines, results.Length == 1 ? $"return {results[0]};" : $"return ({string.Join(", ", results)});"]);
        }
    }

    private void WriteByLane(Op op, int arity)
    {
        Expr[] operands = [.. new[] { Expr.X, Expr.Y }.Take(arity)];
        string type = vector.NumberType;
        writer.Summary($"Vectors have no {op}, so each lane takes its turn.");
        writer.Line(Optimized);
        using var body =
            writer.Block($"private static {type} {op}ByLane({string.Join(", ", operands.Select(operand => $"{type} {operand.Name}"))})");
        var value = scalar.Spell(Expr.Apply(op, operands), [.. operands.Select(operand => new Code(operand.Name + "[lane]"))]);
        writer.Line($"{types["Span"]}<double> lanes = stackalloc double[{type}.Count];");
        writer.Lines([$"for (int lane = 0; lane < lanes.Length; lane++) lanes[lane] = {value};", $"return new {type}(lanes);"]);
    }
}
