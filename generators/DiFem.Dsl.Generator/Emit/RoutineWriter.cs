using DiFem.Generator.Lowering;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>Writes routines as methods. Most are written twice: for vectors, and for the rows that are left.</summary>
internal sealed class RoutineWriter(CodeWriter writer, TypeNames types, Parameters parameters, Space space)
{
    /// <summary>A formula of more lines than this would not be read.</summary>
    private const int MaxCommentLines = 24;

    private readonly Dialect scalar = new(types);
    private readonly VectorDialect vector = new(types);

    private string Batches => $"{types["Batch"]} input, {types["Batch"]} output";

    public void Write(IEnumerable<Routine> routines)
    {
        foreach (var routine in routines)
        {
            Action<Routine> write = routine.Kind switch
            {
                RoutineKind.Rows => WriteRows,
                RoutineKind.Moments => WriteMoments,
                RoutineKind.Bounds or RoutineKind.DataBounds => WriteBounds,
                _ => WriteFunction,
            };
            write(routine);
        }

        foreach (var operation in vector.LaneByLane)
        {
            WriteByLane(operation.Key, operation.Value);
        }
    }

    /// <summary>The user's own code takes one point at a time.</summary>
    private Dialect[] DialectsOf(Routine routine) => routine.Results.IsOpaque ? [scalar] : [vector, scalar];

    private Block NewBlock(Dialect dialect, Names scope, Routine routine) =>
        new(dialect, scope.Copy(), parameters.Fields) { Labels = routine.Labels };

    private void WriteRows(Routine routine)
    {
        WriteHeading(routine);
        using var body = writer.Block($"private void {routine.Name}({Batches})");
        writer.Line("int count = input.Count;");
        var scope = parameters.NewScope();
        var stores = new List<(string Column, Expr Value)>();
        for (int index = 0; index < routine.Outputs.Count; index++)
        {
            var (name, value) = routine.Outputs[index];
            string span = $"output[{index}].Slice(0, count)";
            if (value.Varies)
            {
                stores.Add((WriteColumn(scope, name, span), value));
            }
            else
            {
                writer.Line($"{span}.Fill({parameters.Spell(value, scalar)}); // {name}");
            }
        }

        WriteLoops(routine, routine.Inputs.Count, scope, dialect =>
        {
            var block = NewBlock(dialect, scope, routine);
            var values = block.Print([.. stores.Select(store => store.Value)]);
            writer.Lines(block.Lines);
            writer.Lines(stores.Zip(values, (store, value) => Store(dialect, store.Column, value.Text)));
        });
    }

    private void WriteMoments(Routine routine)
    {
        WriteHeading(routine);
        string table = $"{types["ReadOnlySpan"]}<double> table, int functions";
        using var body = writer.Block($"private void {routine.Name}({table}, {Batches})");
        writer.Line("int count = input.Count;");
        writer.Line("for (int k = 0; k < functions; k++) output[k].Slice(0, count).Clear();");
        var scope = parameters.NewScope();
        int dimension = space.Dimension;
        int columns = routine.Inputs.Count - dimension;
        WriteLoops(routine, columns, scope, dialect =>
        {
            using var points = writer.Block(
                $"for (int point = 0; point < table.Length; point += {dimension} + functions)");
            for (int axis = 0; axis < dimension; axis++)
            {
                var coordinate = dialect.Widen(Expr.Zero, new($"table[point + {axis}]"));
                writer.Line($"var {routine.Inputs[columns + axis].Name} = {coordinate};");
            }

            var block = NewBlock(dialect, scope, routine);
            var weighted = block.Print(routine.Results.Operands)[0];
            writer.Lines(block.Lines);
            using var functions = writer.Block("for (int k = 0; k < functions; k++)");
            writer.Line($"ref double moment = ref {types["MemoryMarshal"]}.GetReference(output[k]);");
            string term = $"table[point + {dimension} + k] * {weighted}";
            writer.Line(Store(dialect, "moment", $"{Load(dialect, "moment")} + {term}"));
        });
    }

