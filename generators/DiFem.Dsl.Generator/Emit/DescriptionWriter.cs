using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Emit;

/// <summary>Writes the body of <c>Bind</c>, which tells the runtime all about the problem but the values of its formulas.</summary>
internal sealed class DescriptionWriter(CodeWriter writer, Host host, Problem problem)
{
    private readonly TypeNames types = new(host);

    public void Write()
    {
        writer.Line($"var kernels = new {host.KernelsName}(this);");
        using var description = writer.Block($"return {types["BoundProblem"]}.Create(kernels, new {types["ProblemDescription"]}", "});");
        Property("Name", Literals.Text(host.Name));
        WriteDomain(problem.Domain);
        Property("LevelSet", Role(problem.LevelSet));
        if (problem.HasField)
        {
            string message = $"The level set {host.Name}.{problem.LevelSet.Member} is null. Give it a LevelSetField before solving.";
            Property("Field", $"kernels.Field ?? throw new {types["InvalidProblemException"]}({Literals.Text(message)})");
        }

        Property("Minus", Material(problem.Minus));
        Property("Plus", Material(problem.Plus));
        if (problem.Conditions.Count > 0)
        {
            using var list = writer.Block("Conditions = new global::DiFem.Runtime.BoundaryCondition[]", "},");
            writer.Lines(problem.Conditions.Select(Condition));
        }

        Property("ValueJump", Role(problem.ValueJump));
        Property("FluxJump", Role(problem.FluxJump));
        Property("ContactResistance", Role(problem.ContactResistance));
        Property("Optimized", host.Optimized ? "true" : "false");
    }

    private void Property(string name, string value) => writer.Lines(value == "null" ? [] : [$"{name} = {value},"]);

    private void WriteDomain(Domain domain)
    {
        if (domain.Member is not null)
        {
            Property("Box", "kernels.Box");
            Property("BoxMember", NameOf(domain.Member));
        }
        else if (domain.Box is not null)
        {
            Property("Box", $"new({string.Join(", ", domain.Box.Operands.Select(bound => Literals.Number(bound.Value)))})");
        }
        else if (domain.Polygon is not null)
        {
            var corners = domain.Polygon.Select(corner => $"({Literals.Number(corner.X)}, {Literals.Number(corner.Y)})");
            Property("Polygon", $"new[] {{ {string.Join(", ", corners)} }}");
        }
    }

    private string Material(Material material) => $"new({Role(material.Coefficient)}, {Role(material.Source)}, {Role(material.Exact)})";

    private string Condition(Condition condition)
    {
        string side = condition.Side is { } limited ? $"{types["Side"]}.{limited}" : "null";
        string names = $"new string[] {{ {string.Join(", ", condition.Names.Select(Literals.Text))} }}";
        string data = Role(condition.Plus, condition.Minus);
        return $"new({types["ConditionKind"]}.{condition.Kind}, {names}, {side}, {data}, {Role(condition.Transfer)}),";
    }

    /// <summary>Data that are derived on each side in turn have the traits of the two together.</summary>
    private string Role(Formula? formula, Formula? twin = null)
    {
        if (formula is null)
        {
            return "null";
        }

        Expr value = formula.Value, other = twin?.Value ?? value;
        (bool Holds, string Name)[] traits =
        [
            (!value.Varies && value.Equals(other) && value is not { Op: Op.Written, Sort: Sort.Object }, "Uniform"),
            (value.Op == Op.Tuple, "Tensor"),
            (value.IsOpaque || other.IsOpaque, "Opaque"),
            (formula.IsDerived, "Derived"),
        ];
        var held = traits.Where(trait => trait.Holds).Select(trait => trait.Name).DefaultIfEmpty("None");
        return $"new({NameOf(formula.Member)}, {string.Join(" | ", held.Select(trait => $"{types["RoleTraits"]}.{trait}"))})";
    }

    /// <summary>By nameof, so that a member which only the generator reads counts as used.</summary>
    private string NameOf(string member) =>
        host.RoleMembers.FirstOrDefault(identifier => identifier.TrimStart('@') == member) is { } name
            ? $"nameof({name})"
            : Literals.Text(member);
}
