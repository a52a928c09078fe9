using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization.Boundaries;

/// <summary>A place where a condition holds: a boundary edge of the mesh, or the whole outline of a hole.</summary>
internal readonly record struct Site
{
    private readonly int code;

    private Site(int code) => this.code = code;

    public bool IsHole => code < 0;

    /// <summary>The index among the mesh's boundary edges, or the hole's among the materials.</summary>
    public int Index => IsHole ? ~code : code;

    public static Site Wall(int edge) => new(edge);

    public static Site Hole(int material) => new(~material);
}

/// <summary>The condition at each site, for each material that reaches it.</summary>
internal sealed class BoundaryMap
{
    private const int Default = -1, Insulated = -2;

    private readonly Triangulation mesh;
    private readonly Formulas formulas;

    // By wall edge. Only a class with two sides can limit a condition to one material, so others use the first table.
    private readonly int[][] onWalls;
    private readonly int[] onHoles;

    public BoundaryMap(Triangulation mesh, Formulas formulas, List<string> warnings)
    {
        this.mesh = mesh;
        this.formulas = formulas;
        onWalls = new int[formulas.Problem.HasSides ? 2 : 1][];
        for (int side = 0; side < onWalls.Length; side++)
        {
            onWalls[side] = [.. Enumerable.Repeat(Default, mesh.BoundaryEdges.Count)];
        }

        onHoles = [.. Enumerable.Repeat(Insulated, formulas.MaterialCount)];
        IEnumerable<int> inForce = Enumerable.Range(0, Declared.Count)
            .Where(condition => !mesh.IsPeriodic || Declared[condition].Kind == ConditionKind.Floating);
        foreach (int condition in inForce)
        {
            foreach (string name in Declared[condition].Names)
            {
                CoverNamed(condition, name);
            }
        }

        InsulateAxis(warnings);
        foreach (int condition in inForce.Where(condition => Declared[condition].Names.Count == 0))
        {
            CoverWalls(condition, Enumerable.Range(0, mesh.BoundaryEdges.Count));
        }
    }

    private IReadOnlyList<BoundaryCondition> Declared => formulas.Problem.Conditions;

    /// <summary>The declared condition at a site, as an index into the problem's; null for the default.</summary>
    public int? Condition(Site site, int material) => Index(site, material) is >= 0 and int found ? found : null;

    public ConditionKind Kind(Site site, int material) => Index(site, material) switch
    {
        >= 0 and int condition => Declared[condition].Kind,
        Default when formulas[material].Exact is not null => ConditionKind.Dirichlet,
        _ => ConditionKind.Neumann,
    };

    /// <summary>Whether no flux passes, for want of any condition.</summary>
    public bool IsInsulated(Site site, int material) =>
        Condition(site, material) is null && Kind(site, material) == ConditionKind.Neumann;

    /// <summary>Whether u on a hole's outline is tied to anything.</summary>
    public bool Holds(int hole) => onHoles[hole] >= 0 && Declared[onHoles[hole]].Kind != ConditionKind.Neumann;

    /// <summary>Whether a hole is a perfect conductor, with one unknown value of u.</summary>
    public bool IsConductor(int hole) => onHoles[hole] >= 0 && Declared[onHoles[hole]].Kind == ConditionKind.Floating;

    /// <summary>Whether the data come from the exact solution, or are zero for want of any.</summary>
    public bool IsDerived(Site site, int material) =>
        Condition(site, material) is not { } condition || Declared[condition].Data.Is(RoleTraits.Derived);

    /// <summary>g and h, checked.</summary>
    public (double Data, double Transfer) At(Site site, int material, Point point, Point normal)
    {
        if (Condition(site, material) is { } condition)
        {
            return formulas.Unforced ? default : formulas.Boundary(condition, material, point, normal);
        }

        return IsInsulated(site, material) ? default : (formulas.Exact(material, point).Value, 0);
    }

    /// <summary>A Dirichlet value as the formula gives it, even beyond its material, where it may be wild.</summary>
    public double Unchecked(Site site, int material, Point point, Point normal) =>
        Condition(site, material) is { } found
            ? formulas.RawBoundary(found, material, point, normal).Data
            : formulas.RawExact(material, point).Value;

    private int Index(Site site, int material) =>
        site.IsHole ? onHoles[site.Index] : onWalls[formulas.Problem.HasSides ? material : 0][site.Index];

