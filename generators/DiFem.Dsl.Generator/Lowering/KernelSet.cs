using DiFem.Generator.Lowering.Elements;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Generator.Symbolic.Branches;

namespace DiFem.Generator.Lowering;

/// <summary>The routines of a level set or of one of its branches. One that runs as written has only values.</summary>
internal sealed record LevelSetKernels(Routine Values, Routine? Gradient, Routine? Bounds);

/// <summary>The routines of a role.</summary>
/// <param name="Formula">The role's formula.</param>
/// <param name="Values">Its values at points, unless the runtime derives them.</param>
/// <param name="Bounds">Its bounds, if it is data that vary and can be seen into.</param>
internal sealed record RoleKernels(Formula Formula, Routine? Values, IReadOnlyList<Routine> Bounds);

/// <summary>The routines of a material. Each role is null if the material lacks it.</summary>
/// <param name="Coefficient">β.</param>
/// <param name="Source">f.</param>
/// <param name="Exact">u and ∇u.</param>
/// <param name="Elements">The integrals over elements, by the names that the runtime has for them.</param>
internal sealed record MaterialKernels(
    RoleKernels? Coefficient,
    RoleKernels? Source,
    RoleKernels? Exact,
    IReadOnlyList<(string Job, Routine Routine)> Elements);

/// <summary>All the code of one problem.</summary>
internal sealed class KernelSet
{
    private readonly Space space;
    private readonly RoutineTable routines = new();
    private readonly List<LevelSetKernels> levelSets = [];
    private readonly Dictionary<Expr, int> levelSetIndices = [];
    private readonly Dictionary<Layer, SignTree> outlines = [];
    private readonly Dictionary<Formula, RoleKernels> data = [];

    public KernelSet(Problem problem)
    {
        space = problem.Space;
        foreach (var layer in problem.Layers.Where(layer => !layer.IsData))
        {
            AddLayer(layer);
        }

        Materials = [.. problem.Materials.Select(Lower)];
        var onWalls = problem.Conditions.SelectMany(condition => new[] { condition.Data, condition.Transfer });
        var given = onWalls.Concat(problem.ContactRules.Select(rule => rule.Data)).OfType<Formula>();
        foreach (var formula in given)
        {
            data[formula] = formula.IsDerived ? new(formula, null, []) : LowerData(formula);
        }
    }

    public IReadOnlyList<Routine> Routines => routines.All;

    public IReadOnlyList<LevelSetKernels> LevelSets => levelSets;

    /// <summary>Those of each of the problem's materials, in order.</summary>
    public IReadOnlyList<MaterialKernels> Materials { get; }

    /// <summary>The conditions on parameters that decide between outlines.</summary>
    public IEnumerable<Expr> Choices => outlines.Values.SelectMany(ChoicesIn);

    public int IndexOf(Expr levelSet) => levelSetIndices[levelSet];

    public SignTree OutlineOf(Layer layer) => outlines[layer];

    /// <summary>The routines of data on a boundary or an interface.</summary>
    public RoleKernels DataOf(Formula formula) => data[formula];

    private static IEnumerable<Expr> ChoicesIn(SignTree tree)
    {
        var within = tree.Parts().SelectMany(ChoicesIn);
        return tree is SignTree.Choice choice ? within.Prepend(choice.Condition) : within;
    }

    private static Routine AtPoints(string summary, IReadOnlyList<Expr> inputs, params Output[] outputs) =>
        new(summary, inputs, Powers.Expand(outputs)) { Formulas = outputs };

    private Routine AtPoints(string summary, params Output[] outputs) =>
        AtPoints(summary, space.Position.Components, outputs);

    private void AddLayer(Layer layer)
    {
        var (member, phi, _) = layer.LevelSet;
        outlines[layer] = phi.IsOpaque ? new SignTree.Branch(phi, IsStraight: false) : BranchSplitter.Split(phi);
        AddLevelSet(phi, member, $"The level set {member}.");
        foreach (var branch in outlines[layer].Branches())
        {
            AddLevelSet(branch.Formula, member + "Branch", $"A smooth branch of {member}.");
        }
    }

