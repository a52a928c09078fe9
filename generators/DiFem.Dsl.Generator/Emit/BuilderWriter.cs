using DiFem.Generator.Lowering;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>Writes the method that hands the runtime the parts of a problem, each with its kernels.</summary>
internal sealed class BuilderWriter(
    CodeWriter writer, Host host, Problem problem, KernelSet kernels, Parameters parameters)
{
    public const string Method = "Describe";

    private readonly TypeNames types = new(host);
    private readonly Dialect scalar = new(new(host));

    public void Write()
    {
        writer.Summary("Tells the runtime what the problem is made of.");
        using var body = writer.Block($"public {types["ProblemBuilder"]} {Method}()");
        using (writer.Block($"{types["ProblemBuilder"]} builder = new({Literals.Text(host.Name)})", "};"))
        {
            WriteDomain(problem.Domain);
            Property("IsAxisymmetric", problem.Space.IsAxisymmetric ? "true" : null);
            Property("HasSides", problem.HasSides ? "true" : null);
            Property("Optimized", host.Optimized ? "true" : null);
        }

        foreach (var (values, gradient, bounds) in kernels.LevelSets)
        {
            Call("LevelSet", values.Name, gradient?.Name, bounds?.Name);
        }

        for (int index = 0; index < problem.Materials.Count; index++)
        {
            WriteMaterial(problem.Materials[index], kernels.Materials[index]);
        }

        foreach (var hole in problem.Layers.Where(layer => layer.Kind == LayerKind.Hole))
        {
            Call("Hole", Literals.Text(hole.Name));
        }

        problem.Layers.ToList().ForEach(WriteLayer);
        problem.Conditions.ToList().ForEach(WriteCondition);
        foreach (var rule in problem.ContactRules)
        {
            Call(rule.Kind.ToString(), Literals.Text(rule.Minus), Literals.Text(rule.Plus), Data(rule.Data));
        }

        writer.Line("return builder;");
    }

    private void Call(string method, params string?[] arguments) =>
        writer.Line($"builder.{method}({string.Join(", ", arguments.Select(argument => argument ?? "null"))});");

    private void Property(string name, string? value)
    {
        if (value is not null)
        {
            writer.Line($"{name} = {value},");
        }
    }

    private void WriteDomain(Domain domain)
    {
        if (domain.Box is not null)
        {
            var bounds = domain.Box.Operands.Select(bound => parameters.Spell(bound, scalar));
            Property(problem.Space.Named("Box"), $"new({string.Join(", ", bounds)})");
            Property("BoxMember", domain.Member is null ? null : NameOf(domain.Member));
        }
        else if (domain.Polygon is not null)
        {
            var corners = domain.Polygon.Select(at => $"({scalar.Constant(at.X)}, {scalar.Constant(at.Y)})");
            Property("Polygon", $"new[] {{ {string.Join(", ", corners)} }}");
        }
    }

    private void WriteMaterial(Material material, MaterialKernels code)
    {
        string call = material switch
        {
            { Name: null } => "OtherMapMaterials(",
            { NamedBy: { } member } => $"MapMaterial({Literals.Text(material.Name)}, {NameOf(member)}, ",
            _ => $"Material({Literals.Text(material.Name)}, ",
        };
        using var initializer = writer.Block($"builder.{call}new()", "});");
        Property("Coefficient", Compiled(code.Coefficient));
        Property("Source", Compiled(code.Source));
        Property("Exact", Compiled(code.Exact));
        foreach (var (job, routine) in code.Elements)
        {
            Property(job, routine.Name);
        }
    }

    private void WriteLayer(Layer layer)
    {
        var (member, value, _) = layer.LevelSet;
        if (layer.Kind == LayerKind.Map)
        {
            Call("PaintMap", NameOf(member), parameters.Fields[value]);
        }
        else if (layer.IsData)
        {
            Call("Paint", Literals.Text(layer.Name), NameOf(member), parameters.Fields[value]);
        }
        else
        {
            string role = $"new({NameOf(member)}, {Traits(layer.LevelSet)})";
            writer.Line($"builder.Paint({Literals.Text(layer.Name)}, {role}, levelSet: {kernels.IndexOf(value)},");
            new OutlineWriter(writer, types, kernels, parameters).Write(kernels.OutlineOf(layer), ");");
        }
    }

    private void WriteCondition(Condition condition)
    {
        string names = $"new string[] {{ {string.Join(", ", condition.Names.Select(Literals.Text))} }}";
        string? side = condition.Side is null ? null : $"{types["Side"]}.{condition.Side}";
        string kind = $"{types["ConditionKind"]}.{condition.Kind}";
        Call("Condition", kind, names, side, Data(condition.Data), Data(condition.Transfer));
    }

    private string? Data(Formula? formula) => formula is null ? null : Compiled(kernels.DataOf(formula));

    private string? Compiled(RoleKernels? role)
    {
        if (role is not var (formula, values, bounds))
        {
            return null;
        }

        string traits = Traits(formula, isLeftToRuntime: values is null);
        var routines = bounds.Select(routine => routine.Name).Prepend(values?.Name ?? "null");
        return $"new({NameOf(formula.Member)}, {traits}, {string.Join(", ", routines)})";
    }

    private string Traits(Formula formula, bool isLeftToRuntime = false)
    {
        (bool Holds, string Name)[] traits =
        [
            (!formula.Value.Varies && !isLeftToRuntime, "Uniform"),
            (formula.Value.Op == Op.Tuple, "Tensor"),
            (formula.Value.IsOpaque, "Opaque"),
            (formula.IsDerived, "Derived"),
        ];
        var held = traits.Where(trait => trait.Holds).Select(trait => trait.Name).DefaultIfEmpty("None");
        return string.Join(" | ", held.Select(trait => $"{types["RoleTraits"]}.{trait}"));
    }

    /// <summary>By nameof, so that a member which only the generator reads counts as used.</summary>
    private string NameOf(string member) =>
        host.RoleMembers.FirstOrDefault(identifier => identifier.TrimStart('@') == member) is { } name
            ? $"nameof({name})"
            : Literals.Text(member);
}
