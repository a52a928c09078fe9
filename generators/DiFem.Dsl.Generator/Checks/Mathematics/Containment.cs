using DiFem.Generator.Symbolic;
using DiFem.Generator.Symbolic.Branches;

namespace DiFem.Generator.Checks.Mathematics;

/// <summary>
/// Proves from their form that one level set is negative wherever another is. Intervals cannot, when the outlines are
/// shared or run as close as a thin coating's.
/// </summary>
internal sealed class Containment
{
    /// <summary>Unions of unions have a pair to try for each two of their shapes.</summary>
    private const int MaxPairs = 500;

    private int pairs;

    private Containment()
    {
    }

    public static bool IsProved(Expr inner, Expr outer) => new Containment().IsWithin(inner, outer);

    private bool IsWithin(Expr inner, Expr outer)
    {
        pairs++;
        if (pairs > MaxPairs)
        {
            return false;
        }

        var difference = LinearForm.Of(Expr.Apply(Op.Subtract, inner, outer), _ => true);
        return (inner.Op, outer.Op) switch
        {
            _ when difference is { Terms.Count: 0, Offset: { IsConstant: true, Value: >= 0 } } => true,
            (Op.Min, _) => inner.Operands.All(part => IsWithin(part, outer)),
            (_, Op.Max) => outer.Operands.All(part => IsWithin(inner, part)),
            _ => (outer.Op == Op.Min && outer.Operands.Any(part => IsWithin(inner, part)))
                || (inner.Op == Op.Max && inner.Operands.Any(part => IsWithin(part, outer))),
        };
    }
}
