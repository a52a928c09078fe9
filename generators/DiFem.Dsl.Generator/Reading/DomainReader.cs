using System.Globalization;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Reading;

/// <summary>Reads and checks <c>[Domain]</c> and <c>[PolygonDomain]</c>.</summary>
internal static class DomainReader
{
    /// <summary>Returns the names of the domain's walls, or null if they are not known.</summary>
    public static IReadOnlyList<string>? Check(Mark? mark, Findings findings)
    {
        if (mark is null)
        {
            return null;
        }

        double[] numbers = Numbers(mark);
        string? fault = (mark.Role, mark.IsOnClass, numbers) switch
        {
            (Role.PolygonDomain, _, _) => Polygons.Fault(numbers),
            (_, true, []) => "on the class, write [Domain(xMin, xMax, yMin, yMax)]",
            (_, true, _) => BoxFault(numbers),
            (_, false, [_, ..]) => "on a Box member, write [Domain] with no arguments",
            _ => null,
        };
        if (fault is not null)
        {
            findings.Add(mark.Role == Role.Domain ? Rules.BadDomain : Rules.BadPolygon, mark.Place, fault);
            return null;
        }

        return mark.Role == Role.Domain
            ? Domain.RectangleSides
            : [.. Enumerable.Range(0, Polygons.Corners(numbers).Count).Select(Domain.PolygonSide)];
    }

    public static Domain Read(Mark? mark, FormulaReader formulas, Findings findings)
    {
        switch (mark)
        {
            case null:
                return new();
            case { Role: Role.PolygonDomain }:
                return new(Polygon: [.. Polygons.Corners(Numbers(mark))]);
            case { IsOnClass: true }:
                return new(Expr.Tuple(Numbers(mark).Select(number => (Expr)number)));
        }

        var box = formulas.Read(mark.Target).Value;
        bool isFixed = box.Operands.All(bound => bound.IsConstant);
        if (isFixed && BoxFault([.. box.Operands.Select(bound => bound.Value)]) is { } fault)
        {
            findings.Add(Rules.BadDomain, mark.Target.Locations[0], fault);
        }

        return new(box, mark.Target.Name);
    }

    private static double[] Numbers(Mark mark) =>
        [.. mark.Arguments.Select(argument => Convert.ToDouble(argument.Value, CultureInfo.InvariantCulture))];

    private static string? BoxFault(double[] bounds) =>
        RangeFault("x", bounds[0], bounds[1]) ?? RangeFault("y", bounds[2], bounds[3]);

    private static string? RangeFault(string axis, double least, double most)
    {
        if (most > least && !double.IsInfinity(most - least))
        {
            return null;
        }

        string range = $"from {Findings.Figure(least, digits: 15)} to {Findings.Figure(most, digits: 15)}";
        return $"{axis} runs {range}; give finite bounds in the order xMin, xMax, yMin, yMax";
    }
}
