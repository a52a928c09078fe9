using System.Globalization;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Reading;

internal sealed partial class ProblemReader
{
    private Mark? DomainMark => Find(Role.Domain) ?? Find(Role.PolygonDomain);

    private static double[] Numbers(Mark mark) => [.. (mark.Role == Role.Domain ? mark.Attribute.ConstructorArguments : mark.List)
        .Select(argument => Convert.ToDouble(argument.Value, CultureInfo.InvariantCulture))];

    /// <summary>Returns the names of the domain's sides, or null if they are not known.</summary>
    private IReadOnlyList<string>? CheckDomain()
    {
        if (DomainMark is not { } mark)
        {
            return null;
        }

        double[] numbers = Numbers(mark);
        string? fault = (mark.Role, mark.IsOnClass, numbers) switch
        {
            (Role.PolygonDomain, _, _) => Polygons.Fault(numbers),
            (_, true, [var left, var right, var bottom, var top]) => RangeFault("x", left, right) ?? RangeFault("y", bottom, top),
            (_, true, _) => "on the class, write [Domain(xMin, xMax, yMin, yMax)]",
            (_, false, [_, ..]) => "on a Box member, write [Domain] with no arguments",
            _ => null,
        };
        if (fault is not null)
        {
            Findings.Add(mark.Role == Role.Domain ? Rules.BadDomain : Rules.BadPolygon, mark.Place, fault);
            return null;
        }

        return mark.Role == Role.Domain
            ? Domain.RectangleSides
            : [.. Enumerable.Range(0, Polygons.Corners(numbers).Count).Select(Domain.PolygonSide)];
    }

    private static string? RangeFault(string axis, double least, double most) => most > least && !double.IsInfinity(most - least)
        ? null
        : $"{axis} runs from {Findings.Figure(least, 15)} to {Findings.Figure(most, 15)}; "
            + "give finite bounds in the order xMin, xMax, yMin, yMax";

    private Domain DomainOf()
    {
        if (DomainMark is not { IsOnClass: false, Target: var member })
        {
            return DomainMark is not { } mark ? new()
                : mark.Role == Role.Domain ? new(Expr.Tuple(Numbers(mark).Select(number => (Expr)number)))
                : new(Polygon: [.. Polygons.Corners(Numbers(mark))]);
        }

        var box = FormulaOf(member).Value;
        if (box.Operands.All(bound => bound.IsConstant)
            && (RangeFault("x", box[0].Value, box[1].Value) ?? RangeFault("y", box[2].Value, box[3].Value)) is { } fault)
        {
            Findings.Add(Rules.BadDomain, member.Locations[0], fault);
        }

        return new(box, member.Name);
    }
}
