using DiFem.Runtime;

namespace DiFem.Evaluation.Spatial;

/// <summary>The condition on each wall and hole of a box, for each material that reaches it.</summary>
internal sealed class SurfaceConditions
{
    private const int None = -1;

    private readonly SpatialFormulas formulas;

    // By surface. Only a class with two sides can limit a condition to one material, so others have one table.
    private readonly int[][] tables;

    /// <exception cref="InvalidProblemException">A name is unknown, or a surface has two conditions.</exception>
    public SurfaceConditions(SpatialFormulas formulas)
    {
        this.formulas = formulas;
        tables = new int[formulas.Problem.HasSides ? 2 : 1][];
        for (int side = 0; side < tables.Length; side++)
        {
            tables[side] = [.. Enumerable.Repeat(None, Surface.WallCount + formulas.MaterialCount)];
        }

        // A periodic cell has no walls, and only a perfect conductor keeps its meaning there.
        int[] inForce = [.. Enumerable.Range(0, Declared.Count).Where(IsInForce)];
        foreach (int condition in inForce)
        {
            foreach (string name in Declared[condition].Names)
            {
                Cover(condition, Named(condition, name));
            }
        }

        foreach (int condition in inForce.Where(condition => Declared[condition].Names.Count == 0))
        {
            foreach (Surface wall in Surface.Walls)
            {
                Cover(condition, wall);
            }
        }

        bool IsInForce(int condition) => !formulas.Unforced || Declared[condition].Kind == ConditionKind.Floating;
    }

    /// <summary>The walls and then the holes.</summary>
    public IEnumerable<Surface> Surfaces => Surface.Walls.Concat(formulas.Holes.Select(Surface.Hole));

    private IReadOnlyList<BoundaryCondition> Declared => formulas.Problem.Conditions;

    /// <summary>The declared condition, as an index into the problem's; null where the default holds.</summary>
    public int? Condition(Surface surface, int material) =>
        tables[tables.Length > 1 ? material : 0][surface.Code] is not None and int found ? found : null;

    public ConditionKind Kind(Surface surface, int material)
    {
        if (Condition(surface, material) is { } condition)
        {
            return Declared[condition].Kind;
        }

        bool takesExact = !surface.IsHole && !formulas.Unforced && formulas[material].Exact is not null;
        return takesExact ? ConditionKind.Dirichlet : ConditionKind.Neumann;
    }

    /// <summary>Whether no flux passes, for want of any condition.</summary>
    public bool IsInsulated(Surface surface, int material) =>
        Condition(surface, material) is null && Kind(surface, material) == ConditionKind.Neumann;

    /// <summary>Whether a hole is a perfect conductor, with one unknown value of u.</summary>
    public bool IsConductor(int hole) =>
        tables[0][Surface.Hole(hole).Code] is not None and int found && Declared[found].Kind == ConditionKind.Floating;

    /// <summary>The total flux that a conductor gives off.</summary>
    public double FluxOf(int conductor)
    {
        int solid = Enumerable.Range(0, formulas.MaterialCount).First(material => !formulas.IsHole(material));
        return At(Surface.Hole(conductor), solid, formulas.Domain.Middle, Point3.Along(0)).Data;
    }

    /// <summary>How well a material conducts near a point: not at all for a hole, unless it holds u.</summary>
    public double Stiffness(int material, Point3 point) => !formulas.IsHole(material)
        ? formulas.Coefficient(material, point).Mean
        : Kind(Surface.Hole(material), 0) is ConditionKind.Dirichlet or ConditionKind.Floating ? 1e300 : 0;

    /// <summary>g and h, checked. On a conductor, g is the total flux that it gives off.</summary>
    public (double Data, double Transfer) At(Surface surface, int material, Point3 point, Point3 normal)
    {
        if (Condition(surface, material) is { } condition)
        {
            return formulas.Unforced ? default : formulas.Boundary(condition, material, point, normal);
        }

        return IsInsulated(surface, material) ? default : (formulas.Exact(material, point).Value, 0);
    }

    private Surface Named(int condition, string name)
    {
        Surface[] found = [.. Surfaces.Where(surface => formulas.NameOf(surface) == name)];
        string subject = $"The condition '{Declared[condition].Data.Member}' of {formulas.Problem.Name} names";
        if (Declared[condition].Kind == ConditionKind.Floating && found is not [.., { IsHole: true }])
        {
            throw ProblemErrors.Problem($"{subject} \"{name}\", which is not a hole. Only a hole can float.");
        }

        if (found.Length == 0)
        {
            string known = ProblemErrors.KnownBoundaries(Surfaces.Select(formulas.NameOf));
            throw ProblemErrors.Problem($"{subject} the boundary \"{name}\", which the box does not have. {known}");
        }

        return found[^1];
    }

    /// <summary>A condition with no names gives way to those with names.</summary>
    private void Cover(int condition, Surface surface)
    {
        BoundaryCondition declared = Declared[condition];
        foreach (int[] table in declared.Side is { } side ? [tables[(int)side]] : tables)
        {
            int other = table[surface.Code];
            if (other == None || other == condition)
            {
                table[surface.Code] = condition;
            }
            else if (declared.Names.Count > 0 || Declared[other].Names.Count == 0)
            {
                throw ProblemErrors.Problem(
                    $"The conditions '{Declared[other].Data.Member}' and '{declared.Data.Member}' of",
                    $"{formulas.Problem.Name} both hold on \"{formulas.NameOf(surface)}\".",
                    $"Give each part of the boundary one.");
            }
        }
    }
}
