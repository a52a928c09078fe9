using DiFem.Generator.Model;

namespace DiFem.Generator.Checks;

/// <summary>A problem with one level set, as the checks of its mathematics see it.</summary>
internal sealed class TwoSides(Problem problem, Contact contact)
{
    public Domain Domain => problem.Domain;

    public Formula LevelSet => problem.Layers[0].LevelSet;

    public Material Minus => contact.Minus;

    public Material Plus => contact.Plus;

    public Sequence<Condition> Conditions => problem.Conditions;

    public Formula? ValueJump => contact.ValueJump;

    public Formula? FluxJump => contact.FluxJump;

    public Formula? ContactResistance => contact.Resistance;

    public Material this[Side side] => problem.Materials[(int)side];

    public static TwoSides? Of(Problem problem) =>
        problem is { HasSides: true, Space.IsAxisymmetric: false }
        && problem.Between(0, 1) is { Minus.Name: nameof(Side.Minus) } contact
            ? new(problem, contact)
            : null;

    public Condition? ConditionOn(string wall, Side side) => problem.ConditionOn(wall, this[side]);
}
