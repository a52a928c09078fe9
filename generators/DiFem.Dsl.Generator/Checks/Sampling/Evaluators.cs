using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Checks.Sampling;

/// <summary>Makes the evaluators of one problem's formulas, with parameters at their initial values.</summary>
internal sealed class Evaluators(IReadOnlyDictionary<Expr, Expr> initialValues, EvaluationBudget budget)
{
    /// <summary>One initial value may be given in terms of another, or even of itself.</summary>
    private const int MaxSubstitutions = 6;

    private readonly Dictionary<Expr, FormulaEvaluator?> made = [];

    /// <summary>Null if the formula runs as written, or reads a parameter whose initial value is not known.</summary>
    public FormulaEvaluator? Of(Expr? formula)
    {
        if (formula is null || formula.IsOpaque)
        {
            return null;
        }

        if (!made.TryGetValue(formula, out var evaluator))
        {
            evaluator = Make(formula);
            made[formula] = evaluator;
        }

        return evaluator;
    }

    private static List<Expr> Parameters(Expr formula) => Graph.Order([formula]).FindAll(node => node.Op == Op.Written);

    private FormulaEvaluator? Make(Expr formula)
    {
        for (int round = 0; round <= MaxSubstitutions; round++)
        {
            var parameters = Parameters(formula);
            if (parameters.Count == 0)
            {
                return new(formula, isAssumed: round > 0, budget);
            }

            if (!parameters.Exists(initialValues.ContainsKey))
            {
                break;
            }

            formula = Graph.Rewrite(formula, (node, image) => initialValues.TryGetValue(node, out var to) ? to : image);
        }

        return null;
    }
}
