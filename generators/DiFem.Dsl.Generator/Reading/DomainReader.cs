using System.Globalization;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Reading.Formulas;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Reading;

/// <summary>Reads and checks <c>[Domain]</c> and <c>[PolygonDomain]</c>.</summary>
internal static class DomainReader
{
    /// <summary>Only a box makes a problem 3D. With no domain it is solved on meshes, which are plane.</summary>
    public static int DimensionOf(Mark? mark)
    {
        bool isBox = mark?.Role == Role.Domain
            && (mark.Arguments.Count() == Domain.BoxWalls.Count || Signatures.TypeOf(mark.Target).IsDiFem("Box3D"));
        return isBox ? 3 : 2;
    }

    /// <summary>Returns the names of the domain's walls, or null if they are not known.</summary>
    public static IReadOnlyList<string>? Check(Declaration declaration, Findings findings)
    {
        if (declaration.Domain is not { } mark)
        {
            return null;
        }

        if (declaration.Space is { IsAxisymmetric: true, Dimension: 3 })
        {
            var revolved = declaration.Marks.First(other => other.Role == Role.Axisymmetric);
            const string Fault = "needs a plane section; give the domain no z, or remove it";
            findings.Add(Rules.BadArgument, revolved.Place, revolved.Role, Fault);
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

        return (mark.Role, declaration.Space.Dimension) switch
        {
            (Role.Domain, 2) => Domain.RectangleSides,
            (Role.Domain, _) => Domain.BoxWalls,
            _ => [.. Enumerable.Range(0, Polygons.Corners(numbers).Count).Select(Domain.PolygonSide)],
        };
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

    private static string? BoxFault(double[] bounds)
    {
        var axes = new Space(bounds.Length / 2).Axes;
        for (int axis = 0; axis < axes.Count; axis++)
        {
            double least = bounds[2 * axis];
            double most = bounds[2 * axis + 1];
            if (!(most > least) || double.IsInfinity(most - least))
            {
                string range = $"from {Findings.Figure(least, digits: 15)} to {Findings.Figure(most, digits: 15)}";
                string order = string.Join(", ", axes.Select(name => $"{name}Min, {name}Max"));
                return $"{axes[axis]} runs {range}; give finite bounds in the order {order}";
            }
        }

        return null;
    }
}
