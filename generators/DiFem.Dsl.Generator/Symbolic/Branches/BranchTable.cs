using static DiFem.Generator.Symbolic.Branches.Smoothness;
using static DiFem.Generator.Symbolic.Expr;

namespace DiFem.Generator.Symbolic.Branches;

/// <summary>Makes the leaves of a <see cref="SignTree"/>, so that formulas with the same zeros share one.</summary>
internal sealed class BranchTable(Smoothness smoothness)
{
    private readonly Dictionary<Expr, SignTree.Branch> branches = [];

    public int Count => branches.Count;

    /// <summary>Where the formula is negative, without splitting it.</summary>
    public SignTree Negative(Expr formula, Case given)
    {
        var form = LinearForm.Of(formula, _ => true);
        if (form.Terms.Count == 0 || (form.Offset.IsConstant && double.IsInfinity(form.Offset.Value)))
        {
            return Uniform(form.Offset);
        }

        bool isOpposite = !branches.ContainsKey(form.Key(1)) && IsRarelyZero(formula);
        return isOpposite && branches.TryGetValue(form.Key(-1), out var opposite) ? !opposite : Branch(formula, given);
    }

    /// <summary>Where the condition holds, as a level set that jumps from −1 to 1.</summary>
    public SignTree Indicator(Expr condition) => Shared(Select(condition, -1, 1));

    public SignTree.Branch Branch(Expr formula, Case given)
    {
        if (given.Guard.Is(1) || !smoothness.Has(formula, Flaws.Gap))
        {
            return Shared(formula);
        }

        // A branch is evaluated everywhere, even where the user's condition kept the formula from being used.
        var isFinite = Apply(Op.Less, Apply(Op.Abs, formula), double.PositiveInfinity);
        return Shared(Select(given.Guard | isFinite, formula, 1));
    }

    /// <summary>Whether the formula's zeros are sure to fill no volume, so that elsewhere it has a sign.</summary>
    public bool IsRarelyZero(Expr formula) =>
        !smoothness.Has(formula, Flaws.Kink | Flaws.Steps | Flaws.Plateau | Flaws.Gap) && !MayBeUniform(formula);

    /// <summary>A value that is not a number stays a branch, for the solver to report.</summary>
    private SignTree Uniform(Expr value) => value.IsConstant && double.IsNaN(value.Value)
        ? Shared(value)
        : SignTree.Choose(Apply(Op.Less, value, 0), SignTree.Everywhere, SignTree.Nowhere);

    private SignTree.Branch Shared(Expr formula)
    {
        var key = LinearForm.Of(formula, _ => true).Key(1);
        if (!branches.TryGetValue(key, out var branch))
        {
            branch = new(formula, IsStraight: !smoothness.Has(formula, Flaws.Curve));
            branches[key] = branch;
        }

        return branch;
    }
}
