using DiFem.Generator.Lowering;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>The fields of the kernels: whatever they use that does not vary, so that it is computed once.</summary>
internal sealed class Parameters
{
    /// <summary>The names that generated methods have for their own arguments and variables.</summary>
    private static readonly string[] Reserved =
    [
        "problem", "builder", "input", "output", "count", "row", "table", "functions", "point", "k", "moment",
        "box", "lane", "lanes", "var", "nameof",
    ];

    private readonly Dictionary<Expr, string> fields = [];
    private readonly Names names;

    public Parameters(Problem problem, KernelSet kernels)
    {
        var inputs = kernels.Routines.SelectMany(routine => routine.Inputs);
        names = new(Reserved.Concat(inputs.Select(input => input.Name)));
        var data = problem.Layers.Where(layer => layer.IsData).Select(layer => layer.LevelSet);
        foreach (var formula in data.Where(formula => !fields.ContainsKey(formula.Value)))
        {
            fields[formula.Value] = names.Take(formula.Member);
        }

        IEnumerable<Expr> used =
        [
            .. problem.Domain.Box?.Operands ?? [],
            .. kernels.Routines.SelectMany(routine => routine.Outputs).Select(output => output.Value),
            .. kernels.Choices,
        ];
        foreach (var node in Graph.Order(used, node => node.Varies).Where(node => !node.Varies && !node.IsConstant))
        {
            fields[node] = node.Equals(Problem.Instance) ? node.Name : names.Take(FieldName(node));
        }
    }

    public IReadOnlyDictionary<Expr, string> Fields => fields;

    /// <summary>The names that are free in a new method.</summary>
    public Names NewScope() => names.Copy();

    /// <summary>The code of a constant or a parameter.</summary>
    public string Spell(Expr value, Dialect dialect) =>
        value.IsConstant ? dialect.Constant(value).Text : fields[value];

    private static string FieldName(Expr node) => node switch
    {
        { Op: Op.Written } => node.Name,
        { Op: Op.Divide, Operands: [var one, { Op: Op.Written } divisor] } when one.Is(1) => divisor.Name + "Inverse",
        { Op: Op.Multiply, Operands: [{ Op: Op.Written } a, var b] } when a.Equals(b) => a.Name + "Squared",
        _ => "hoisted",
    };
}
