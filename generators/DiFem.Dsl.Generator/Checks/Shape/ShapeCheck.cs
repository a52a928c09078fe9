using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Reading;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Checks.Shape;

/// <summary>Finds the faults in a class's attributes that leave no problem to read.</summary>
internal sealed class ShapeCheck(Declaration declaration, Findings findings)
{
    public void Run()
    {
        int before = findings.All.Count;
        var names = new MaterialNameCheck(declaration, findings);
        foreach (var mark in declaration.Marks)
        {
            CheckArguments(mark);
            names.Check(mark);
            CheckNotDoubled(mark);
        }

        // A role that is misspelt or doubled in one material is absent from another: one slip, already reported.
        if (findings.All.Count == before)
        {
            CheckComplete();
        }

        CheckOrder();
        var walls = DomainReader.Check(declaration, findings);
        new ConditionCheck(declaration, walls, findings).Run();
    }

    /// <summary>What both marks give, if they give the same thing.</summary>
    private string? Clash(Mark earlier, Mark mark)
    {
        if (earlier.IsDomain && mark.IsDomain)
        {
            return "[Domain]";
        }

        if (earlier.IsLayer && mark.IsLayer)
        {
            bool areLevelSets = earlier.Role == Role.LevelSet && mark.Role == Role.LevelSet;
            return areLevelSets ? "[LevelSet]" : SameName(earlier, mark);
        }

        if (earlier.Role == mark.Role && (mark.IsContact || mark.IsInterior))
        {
            bool nameTheSame = new HashSet<string>(earlier.MaterialNames).SetEquals(mark.MaterialNames);
            if (nameTheSame && (mark.IsContact || mark.MaterialNames.Count == 0))
            {
                return $"[{mark.Role}]";
            }
        }

        var role = mark.OwnCoefficient is null ? mark.Role : Role.Coefficient;
        var names = mark.OwnCoefficient is null ? mark.MaterialNames : [mark.Target.Name];
        string? shared = mark.IsContact ? null : names.Find(name => Declaration.Gives(earlier, role, name));
        return shared is null ? null : $"[{role}] {Within(shared)}";

        static string? SameName(Mark earlier, Mark mark) =>
            earlier.Target.Name == mark.Target.Name ? $"The name \"{mark.Target.Name}\"" : null;
    }

    private string Within(string material) => declaration.HasSides ? $"on Side.{material}" : $"in \"{material}\"";

    private void CheckArguments(Mark mark)
    {
        if (mark.Side is not (null or Side.Minus or Side.Plus))
        {
            findings.Add(Rules.BadArgument, mark.Place, mark.Role, "has no such side; use Side.Minus or Side.Plus");
        }
        else if (!mark.IsOnClass && !Signatures.Fits(mark.Target, mark.Role, declaration.Space))
        {
            string forms = Signatures.Describe(mark.Role, declaration.Space);
            findings.Add(Rules.WrongSignature, mark.Target.Locations[0], mark.Target.Name, mark.Role, forms);
        }
        else if (mark.IsOnClass && (mark.IsCondition || mark.IsContact) && !declaration.Has(Role.Exact))
        {
            findings.Add(Rules.NothingToDeriveFrom, mark.Place, mark.Role);
        }
        else if (mark.OwnCoefficient is { } beta && (!(beta > 0) || double.IsInfinity(beta)))
        {
            string fault = $"has β = {Findings.Figure(beta)}; make it positive and finite, or use [Hole]";
            findings.Add(Rules.BadArgument, mark.Place, mark.Role, fault);
        }
    }

    private void CheckNotDoubled(Mark mark)
    {
        foreach (var earlier in declaration.Marks.TakeWhile(other => !ReferenceEquals(other, mark)))
        {
            if (Clash(earlier, mark) is { } doubled)
            {
                findings.Add(Rules.DoubledRole, mark.Place, doubled, earlier.Target.Name);
                return;
            }
        }
    }

    private void CheckComplete()
    {
        if (declaration.HasSides && !declaration.Has(Role.LevelSet))
        {
            ReportMissing("level set", nameof(Role.LevelSet));
        }

        // Other materials may cover the whole background, and then it needs nothing.
        bool mayBeCovered = declaration.Has(Role.Material) || declaration.Has(Role.Materials);
        bool isUnused = mayBeCovered && declaration.Find(Role.Coefficient, Material.Background) is null;
        List<string> materials = [.. declaration.Materials.Where(name => !isUnused || name != Material.Background)];
        CheckPresent(Role.Coefficient, "coefficient", materials);
        if (declaration.Has(Role.Exact))
        {
            CheckPresent(Role.Exact, "exact solution", materials);
        }
    }

    private void CheckPresent(Role role, string noun, List<string> materials)
    {
        var lacking = materials.FindAll(name => declaration.Find(role, name) is null);
        if (lacking.Count == declaration.Materials.Count)
        {
            ReportMissing(noun, role.ToString());
            return;
        }

        foreach (string name in lacking)
        {
            string argument = declaration.HasSides ? $"Side.{name}" : $"\"{name}\"";
            ReportMissing($"{noun} {Within(name)}", $"{role}({argument})");
        }
    }

    private void ReportMissing(string what, string attribute)
    {
        var type = declaration.Type;
        findings.Add(
            Rules.MissingRole, type.Locations[0], DiagnosticSeverity.Error, attribute, [type.Name, what, attribute]);
    }

    /// <summary>C# does not say which file of a partial class comes first.</summary>
    private void CheckOrder()
    {
        var layers = declaration.Layers.FindAll(layer => layer.Role != Role.LevelSet);
        if (layers.Find(layer => layer.Place.SourceTree != layers[0].Place.SourceTree) is { } apart)
        {
            findings.Add(Rules.OpenOrder, apart.Place, layers[0].Target.Name, apart.Target.Name);
        }
    }
}
