using DiFem.Generator.Diagnostics;
using DiFem.Generator.Reading;

namespace DiFem.Generator.Checks.Shape;

/// <summary>Checks the conditions on walls and holes.</summary>
/// <param name="declaration">The class.</param>
/// <param name="walls">The names of the domain's walls, or null if only a mesh will tell.</param>
/// <param name="findings">Where faults go.</param>
internal sealed class ConditionCheck(Declaration declaration, IReadOnlyList<string>? walls, Findings findings)
{
    private readonly bool hasMap = declaration.Has(Role.Materials);

    public void Run()
    {
        var conditions = declaration.Marks.FindAll(mark => mark.IsCondition);
        foreach (var mark in conditions)
        {
            if (mark.Names.Find(name => IsUnknown(mark, name)) is { } unknown)
            {
                object[] arguments = [$"\"{unknown}\"", Advice(mark, unknown)];
                findings.AddUnknownName(Rules.UnknownBoundary, mark.Place, unknown, Candidates(mark), arguments);
            }

            foreach (var earlier in conditions.TakeWhile(other => !ReferenceEquals(other, mark)))
            {
                if (Overlap(earlier, mark) is { } shared)
                {
                    findings.Add(Rules.OverlappingConditions, mark.Place, shared, earlier.Target.Name);
                }
            }

            if (ArgumentFault(mark) is { } fault)
            {
                findings.Add(Rules.BadArgument, mark.Place, mark.Role, fault);
            }
        }

        foreach (var hole in declaration.Layers.Where(layer => layer.Role == Role.Hole && IsWall(layer.Target.Name)))
        {
            findings.Add(Rules.BadArgument, hole.Place, hole.Role, "has the name of a wall; rename the member");
        }
    }

    /// <summary>What both conditions hold on. One with no name gives way to those that have names.</summary>
    private static string? Overlap(Mark a, Mark b)
    {
        if (a.Side is not null && b.Side is not null && a.Side != b.Side)
        {
            return null;
        }

        if (a.Names.Intersect(b.Names).FirstOrDefault() is { } shared)
        {
            return $"\"{shared}\"";
        }

        bool areAlike = (a.Role == Role.Floating) == (b.Role == Role.Floating);
        return areAlike && a.Names.Count + b.Names.Count == 0 ? "The boundary" : null;
    }

    private bool IsWall(string name) => walls?.Contains(name) == true;

    private IEnumerable<string> Candidates(Mark mark) =>
        mark.Role == Role.Floating ? declaration.Holes : declaration.Holes.Concat(walls ?? []);

    private bool IsUnknown(Mark mark, string name)
    {
        bool isMaterial = declaration.Materials.Contains(name);
        bool isHole = declaration.Holes.Contains(name) || (hasMap && !isMaterial && !IsWall(name));
        bool mayBeWall = mark.Role != Role.Floating && (walls is null || IsWall(name));
        return name.Length == 0 || !(isHole || mayBeWall);
    }

    private string Advice(Mark mark, string name)
    {
        if (!declaration.HasSides && declaration.Materials.Contains(name))
        {
            return "it is a material, and only a [Hole] can take a condition";
        }

        string advice = (mark.Role, walls) switch
        {
            (Role.Floating, _) => "only a [Hole] can float",
            (_, null) => "use one of the mesh's names",
            _ => $"its sides are {MaterialNameCheck.Listed(walls)}",
        };
        var holes = declaration.Holes;
        return holes.Count == 0 ? advice : $"{advice}, and its holes are {MaterialNameCheck.Listed(holes)}";
    }

    private string? ArgumentFault(Mark mark) => mark switch
    {
        { Role: Role.Robin } => TransferFault(mark),
        { Role: Role.Floating, Names: [] } when !hasMap && declaration.Holes.Count == 0 =>
            "has no hole to hold on; add a [Hole]",
        _ => null,
    };

    private string? TransferFault(Mark robin) => (robin.Named("Transfer"), robin.Named("TransferMember")) switch
    {
        (null, null) => "needs its h; set Transfer, or TransferMember for one chosen at run time",
        (not null, not null) => "has two values for h; set Transfer or TransferMember, not both",
        (double h, _) when !(h >= 0) || double.IsInfinity(h) =>
            $"has Transfer = {Findings.Figure(h)}; make it finite and not negative",
        (_, string name) when declaration.TransferMember(name) is null =>
            $"finds no h in '{name}'; name a member of this class that is "
            + Signatures.Describe(Role.Robin, declaration.Space),
        _ => null,
    };
}
