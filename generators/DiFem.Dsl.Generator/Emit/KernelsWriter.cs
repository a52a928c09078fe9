using DiFem.Generator.Lowering;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>Writes the nested class that holds a problem's parameters and kernels.</summary>
internal sealed class KernelsWriter
{
    private readonly CodeWriter writer;
    private readonly Host host;
    private readonly Problem problem;
    private readonly KernelSet kernels;
    private readonly Parameters parameters;
    private readonly TypeNames types;

    public KernelsWriter(CodeWriter writer, Host host, Problem problem)
    {
        this.writer = writer;
        this.host = host;
        this.problem = problem;
        kernels = new(problem);
        parameters = new(problem, kernels);
        types = new(host);
    }

    public void Write()
    {
        writer.Summary($"The formulas of {host.Name} and the integrals made from them, with its parameters read.");
        using var body = writer.Block($"private sealed class {host.KernelsName}");
        WriteFields();
        WriteConstructor();
        new BuilderWriter(writer, host, problem, kernels, parameters).Write();
        new RoutineWriter(writer, types, parameters, problem.Space).Write(kernels.Routines);
    }

    private void WriteFields()
    {
        var notation = new Notation(types);
        foreach (var field in parameters.Fields)
        {
            bool isComputed = field.Key.Op != Op.Written && field.Key.Sort != Sort.Object;
            var meaning = isComputed ? notation.Explain([new(field.Value, field.Key)], parameters.Fields) : [];
            string comment = meaning is [var only] ? " // " + only.Formula : "";
            writer.Line($"private readonly {TypeOf(field.Key)} {field.Value};{comment}");
        }
    }

    private string TypeOf(Expr parameter)
    {
        var layer = problem.Layers.FirstOrDefault(layer => layer.LevelSet.Value.Equals(parameter));
        return (parameter.Sort, layer?.Kind) switch
        {
            (Sort.Number, _) => "double",
            (Sort.Truth, _) => "bool",
            (_, null) => host.FullName,
            (_, LayerKind.Map) => types[problem.Space.Named("MaterialMap")] + "?",
            _ => types[problem.Space.FieldType] + "?",
        };
    }

    private void WriteConstructor()
    {
        writer.Summary("Reads each parameter once, and computes all that depends on the parameters alone.");
        using var body = writer.Block($"public {host.KernelsName}({host.FullName} problem)");
        var given = new Dictionary<Expr, string> { [Problem.Instance] = "problem" };
        var block = new Block(new(types), parameters.NewScope(), given) { Targets = parameters.Fields };
        block.Print([.. problem.Checks, .. parameters.Fields.Keys]);
        writer.Lines(block.Lines);
        if (parameters.Fields.ContainsKey(Problem.Instance))
        {
            writer.Line("this.problem = problem;");
        }
    }
}
