using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Reading;

namespace DiFem.Generator.Checks.Shape;

/// <summary>Checks the materials that an attribute declares or names.</summary>
internal sealed class MaterialNameCheck(Declaration declaration, Findings findings)
{
    private readonly bool hasMap = declaration.Has(Role.Materials);

    public static string Listed(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"\"{name}\""));

    public void Check(Mark mark)
    {
        if (MixedForm(mark) is { } mixed)
        {
            findings.Add(Rules.SidesAndMaterials, mark.Place, mark.Role, mixed);
        }
        else if (mark.Side is null && mark.MaterialNames.Find(IsUnknown) is { } unknown)
        {
            var candidates = declaration.Holes.Contains(unknown) ? [] : declaration.Materials;
            object[] arguments = [declaration.Type.Name, Listed([unknown]), Advice(unknown)];
            findings.AddUnknownName(Rules.UnknownMaterial, mark.Place, unknown, candidates, arguments);
        }
        else if (ArgumentFault(mark) is { } fault)
        {
            findings.Add(Rules.BadArgument, mark.Place, mark.Role, fault);
        }
    }

    private string? MixedForm(Mark mark) => mark switch
    {
        { IsLayer: true, Role: not Role.LevelSet } when declaration.HasSides =>
            "cannot be used with a [LevelSet]; make the level set a [Material] too, and use names in place of sides",
        { Side: not null, IsInterior: true } when !declaration.HasSides =>
            $"has a Side, but the class has no [LevelSet]; name one of {Listed(declaration.Materials)}",
        { Side: not null } when !declaration.HasSides => "has a Side, but the class has no [LevelSet]; remove it",
        _ => null,
    };

    /// <summary>A map may have any name, so a solve checks those.</summary>
    private bool IsUnknown(string name)
    {
        bool isDeclared = declaration.Materials.Contains(name)
            || declaration.Layers.Exists(layer => layer.Role == Role.Material && layer.Target.Name == name);
        return name.Length == 0 || declaration.Holes.Contains(name) || !(hasMap || isDeclared);
    }

    private string Advice(string name) => declaration.Holes.Contains(name)
        ? "it is a hole, which takes only a boundary condition"
        : $"its materials are {Listed(declaration.Materials)}";

    private string? ArgumentFault(Mark mark) => mark switch
    {
        { Role: Role.Material or Role.Hole, Target.Name: Material.Background } =>
            "cannot have the name of the material that nothing covers; rename the member",
        { IsContact: true, Names: [var minus, var plus] } when minus == plus =>
            $"names \"{minus}\" twice; give the two materials that meet",
        { Role: Role.ValueJump, IsOnClass: false, Names: [] } when hasMap || declaration.Materials.Count > 2 =>
            "does not say which way u jumps; name the two materials, Minus first",
        _ => null,
    };
}
