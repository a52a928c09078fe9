namespace DiFem.Generator.Symbolic.Branches;

/// <summary>Tells what keeps formulas from being smooth, and remembers it for their parts.</summary>
internal sealed class Smoothness
{
    private readonly Dictionary<Expr, Flaws> known = [];

    [Flags]
    public enum Flaws
    {
        None = 0,

        /// <summary>Not affine in the point.</summary>
        Curve = 1,

        /// <summary>A switch between formulas, which can be split.</summary>
        Kink = 2,

        /// <summary>A rounding to whole numbers, which cannot.</summary>
        Steps = 4,

        /// <summary>It may be constant over part of space for another reason.</summary>
        Plateau = 8,

        /// <summary>It may have no finite value at some points.</summary>
        Gap = 16,
    }

    public Case Anywhere { get; } = new();

    public static bool IsSwitch(Expr node) => node.Op is Op.Min or Op.Max or Op.Abs or Op.Select;

    public bool Has(Expr formula, Flaws flaws)
    {
        foreach (var node in Graph.Order([formula], node => node.Varies && !known.ContainsKey(node)))
        {
            if (!known.ContainsKey(node))
            {
                known[node] = FlawsOf(node);
            }
        }

        return (known[formula] & flaws) != Flaws.None;
    }

    public bool IsKinked(Expr formula) => Has(formula, Flaws.Kink);

    /// <summary>The switches that make the formulas kinked: all of them, or those inside no other.</summary>
    public List<Expr> Switches(IEnumerable<Expr> formulas, bool outermost) =>
    [
        .. Graph.Order(formulas, node => IsKinked(node) && !(outermost && IsSwitch(node)))
            .Where(node => IsSwitch(node) && IsKinked(node)),
    ];

    /// <summary>Whether its terms cancel, or would all go with some values of the parameters.</summary>
    public static bool MayBeUniform(Expr formula) =>
        !LinearForm.Of(formula, _ => true).Terms.Any(term => term.Weight.IsConstant);

    private Flaws FlawsOf(Expr node)
    {
        if (!node.Varies)
        {
            return node.IsConstant && double.IsNaN(node.Value) ? Flaws.Gap : Flaws.None;
        }

        var inherited = node.Operands.Aggregate(Flaws.None, (flaws, operand) => flaws | known[operand]);
        if (!LinearForm.IsLinear(node) && node.Operands.Any(operand => operand.Varies && MayBeUniform(operand)))
        {
            inherited |= Flaws.Plateau;
        }

        return node.Op switch
        {
            Op.Variable => Flaws.None,
            Op.Written => Flaws.Curve | Flaws.Plateau,
            Op.Select when !node[0].Varies => inherited | Flaws.Plateau,
            _ when LinearForm.IsLinear(node) => inherited,
            _ when IsSwitch(node) || node.Op == Op.CopySign => inherited | Flaws.Curve | Flaws.Kink,
            Op.Floor or Op.Ceiling or Op.Truncate or Op.Round => inherited | Flaws.Curve | Flaws.Steps,

            // A power of |t|, as in a superellipse, is smoother than |t|, and its halves end where t = 0.
            Op.Pow when node[0] is { Op: Op.Abs, Varies: true } =>
                known[node[0][0]] | known[node[1]] | Flaws.Curve | (known[node[0]] & Flaws.Plateau),
            _ => inherited | Flaws.Curve | (HasGap(node) ? Flaws.Gap : Flaws.None),
        };
    }

    private bool HasGap(Expr node) => node.Op switch
    {
        Op.Pow when node[1] is { IsConstant: true, Value: >= 0 } power && power.Value % 1 == 0 => false,
        Op.Sqrt or Op.Pow => Anywhere.SignsOf(node[0]).HasFlag(Signs.Negative),
        Op.Log or Op.Log2 or Op.Log10 => Anywhere.SignsOf(node[0]) != Signs.Positive,
        Op.Divide or Op.Remainder => node[1].Varies && Anywhere.SignsOf(node[1]).HasFlag(Signs.Zero),
        _ => node.Op is Op.Asin or Op.Acos or Op.Acosh or Op.Atanh,
    };
}
