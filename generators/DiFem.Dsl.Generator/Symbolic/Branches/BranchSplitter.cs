using static DiFem.Generator.Symbolic.Branches.Smoothness;
using static DiFem.Generator.Symbolic.Expr;

namespace DiFem.Generator.Symbolic.Branches;

/// <summary>
/// Splits a level set at its Min, Max, Abs and conditions. A corner or a thin layer is then the meeting of smooth
/// curves, each of which a coarse mesh can see.
/// </summary>
internal sealed class BranchSplitter
{
    /// <summary>No tree has more branches: each is a kernel to compile, and a test in every cell that is cut.</summary>
    public const int MaxBranches = 512;

    /// <summary>Splitting stops here, which leaves room for the operands that are still waiting.</summary>
    private const int EnoughBranches = 416;

    /// <summary>The tree is written out as code, and walked for every piece of a cut cell.</summary>
    private const int MaxSize = 8192;

    /// <summary>Each switch tangled with others doubles the cases. The distance to a box in space has 9.</summary>
    private const int MaxTangledSwitches = 10;

    /// <summary>These two keep the editor responsive and the compiler's stack safe.</summary>
    private const int MaxWork = 400_000, MaxDepth = 200;

    private readonly Smoothness smoothness = new();
    private readonly BranchTable table;
    private int work;
    private int depth;

    /// <summary>How many of the leaves so far may be zero over a volume, where they are neither sign.</summary>
    private int plateaus;

    private BranchSplitter() => table = new(smoothness);

    private bool IsSpent => work > MaxWork || depth > MaxDepth || table.Count >= EnoughBranches;

    /// <summary>
    /// Where the level set is negative; points on a branch's own zeros may fall on either side. A smooth formula that
    /// is not a product is its own one branch, and so is any part that cannot be split within the limits.
    /// </summary>
    public static SignTree Split(Expr levelSet)
    {
        var splitter = new BranchSplitter();
        var anywhere = splitter.smoothness.Anywhere;
        var loneTerm = LinearForm.Of(levelSet, _ => true).LoneTerm;
        bool isKinked = splitter.smoothness.IsKinked(levelSet);
        if (isKinked || loneTerm?.Formula.Op is Op.Multiply or Op.Divide or Op.Select)
        {
            var tree = splitter.Negative(isKinked ? anywhere.Simplify(levelSet) : levelSet, anywhere);
            if (tree.Size <= MaxSize && tree.Branches().Count <= MaxBranches)
            {
                return tree;
            }
        }

        return new SignTree.Branch(levelSet, IsStraight: !splitter.smoothness.Has(levelSet, Flaws.Curve));
    }

    /// <summary>The operands of a run of one operation, such as the Min of many shapes.</summary>
    private static List<Expr> Run(Expr node) =>
        Graph.Order([node], part => part.Op == node.Op).FindAll(part => part.Op != node.Op);

    /// <summary>Joins by halves, so that the tree is shallow.</summary>
    private static SignTree Join(ReadOnlySpan<SignTree> parts, bool isUnion)
    {
        if (parts.Length == 1)
        {
            return parts[0];
        }

        var first = Join(parts.Slice(0, parts.Length / 2), isUnion);
        var second = Join(parts.Slice(parts.Length / 2), isUnion);
        return isUnion ? first | second : first & second;
    }

    private static SignTree ByWeight(Expr weight, Case given, SignTree ifNegative, SignTree otherwise) =>
        given.SignsOf(weight).AreWithin(Signs.NotNegative)
            ? otherwise
            : SignTree.Choose(Apply(Op.Less, weight, 0), ifNegative, otherwise);

    private static bool IsRamp(Expr node) => node.Op is Op.Min or Op.Max && (node[0].Is(0) || node[1].Is(0));

    private static bool KeepsSign(Expr node) =>
        node.Op is Op.Cbrt or Op.Tanh or Op.Atan or Op.Sinh or Op.Asinh or Op.ToSingle
        || (node.Op == Op.Pow && node[1].IsConstant && node[1].Value % 2 == 1);

    private SignTree Negative(Expr formula, Case given)
    {
        work++;
        depth++;
        var tree = formula.Varies && !IsSpent ? Parted(formula, given) : null;
        depth--;
        return tree ?? Whole(formula, given);
    }

    private SignTree Whole(Expr formula, Case given)
    {
        var signs = given.SignsOf(formula);
        plateaus += signs.HasFlag(Signs.Zero) && !table.IsRarelyZero(formula) ? 1 : 0;
        return signs switch
        {
            Signs.Negative => SignTree.Everywhere,
            _ when signs.AreWithin(Signs.NotNegative) => SignTree.Nowhere,
            _ => table.Negative(formula, given),
        };
    }

