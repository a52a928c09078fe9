namespace DiFem.Generator.Tests.Formulas;

/// <summary>
/// Writes random C# methods that pass variables in every mode, often the same one twice, with side effects in their
/// arguments. They only add, subtract and compare, so a right translation gives the very same bits.
/// </summary>
internal sealed class RandomProgram(int seed)
{
    private const int Arity = 3;

    private static readonly string[] Modes = ["", "in ", "in ", "ref readonly ", "ref ", "out "];
    private static readonly string[] Locals = ["x", "y", "pair.A", "pair.B"];

    private readonly Random random = new(seed);
    private readonly List<Method> helpers = [];
    private int count;

    /// <summary>A static method that later code may call.</summary>
    public string Helper() => "static " + Declare(new([], []), helpers);

    /// <summary>The body of a method of x and y, with a local function that captures its variables.</summary>
    public string Body()
    {
        List<Method> callable = [.. helpers];
        var scope = new Scope(Locals, Locals);
        string function = Declare(scope, callable);
        string first = Call(callable[^1], scope, callable, depth: 1);
        string second = Call(Pick(callable), scope, callable, depth: 2);
        return $$"""
            {
                (double A, double B) pair = (x - y, y + 0.25);
                {{function}}
                double sum = x + {{first}} - {{second}};
                return sum + 3 * x + 5 * y + 7 * pair.A + 11 * pair.B;
            }
            """;
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private string Declare(Scope outer, List<Method> callable)
    {
        count++;
        var method = new Method($"F{count}", [.. Enumerable.Range(0, Arity).Select(_ => Pick(Modes))]);
        string[] Named(params string[] modes) =>
            [.. Enumerable.Range(0, Arity).Where(k => modes.Contains(method.Modes[k])).Select(k => $"p{k}")];

        var entry = new Scope(
            [.. outer.Readable, "own", .. Named("", "in ", "ref readonly ", "ref ")],
            [.. outer.Writable, "own", .. Named("", "ref ")]);
        var scope = new Scope([.. entry.Readable, .. Named("out ")], [.. entry.Writable, .. Named("out ")]);
        var outputs = Named("out ").Select(name => $"{name} = {Value(entry, callable, 1)};");
        string text = $$"""
            double {{method.Name}}({{string.Join(", ", method.Modes.Select((mode, k) => $"{mode}double p{k}"))}})
            {
                double own = {{count}};
                {{string.Concat(outputs)}}
                if ({{Pick(scope.Readable)}} < {{Value(scope, callable, 0)}}) { return {{Value(scope, callable, 1)}}; }
                {{Pick(scope.Writable)}} -= {{Value(scope, callable, 1)}};
                return p0 + 2 * p1 - 4 * p2;
            }
            """;
        callable.Add(method);
        return text;
    }

    private string Value(Scope scope, List<Method> callable, int depth)
    {
        string Inner() => Value(scope, callable, depth - 1);
        return (depth <= 0 ? random.Next(3) : random.Next(9)) switch
        {
            0 or 1 => Pick(scope.Readable),
            2 => Pick(scope.Writable) + "++",
            3 => $"({Pick(scope.Writable)} = {Inner()} + 0.5)",
            4 => $"({Pick(scope.Writable)} += {Inner()})",
            5 => $"({Inner()} < {Inner()} ? {Inner()} : {Inner()})",
            6 when callable.Count > 0 => Call(Pick(callable), scope, callable, depth - 1),
            _ => $"({Inner()} - {Inner()})",
        };
    }

    private string Call(Method method, Scope scope, List<Method> callable, int depth)
    {
        string Argument(string mode) => mode switch
        {
            "out " when random.Next(5) == 0 => "out _",
            "out " or "ref " => mode + Pick(scope.Writable),
            "ref readonly " => "in " + Pick(scope.Readable),
            "in " when random.Next(3) == 0 => "in " + Pick(scope.Readable),
            _ => Value(scope, callable, depth),
        };

        int[] order = [.. Enumerable.Range(0, Arity)];
        bool isNamed = random.Next(3) == 0;
        if (isNamed)
        {
            random.Shuffle(order);
        }

        var arguments = order.Select(k => (isNamed ? $"p{k}: " : "") + Argument(method.Modes[k]));
        return $"{method.Name}({string.Join(", ", arguments)})";
    }

    private sealed record Method(string Name, string[] Modes);

    private sealed record Scope(string[] Readable, string[] Writable);
}