    /// <summary>Slicing has checked each column's length, so the loops go by reference without more checks.</summary>
    private void WriteLoops(Routine routine, int columns, Names scope, Action<Dialect> writeBody)
    {
        if (!routine.Results.Varies)
        {
            return;
        }

        var loads = new List<(string Name, string Column)>();
        foreach (int index in UsedInputs(routine, columns))
        {
            string name = routine.Inputs[index].Name;
            loads.Add((name, WriteColumn(scope, name, $"input[{index}]")));
        }

        writer.Line("int row = 0;");
        string width = vector.NumberType + ".Count";
        foreach (var dialect in DialectsOf(routine))
        {
            writer.Gap();
            using var loop = writer.Block(
                dialect == vector ? $"for (; row <= count - {width}; row += {width})" : "for (; row < count; row++)");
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

    private string Load(Dialect dialect, string column) => dialect == vector
        ? $"{types["Vector"]}.LoadUnsafe(ref {column}, (uint)row)"
        : $"{types["Unsafe"]}.Add(ref {column}, row)";

    private string Store(Dialect dialect, string column, string value) => dialect == vector
        ? $"{types["Vector"]}.StoreUnsafe({value}, ref {column}, (uint)row);"
        : $"{Load(dialect, column)} = {value};";

    private static string ResultType(Routine routine, Dialect dialect)
    {
        var items = routine.Outputs.Select(output => $"{dialect.NumberType} {output.Name}");
        return routine.Outputs.Count == 1 ? dialect.NumberType : $"({string.Join(", ", items)})";
    }

    private static IEnumerable<int> UsedInputs(Routine routine, int count)
    {
        var used = new HashSet<Expr>(Graph.Order([routine.Results]));
        return Enumerable.Range(0, count).Where(index => used.Contains(routine.Inputs[index]));
    }

    private void WriteBounds(Routine routine)
    {
        var dialect = new IntervalDialect(types);
        string box = $"{types["ReadOnlySpan"]}<{dialect.NumberType}> box";
        WriteHeading(routine);
        using var body = writer.Block($"private {ResultType(routine, dialect)} {routine.Name}({box})");
        foreach (int index in UsedInputs(routine, routine.Inputs.Count))
        {
            writer.Line($"var {routine.Inputs[index].Name} = box[{index}];");
        }

        WriteReturn(routine, dialect);
    }

    private void WriteFunction(Routine routine)
    {
        foreach (var dialect in DialectsOf(routine))
        {
            string arguments = string.Join(", ", routine.Inputs.Select(input => $"{dialect.NumberType} {input.Name}"));
            WriteHeading(routine);
            using var body = writer.Block($"private {ResultType(routine, dialect)} {routine.Name}({arguments})");
            WriteReturn(routine, dialect);
        }
    }

    private void WriteReturn(Routine routine, Dialect dialect)
    {
        var block = NewBlock(dialect, parameters.NewScope(), routine);
        var results = block.Print(routine.Results.Operands);
        writer.Lines(block.Lines);
        writer.Line(results.Length == 1 ? $"return {results[0]};" : $"return ({string.Join(", ", results)});");
    }

    private void WriteByLane(Op op, int arity)
    {
        Expr[] operands = [.. new[] { Expr.X, Expr.Y }.Take(arity)];
        Code[] lanes = [.. operands.Select(operand => new Code(operand.Name + "[lane]"))];
        var value = scalar.Spell(Expr.Apply(op, operands), lanes);
        string type = vector.NumberType;
        string arguments = string.Join(", ", operands.Select(operand => $"{type} {operand.Name}"));
        writer.Summary($"Vectors have no {op}, so each lane takes its turn.");
        WriteOption("AggressiveOptimization");
        using var body = writer.Block($"private static {type} {op}ByLane({arguments})");
        writer.Line($"{types["Span"]}<double> lanes = stackalloc double[{type}.Count];");
        writer.Line($"for (int lane = 0; lane < lanes.Length; lane++) lanes[lane] = {value};");
        writer.Line($"return new {type}(lanes);");
    }

    private void WriteHeading(Routine routine)
    {
        writer.Summary(routine.Summary);
        var lines = new Notation(types).Explain(routine.Formulas, parameters.Fields);
        if (lines.Count is > 0 and <= MaxCommentLines)
        {
            writer.Line("/// <remarks><code>");
            writer.Lines(lines.Select(line => $"/// {line.Name} = {Literals.Xml(line.Formula)}"));
            writer.Line("/// </code></remarks>");
        }

        if (routine.Results.Varies && routine.Kind != RoutineKind.DataBounds)
        {
            WriteOption(routine.Kind == RoutineKind.InlineFunction ? "AggressiveInlining" : "AggressiveOptimization");
        }
    }

    private void WriteOption(string option) =>
        writer.Line($"[{types["MethodImpl"]}({types["MethodImplOptions"]}.{option})]");
}