    /// <summary>Null if the formula is to stay whole.</summary>
    private SignTree? Parted(Expr formula, Case given)
    {
        // A formula such as |t| is never negative anywhere, yet is split, since it may describe a sheet.
        var signs = given.SignsOf(formula);
        bool isOutside = signs.AreWithin(Signs.NotNegative);
        bool mayBeSheet = signs.HasFlag(Signs.Zero) && signs == smoothness.Anywhere.SignsOf(formula);
        if (signs == Signs.Negative || (isOutside && !mayBeSheet))
        {
            return null;
        }

        if (LinearForm.Of(formula, _ => true).LoneTerm is { } lone && OfLoneTerm(lone, given) is { } tree)
        {
            return tree;
        }

        var form = LinearForm.Of(formula, smoothness.IsKinked);
        var kinked = form.Terms.Where(term => smoothness.IsKinked(term.Formula)).ToList();

        // A ramp beside other kinks is taken by cases too: in the distance to a box, it decides them.
        var byCases = kinked.Select(term => term.Formula)
            .Where(term => !IsSwitch(term) || (kinked.Count > 1 && IsRamp(term))).ToList();
        bool isTangled = kinked.Count > 1 || byCases.Count > 0;
        if (kinked.Count == 0 || (isTangled && smoothness.Switches([formula], false).Count > MaxTangledSwitches))
        {
            return null;
        }

        if (byCases.Count == 0)
        {
            return OfSwitch(kinked[0], form.Without(kinked[0]), given);
        }

        // The simplest switch goes first, since its cases often decide the others.
        var simplest = smoothness.Switches(byCases, outermost: true).OrderBy(Graph.Size).FirstOrDefault();
        return simplest is null || isOutside ? null : ByCases(Condition(simplest), formula, formula, given);

        static Expr Condition(Expr node) => node.Op switch
        {
            Op.Select => node[0],
            Op.Abs => Apply(Op.Less, node[0], 0),
            _ => Apply(Op.Less, node[0], node[1]),
        };
    }

    private SignTree? OfLoneTerm(LinearForm.Term term, Case given)
    {
        var (weight, node) = term;
        return node.Op switch
        {
            Op.Select => OfSwitch(term, Zero, given),
            Op.Multiply when node.SquareRoot() is not null => null,
            Op.Divide when !node[0].Varies && !smoothness.IsKinked(node) => null,
            Op.Multiply or Op.Divide => OfProduct(weight * node[0], node[1], given),
            _ => KeepsSign(node) && smoothness.IsKinked(node) ? Negative(weight * node[0], given) : null,
        };
    }

    private SignTree OfProduct(Expr a, Expr b, Case given)
    {
        int before = plateaus;
        var (aNegative, bNegative) = (Negative(a, given), Negative(b, given));
        return plateaus == before
            ? aNegative ^ bNegative
            : (aNegative & Negative(-b, given)) | (Negative(-a, given) & bNegative);
    }

    /// <summary>Where weight × switch + rest is negative.</summary>
    private SignTree? OfSwitch(LinearForm.Term term, Expr rest, Case given)
    {
        var (weight, node) = term;
        Expr With(Expr operand) => weight * operand + rest;
        if (node.Op == Op.Select)
        {
            return ByCases(node[0], With(node[1]), With(node[2]), given);
        }

        List<Expr> operands = node.Op == Op.Abs ? [node[0], -node[0]] : Run(node);
        if (table.Count + operands.Count > EnoughBranches)
        {
            return null;
        }

        if (node.Op == Op.Abs && !rest.Varies && !smoothness.IsKinked(node[0]))
        {
            plateaus += table.IsRarelyZero(With(node[0])) ? 0 : 1;
            var (a, b) = (table.Branch(With(node[0]), given), table.Branch(With(-node[0]), given));
            return ByWeight(weight, given, a | b, new SignTree.Slab(a, b));
        }

        SignTree[] parts = [.. operands.Select(operand => Negative(With(operand), given))];
        bool isMin = node.Op == Op.Min;
        return ByWeight(weight, given, Join(parts, isUnion: !isMin), Join(parts, isUnion: isMin));
    }

    private SignTree ByCases(Expr condition, Expr then, Expr otherwise, Case given)
    {
        int before = plateaus;
        var region = condition.Varies ? Holds(condition, given.Comparing()) : null;
        plateaus = before;
        var within = NegativeWhere(condition, then, given);
        var outside = NegativeWhere(!condition, otherwise, given);
        return region is null ? SignTree.Choose(condition, within, outside) : SignTree.Switch(region, within, outside);
    }

    private SignTree NegativeWhere(Expr condition, Expr formula, Case given)
    {
        var narrower = given.Where(condition);
        work += Graph.Size(formula);
        return Negative(smoothness.IsKinked(formula) ? narrower.Simplify(formula) : formula, narrower);
    }

    private SignTree Holds(Expr condition, Case given)
    {
        if (!condition.Varies)
        {
            return SignTree.Choose(condition, SignTree.Everywhere, SignTree.Nowhere);
        }

        work++;
        depth++;
        var tree = IsSpent ? null : PartedCondition(condition, given);
        depth--;
        return tree ?? table.Indicator(condition);
    }

    private SignTree? PartedCondition(Expr condition, Case given) => condition.Op switch
    {
        Op.Not => !Holds(condition[0], given),
        Op.And or Op.Or => Join([.. Run(condition).Select(part => Holds(part, given))], condition.Op == Op.Or),
        Op.Less or Op.LessOrEqual or Op.Equal => OfComparison(condition.Op, condition[0] - condition[1], given),
        _ => null,
    };

    private SignTree? OfComparison(Op comparison, Expr difference, Case given)
    {
        bool hasGap = smoothness.Has(difference, Flaws.Gap);
        if (smoothness.Has(difference, Flaws.Steps) || (hasGap && smoothness.IsKinked(difference)))
        {
            return null;
        }

        if (comparison == Op.Equal)
        {
            return table.IsRarelyZero(difference) ? SignTree.Nowhere : null;
        }

        int before = plateaus;
        var below = Negative(difference, given);
        if (comparison == Op.Less || plateaus == before)
        {
            return below;
        }

        // Beside a gap, "not above" would take in the points that have no value.
        return hasGap ? null : !Negative(-difference, given);
    }
}
