using DiFem.Generator.Lowering.Elements;
using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Generator.Symbolic.Branches;

namespace DiFem.Generator.Lowering;

/// <summary>The routines of a level set or of one of its branches. One that runs as written has only values.</summary>
internal sealed record LevelSetKernels(Routine Values, Routine? Gradient, Routine? Bounds);

/// <summary>The routines of a material. Each is null if the role that it needs is absent.</summary>
/// <param name="Coefficient">β at points.</param>
/// <param name="Source">f at points.</param>
/// <param name="Exact">u and ∇u at points.</param>
/// <param name="Elements">The integrals over elements, by the names that the runtime has for them.</param>
internal sealed record MaterialKernels(
    Routine? Coefficient, Routine? Source, Routine? Exact, IReadOnlyList<(string Job, Routine Routine)> Elements);

/// <summary>All the code of one problem.</summary>
internal sealed class KernelSet
{
    private readonly Space space;
    private readonly RoutineTable routines = new();
    private readonly List<LevelSetKernels> levelSets = [];
    private readonly Dictionary<Expr, int> levelSetIndices = [];
    private readonly Dictionary<Layer, SignTree> outlines = [];
    private readonly Dictionary<Expr, Routine> data = [];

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
        foreach (var formula in given.Where(formula => !formula.IsDerived))
        {
            data[formula.Value] = routines.Get("DataOf", formula.Member, formula.Value, () =>
                AtPoints($"The data that {formula.Member} gives.", space.Arguments, new Output("g", formula.Value)));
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

    /// <summary>The routine of data on a boundary or an interface, unless they are derived.</summary>
    public Routine? DataOf(Formula formula) => formula.IsDerived ? null : data[formula.Value];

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
        var coefficient = AtPointsIf("Coefficient", material.Coefficient, _ =>
            AtPoints("The coefficient β.", Columns.Of("beta", material.Beta, space)) with
            {
                Formulas = Columns.OfCoefficient(material),
            });
        var source = AtPointsIf("Source", material.Source, f => AtPoints(
            f.IsDerived ? $"The source f = −∇·(β∇u), derived from {f.Member}." : "The source f.",
            new Output("f", f.Value)));
        var exact = AtPointsIf("Exact", material.Exact, _ =>
            AtPoints("The exact solution and its gradient.", Columns.OfExact(material)));
        return new(coefficient, source, exact, [.. Elements(material, owner)]);

        Routine? AtPointsIf(string job, Formula? formula, Func<Formula, Routine> build) =>
            formula is null ? null : routines.Get(job, owner, formula.Value, () => build(formula));
    }

    private IEnumerable<(string Job, Routine Routine)> Elements(Material material, string owner)
    {
        var sampler = new Sampler(space, routines, owner);
        var equation = Expr.Tuple([.. material.Beta.Entries, material.Source?.Value ?? Expr.Zero]);
        yield return Integrals("PrimalElements", equation, element => element.Primal());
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