    private void CoverNamed(int condition, string name)
    {
        string subject = $"The condition '{Declared[condition].Data.Member}' of {formulas.Problem.Name} names";
        if (mesh.UnusableNames.TryGetValue(name, out string? cause))
        {
            throw ProblemErrors.Problem($"{subject} the boundary \"{name}\", which cannot carry it. {cause}");
        }

        int[] holes = [.. Enumerable.Range(0, formulas.MaterialCount).Where(formulas.IsHole)];
        int hole = Array.Find(holes, material => formulas[material].Name == name);
        bool isHole = formulas.IsHole(hole) && formulas[hole].Name == name;
        if (isHole)
        {
            RequireOne(onHoles[hole], condition, $"the hole \"{name}\"");
            onHoles[hole] = condition;
        }
        else if (Declared[condition].Kind == ConditionKind.Floating)
        {
            throw ProblemErrors.Problem($"{subject} \"{name}\", which is not a hole. Only a hole can float.");
        }
        else if (mesh.BoundaryNames.TryGetValue(name, out int[]? edges))
        {
            CoverWalls(condition, edges);
        }
        else
        {
            IEnumerable<string> holeNames = holes.Select(hole => formulas[hole].Name);
            string known = ProblemErrors.KnownBoundaries([.. mesh.BoundaryNames.Keys, .. holeNames]);
            throw ProblemErrors.Problem($"{subject} the boundary \"{name}\", which the mesh does not have. {known}");
        }
    }

    /// <summary>A condition with no names gives way to those with names.</summary>
    private void CoverWalls(int condition, IEnumerable<int> edges)
    {
        BoundaryCondition declared = Declared[condition];
        foreach (int[] table in declared.Side is { } side ? [onWalls[(int)side]] : onWalls)
        {
            foreach (int edge in edges)
            {
                int other = table[edge];
                bool taken = other == Insulated || (other >= 0 && Declared[other].Names.Count > 0);
                if (declared.Names.Count == 0 && taken)
                {
                    continue;
                }

                if (other >= 0)
                {
                    Point place = mesh.Vertex(mesh.Ends(mesh.BoundaryEdges[edge]).From);
                    RequireOne(other, condition, $"the boundary at {place}");
                }

                table[edge] = condition;
            }
        }
    }

    private void RequireOne(int other, int condition, string place)
    {
        if (other >= 0 && other != condition)
        {
            throw ProblemErrors.Problem(
                $"The conditions '{Declared[other].Data.Member}' and '{Declared[condition].Data.Member}' of",
                $"{formulas.Problem.Name} both hold on {place}. Give each part of the boundary one.");
        }
    }

    /// <summary>The axis is inside the body of revolution, so no default applies to it.</summary>
    private void InsulateAxis(List<string> warnings)
    {
        if (!formulas.Problem.IsAxisymmetric)
        {
            return;
        }

        double slack = formulas.Regions.Walls.Margin.X;
        if (mesh.Bounds.XMin < -slack)
        {
            throw ProblemErrors.Problem(
                $"{formulas.Problem.Name} is axisymmetric, so x is a radius, but its domain reaches x =",
                $"{mesh.Bounds.XMin:G6}. Give only the half with x ≥ 0.");
        }

        for (int edge = 0; edge < mesh.BoundaryEdges.Count; edge++)
        {
            (int from, int to) = mesh.Ends(mesh.BoundaryEdges[edge]);
            foreach (int[] table in Math.Max(mesh.Vertex(from).X, mesh.Vertex(to).X) <= slack ? onWalls : [])
            {
                table[edge] = table[edge] == Default ? Insulated : table[edge];
                DoubtOnAxis(table[edge], warnings);
            }
        }
    }

    private void DoubtOnAxis(int condition, List<string> warnings)
    {
        if (condition < 0 || Declared[condition].Data.Is(RoleTraits.Derived))
        {
            return;
        }

        string effect = Declared[condition].Kind == ConditionKind.Dirichlet
            ? "Unless u has that value there anyway, the result depends on the mesh."
            : "It has no effect there.";
        string warning = $"The condition '{Declared[condition].Data.Member}' of {formulas.Problem.Name} holds on the "
            + $"axis, which has no area. {effect} Leave the axis without a condition.";
        if (!warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }
}
