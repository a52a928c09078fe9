using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using Microsoft.CodeAnalysis;

namespace DiFem.Generator.Reading;

internal sealed partial class ProblemReader
{
    private static readonly Side[] Sides = [Side.Minus, Side.Plus];

    private bool HasRightShape()
    {
        hasCSharpError = marks.Exists(mark => mark.IsMalformed || Signatures.TypeOf(mark.Target) is { TypeKind: TypeKind.Error });
        if (hasCSharpError)
        {
            return false;
        }

        foreach (var mark in marks)
        {
            CheckAlone(mark);
            CheckNotDoubled(mark);
        }

        if (marks.TrueForAll(mark => mark.Side is null or Side.Minus or Side.Plus))
        {
            CheckPresent(Role.LevelSet, "level set");
            CheckPresent(Role.Coefficient, "coefficient");
            if (All(Role.Exact).Any())
            {
                CheckPresent(Role.Exact, "exact solution");
            }
        }

        CheckConditions(CheckDomain());
        return Findings.FirstError is null;
    }

    private void CheckAlone(Mark mark)
    {
        if (mark.Side is not (null or Side.Minus or Side.Plus))
        {
            Findings.Add(Rules.BadArgument, mark.Place, mark.Role, "has no such side; use Side.Minus or Side.Plus");
        }
        else if (!mark.IsOnClass && !Signatures.Fits(mark.Target, mark.Role))
        {
            Findings.Add(Rules.WrongSignature, mark.Target.Locations[0], mark.Target.Name, mark.Role, Signatures.Describe(mark.Role));
        }
        else if (mark is { IsOnClass: true, Role: >= Role.Dirichlet } && !All(Role.Exact).Any())
        {
            Findings.Add(Rules.NothingToDeriveFrom, mark.Place, mark.Role);
        }
    }

    private void CheckNotDoubled(Mark mark)
    {
        static Role Slot(Mark mark) => mark.Role == Role.PolygonDomain ? Role.Domain : mark.Role;
        var earlier = marks.TakeWhile(other => other != mark).FirstOrDefault(other => Slot(other) == Slot(mark) && ShareASide(other, mark));
        if (earlier is not null && !Conditions.Contains(mark))
        {
            string side = (mark.Side ?? earlier.Side) is { } limited ? $" on Side.{limited}" : "";
            Findings.Add(Rules.DoubledRole, mark.Place, $"[{Slot(mark)}]{side}", earlier.Target.Name);
        }
    }

    private static bool ShareASide(Mark a, Mark b) => Sides.Any(side => a.HoldsOn(side) && b.HoldsOn(side));

    private void CheckPresent(Role role, string noun)
    {
        // A role that is doubled on one side and absent on the other is one slip, and has been reported.
        var absent = Sides.Where(side => Find(role, side) is null).ToList();
        if (absent.Count > 0 && All(role).Count() < 2)
        {
            var (what, attribute) = absent is [var side] ? ($"{noun} on Side.{side}", $"{role}(Side.{side})") : (noun, role.ToString());
            Findings.Add(Rules.MissingRole, type.Locations[0], DiagnosticSeverity.Error, attribute, [type.Name, what, attribute]);
        }
    }
}
