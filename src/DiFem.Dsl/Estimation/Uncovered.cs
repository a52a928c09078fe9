using DiFem.Evaluation;

namespace DiFem.Estimation;

/// <summary>The refusal of a range that might miss the true value.</summary>
internal static class Uncovered
{
    public static DiFemException Because(Formulas formulas, params FormattableString[] reason) =>
        new($"The error of {formulas.Problem.Name} cannot be bounded. {InvariantText.Of(reason)}");
}