    private void AddLevelSet(Expr phi, string owner, string summary)
    {
        if (levelSetIndices.ContainsKey(phi))
        {
            return;
        }

        levelSetIndices.Add(phi, levelSets.Count);
        var values = routines.Get("LevelSet", owner, phi, () => AtPoints(summary, new Output("phi", phi)));
        if (phi.IsOpaque)
        {
            levelSets.Add(new(values, null, null));
            return;
        }

        var gradient = routines.Get("GradientOf", owner, phi, () =>
            AtPoints("Its gradient.", Columns.Of("phi", space.Gradient(phi), space)));
        var bounds = routines.Get("BoundsOf", owner, phi, () =>
            new("Its range over a box.", space.Position.Components, [new("phi", phi)]) { Kind = RoutineKind.Bounds });
        levelSets.Add(new(values, gradient, bounds));
    }

    private MaterialKernels Lower(Material material)
    {
        string owner = material.Name ?? "Mapped";
        return new(
            material.Coefficient is null ? null : LowerCoefficient(material, material.Coefficient, owner),
            material.Source is null ? null : LowerSource(material.Source, owner),
            material.Exact is null ? null : LowerExact(material, material.Exact, owner),
            [.. Elements(material, owner)]);
    }

    private RoleKernels LowerCoefficient(Material material, Formula beta, string owner)
    {
        var values = routines.Get("Coefficient", owner, beta.Value, () =>
            AtPoints("The coefficient β.", Columns.Of("beta", material.Beta, space)) with
            {
                Formulas = Columns.OfCoefficient(material),
            });
        return new(beta, values, BoundsOf(beta, DataBounds.Directions(material.Beta)));
    }

    private RoleKernels LowerSource(Formula f, string owner)
    {
        string summary = f.IsDerived ? $"The source f = −∇·(β∇u), derived from {f.Member}." : "The source f.";
        var values = routines.Get("Source", owner, f.Value, () => AtPoints(summary, new Output("f", f.Value)));
        return new(f, values, BoundsOf(f, f.Value));
    }

    private RoleKernels LowerExact(Material material, Formula u, string owner)
    {
        const string Summary = "The exact solution and its gradient.";
        return new(u, routines.Get("Exact", owner, u.Value, () => AtPoints(Summary, Columns.OfExact(material))), []);
    }

    private RoleKernels LowerData(Formula g)
    {
        var values = routines.Get("DataOf", g.Member, g.Value, () =>
            AtPoints($"The data that {g.Member} gives.", space.Arguments, new Output("g", g.Value)));
        return new(g, values, BoundsOf(g, g.Value));
    }

    /// <summary>Derived data need none: with an exact solution, the error is there to be measured.</summary>
    private Routine[] BoundsOf(Formula formula, params Expr[] parts)
    {
        Routine Of(Expr part) => routines.Get("VariationOf", formula.Member, part, () => DataBounds.Of(part, space));
        return formula is { IsDerived: false, Value: { Varies: true, IsOpaque: false } } ? [.. parts.Select(Of)] : [];
    }

    private IEnumerable<(string Job, Routine Routine)> Elements(Material material, string owner)
    {
        var sampler = new Sampler(space, routines, owner);
        var equation = Expr.Tuple([.. material.Beta.Entries, material.Source?.Value ?? Expr.Zero]);
        yield return Integrals("PrimalElements", equation, element => element.Primal());

        // In space the runtime has its own element for cut cells, which it builds from values at points.
        if (space.Dimension > 2)
        {
            yield break;
        }

        yield return Integrals("CutPrimalElements", equation, element => element.CutPrimal());
        yield return Integrals("MixedElements", equation, element => element.Mixed());
        yield return Integrals("CutMixedElements", equation, element => element.CutMixed());
        if (material.Exact is { } exact)
        {
            yield return Integrals("ElementErrors", exact.Value, element => element.Errors());
        }

        if (material.Source is { } source)
        {
            yield return Integrals("SourceMoments", source.Value, element => element.SourceMoments());
        }

        (string, Routine) Integrals(string job, Expr formulas, Func<ElementKernel, Routine> build) =>
            (job, routines.Get(job, owner, formulas, () => build(new(material, sampler))));
    }
}
