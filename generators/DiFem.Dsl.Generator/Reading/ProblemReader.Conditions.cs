using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading;

internal sealed partial class ProblemReader
{
    private IEnumerable<Mark> Conditions => marks.Where(mark => mark.Role is Role.Dirichlet or Role.Neumann or Role.Robin);

    private static List<string> Names(Mark mark) => [.. mark.List.Select(name => name.Value as string ?? "").Distinct()];

    private void CheckConditions(IReadOnlyList<string>? known)
    {
        foreach (var mark in Conditions)
        {
            var names = Names(mark);
            if (names.Find(name => name.Length == 0 || known?.Contains(name) == false) is { } unknown)
            {
                string advice = known is null
                    ? "use one of the mesh's names"
                    : "its sides are " + string.Join(", ", known.Select(name => $"\"{name}\""));
                Findings.Add(Rules.UnknownBoundary, mark.Place, $"\"{unknown}\"", advice);
            }

            foreach (var earlier in Conditions.TakeWhile(other => other != mark).Where(other => ShareASide(other, mark)))
            {
                var others = Names(earlier);
                var shared = names.Count == 0 ? others : others.Count == 0 ? names : names.Intersect(others);
                if (names.Count + others.Count == 0 || shared.Any())
                {
                    Findings.Add(Rules.OverlappingConditions, mark.Place, shared.Any() ? $"\"{shared.First()}\"" : "The boundary",
                        earlier.Target.Name);
                }
            }

            if (mark.Role == Role.Robin && TransferFault(mark) is { } fault)
            {
                Findings.Add(Rules.BadArgument, mark.Place, mark.Role, fault);
            }
        }
    }

    private string? TransferFault(Mark robin) => (robin.Named("Transfer"), robin.Named("TransferMember")) switch
    {
        (null, null) => "needs its h; set Transfer, or TransferMember for one chosen at run time",
        (not null, not null) => "has two values for h; set Transfer or TransferMember, not both",
        (double h, _) when !(h >= 0) || double.IsInfinity(h) => $"has Transfer = {Findings.Figure(h)}; make it finite and not negative",
        (_, string name) when TransferMember(name) is null =>
            $"finds no h in '{name}'; name a member of this class that is {Signatures.Describe(Role.Robin)}",
        _ => null,
    };

    private ISymbol? TransferMember(string name)
    {
        for (var owner = type; owner is not null; owner = owner.BaseType)
        {
            if (owner.GetMembers(name) is [_, ..] members)
            {
                return members.FirstOrDefault(
                    member => Signatures.Fits(member, Role.Robin) && Sources.Compilation.IsSymbolAccessibleWithin(member, type));
            }
        }

        return null;
    }

    private Condition ConditionOf(Mark mark, Problem problem)
    {
        var transfer = mark.Named("Transfer") is double h ? new(mark.Target.Name, h)
            : mark.Named("TransferMember") is string name ? FormulaOf(TransferMember(name)!)
            : null;
        var kind = (ConditionKind)(mark.Role - Role.Dirichlet);
        return new(kind, [.. Names(mark)], mark.Side, Data(problem[mark.Side ?? Side.Minus]), Data(problem[mark.Side ?? Side.Plus]),
            transfer);

        Formula Data(Material material) => mark.IsOnClass
            ? new(material.Exact!.Member, mark.Role == Role.Dirichlet ? material.Exact.Value : material.NormalFlux(), true)
            : FormulaOf(mark.Target);
    }
}
