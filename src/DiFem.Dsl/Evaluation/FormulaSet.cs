using DiFem.Runtime;

namespace DiFem.Evaluation;

/// <summary>What a problem's formulas say of its materials, and the checks on their values, in any dimension.</summary>
internal abstract class FormulaSet<TPoint>(ProblemStatement problem, bool unforced)
    where TPoint : struct
{
    private readonly Medium[] materials = [.. problem.Materials];

    public ProblemStatement Problem => problem;

    public bool Unforced => unforced;

    public int MaterialCount => materials.Length;

    public Medium this[int material] => materials[material];

    /// <summary>The material that a side is, in a class that has sides.</summary>
    public int IndexOf(Side side)
    {
        if (!problem.HasSides)
        {
            throw ProblemErrors.NoSides(problem.Name);
        }

        return side is Side.Minus or Side.Plus
            ? (int)side
            : throw new ArgumentOutOfRangeException(nameof(side), side, "A side is Minus or Plus.");
    }

    public bool IsHole(int material) => materials[material].IsHole;

    public bool HasSource(int material) => !unforced && materials[material].Source is not null;

    public bool CoefficientIs(int material, RoleTraits trait) => materials[material].Coefficient?.Is(trait) == true;

    /// <summary>Whether β is the same throughout a material.</summary>
    public bool IsUniform(int material) => CoefficientIs(material, RoleTraits.Uniform);

    /// <summary>The conditions between two materials, unless u and the flux are simply continuous.</summary>
    public Contact? Between(int a, int b)
    {
        Contact? contact = problem.InterfaceRoles.Count == 0 ? null : problem.Between(a, b);
        return unforced && contact?.Resistance is null ? null : contact;
    }

    protected double Require(double value, Role? role, string what, TPoint point) =>
        double.IsFinite(value) ? value : throw ProblemErrors.Value(problem.Name, role!, what, point, value, "finite");

    protected void RequireNotNegative(double value, Role? role, string what, TPoint point)
    {
        if (!(value >= 0 && double.IsFinite(value)))
        {
            throw ProblemErrors.Value(problem.Name, role!, what, point, value, "finite and not negative");
        }
    }
}
