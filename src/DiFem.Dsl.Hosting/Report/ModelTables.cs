using DiFem.Hosting.Solutions;
using DiFem.Runtime;

namespace DiFem.Hosting.Report;

/// <summary>The materials and the conditions as the class states them, to check the input by.</summary>
internal sealed class ModelTables(Model model, ISolved solution)
{
    /// <summary>The most materials that a table lists. A map may have thousands.</summary>
    public const int MostRows = 40;

    private readonly ProblemStatement problem = model.Statement;
    private readonly Constants constants = model.Constants;

    /// <summary>The walls and holes that a condition holds on. One with no names has the walls that are left.</summary>
    public string[] BoundariesOf(BoundaryCondition condition) => condition.Names.Count > 0
        ? [.. condition.Names]
        : [.. Unnamed(condition.Side).Where(name => !IsHole(name) && !IsAxis(name))];

    public string Materials()
    {
        IReadOnlyList<Region> regions = solution.Regions;
        double whole = regions.Sum(region => region.Measure);
        string title = regions.Count > MostRows ? $"Materials: the first {MostRows} of {regions.Count}" : "Materials";
        string[] headings = ["name", "member", "coefficient β", "source f", "share"];
        return Html.Table(title, headings, regions.Take(MostRows).Select(Line));

        Cell[] Line(Region region) =>
        [
            region.Name,
            OwnMember(problem.Materials[region.Index].Coefficient),
            region.IsHole ? "none: a hole" : Coefficient(region.Index),
            problem.Materials[region.Index].Source is { } source ? Value(source, constants.Source(region.Index)) : "",
            Cell.Number($"{100 * region.Measure / whole:g4}%"),
        ];
    }

    public string Conditions()
    {
        List<Cell[]> rows = [.. problem.Conditions.Select(Line)];
        Side?[] sides = problem.Conditions.Any(each => each.Side is not null) ? [Side.Minus, Side.Plus] : [null];
        foreach (Side? side in sides)
        {
            IEnumerable<string> covered = problem.Conditions.Where(each => Holds(each, side)).SelectMany(BoundariesOf);
            IEnumerable<string> rest = solution.BoundaryFluxes.Keys.Except(covered);
            rows.AddRange(rest.GroupBy(Default).Select(same => (Cell[])[Where([.. same], side), "", same.Key]));
        }

        return Html.Table("Boundary conditions", ["boundary", "member", "condition"], rows);

        Cell[] Line(BoundaryCondition condition, int index) =>
            [Where(BoundariesOf(condition), condition.Side), condition.Data.Member, Equation(condition, index)];

        string Default(string name) => IsAxis(name) ? "the axis"
            : solution.Over(name).Summary.Min is double.NaN ? "no material reaches it"
            : problem.HasExact && !IsHole(name) ? "u = the exact solution"
            : "insulated";
    }

    /// <summary>Those between materials. In a periodic cell only a resistance counts.</summary>
    public string Contacts(bool isPeriodic)
    {
        Region[] solids = [.. solution.Regions.Where(region => !region.IsHole).Take(MostRows)];
        IEnumerable<Contact> contacts =
            from first in solids
            from second in solids
            where first.Index < second.Index && problem.InterfaceRoles.Count > 0
            let contact = problem.Between(first.Index, second.Index)
            where contact is { Resistance: not null } || (contact is not null && !isPeriodic)
            select contact!.Value;
        string[] headings = ["from", "to", "resistance", "jump in u", "jump in flux"];
        return Html.Table("Interface conditions", headings, contacts.Take(MostRows).Select(Line));

        Cell[] Line(Contact contact)
        {
            (double? value, double? flux, double? resistance) = constants.Of(contact);
            return
            [
                problem.Materials[contact.Minus].Name,
                problem.Materials[contact.Plus].Name,
                Value(contact.Resistance, resistance),
                isPeriodic ? "" : Value(contact.ValueJump, value),
                isPeriodic ? "" : Value(contact.FluxJump, flux),
            ];
        }
    }

    private static bool Holds(BoundaryCondition condition, Side? side) =>
        condition.Side is null || side is null || condition.Side == side;

    private static string Where(string[] names, Side? side) =>
        (names.Length > 0 ? string.Join(", ", names) : "the rest") + (side is null ? "" : $", on the {side} side");

    /// <summary>The number, or else where it comes from.</summary>
    private static string Value(Role? role, double? constant) => role switch
    {
        null => "",
        _ when constant is { } value => Numerals.Signed($"{value + 0.0:g7}"),
        _ when role.Is(RoleTraits.Derived) => "from the exact solution",
        _ => role.Is(RoleTraits.Uniform) ? role.Member : $"{role.Member}(…)",
    };

    private IEnumerable<string> Unnamed(Side? side) => solution.BoundaryFluxes.Keys
        .Except(problem.Conditions.Where(other => Holds(other, side)).SelectMany(other => other.Names));

    private bool IsHole(string name) => problem.Materials.Any(material => material.IsHole && material.Name == name);

    /// <summary>The axis of a body of revolution is a wall with no area.</summary>
    private bool IsAxis(string name) =>
        problem.IsAxisymmetric && !IsHole(name) && solution.Over(name).Summary is { Measure: 0, Min: not double.NaN };

    /// <summary>The member that gives a coefficient, unless it is the one that paints the material.</summary>
    private string OwnMember(Role? role) =>
        role is null || problem.Layers.Any(layer => layer.Role.Member == role.Member) ? "" : role.Member;

    private string Coefficient(int material)
    {
        Role? role = problem.Materials[material].Coefficient;
        if (constants.Scalar(material) is not null || constants.Tensor(material) is not { } tensor)
        {
            return Value(role, constants.Scalar(material));
        }

        string[] entries = problem.Dimension == 2 ? ["xx", "xy", "yy"] : ["xx", "xy", "xz", "yy", "yz", "zz"];
        return string.Join(", ", entries.Zip(tensor, (entry, value) => $"{entry} = {Value(role, value)}"));
    }

    private string Equation(BoundaryCondition condition, int index)
    {
        (double? constant, double? transfer) = constants.Condition(index);
        string data = Value(condition.Data, constant);
        return condition.Kind switch
        {
            ConditionKind.Dirichlet => $"u = {data}",
            ConditionKind.Neumann => $"β ∂u/∂n = {data}",
            ConditionKind.Robin => $"β ∂u/∂n = {Value(condition.Transfer, transfer)} × ({data} − u)",
            _ => $"a perfect conductor that gives off {data}",
        };
    }
}
