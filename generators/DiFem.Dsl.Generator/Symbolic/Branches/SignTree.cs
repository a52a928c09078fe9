namespace DiFem.Generator.Symbolic.Branches;

/// <summary>Where a formula is negative, told by the signs of its smooth branches.</summary>
/// <param name="Size">The number of nodes, counting a shared one each time that it is used.</param>
internal abstract record SignTree(long Size)
{
    public static readonly SignTree Everywhere = new Constant(true), Nowhere = new Constant(false);

    public static SignTree operator !(SignTree a) => a switch
    {
        Constant constant => new Constant(!constant.IsInside),
        Complement complement => complement.Part,
        _ => new Complement(a),
    };

    public static SignTree operator |(SignTree a, SignTree b) => (a, b) switch
    {
        (Constant constant, _) => constant.IsInside ? a : b,
        (_, Constant) => b | a,
        _ when a == b => a,
        _ when a == !b => Everywhere,
        _ => new Union(a, b),
    };

    public static SignTree operator &(SignTree a, SignTree b) => (a, b) switch
    {
        (Constant constant, _) => constant.IsInside ? b : a,
        (_, Constant) => b & a,
        _ when a == b => a,
        _ when a == !b => Nowhere,
        _ => new Intersection(a, b),
    };

    public static SignTree operator ^(SignTree a, SignTree b) => (a, b) switch
    {
        (Constant constant, _) => constant.IsInside ? !b : b,
        (_, Constant) => b ^ a,
        _ when a == b => Nowhere,
        _ when a == !b => Everywhere,
        _ => new Parity(a, b),
    };

    /// <summary>One tree or the other, by a condition on parameters alone.</summary>
    public static SignTree Choose(Expr condition, SignTree then, SignTree otherwise)
    {
        if (condition.IsConstant)
        {
            return condition.Is(1) ? then : otherwise;
        }

        return then == otherwise ? then : new Choice(condition, then, otherwise);
    }

    /// <summary>One tree within a region, and the other outside it.</summary>
    public static SignTree Switch(SignTree region, SignTree within, SignTree outside)
    {
        if (within == outside)
        {
            return within;
        }

        if (within is Constant constant)
        {
            return constant.IsInside ? region | outside : !region & outside;
        }

        if (outside.Size > within.Size || outside is Constant)
        {
            return outside is Constant ? Switch(!region, outside, within) : Overlap(!region, outside, within);
        }

        return Overlap(region, within, outside);
    }

    /// <summary>Each distinct branch once, from left to right.</summary>
    public IReadOnlyList<Branch> Branches()
    {
        var branches = new List<Branch>();
        Collect(this);
        return [.. branches.Distinct()];

        void Collect(SignTree tree)
        {
            if (tree is Branch branch)
            {
                branches.Add(branch);
            }

            Array.ForEach(tree.Parts(), Collect);
        }
    }

    public SignTree[] Parts() => this switch
    {
        Complement complement => [complement.Part],
        Union union => [union.A, union.B],
        Intersection intersection => [intersection.A, intersection.B],
        Parity parity => [parity.A, parity.B],
        Slab slab => [slab.A, slab.B],
        Choice choice => [choice.Then, choice.Otherwise],
        _ => [],
    };

    /// <summary>
    /// Where both trees hold, this holds whatever the region says, so a cell that only the region's edge crosses is
    /// known not to be cut. That costs a second use of <paramref name="outside"/>.
    /// </summary>
    private static SignTree Overlap(SignTree region, SignTree within, SignTree outside) =>
        (within & (region | outside)) | (!region & outside);

    public sealed record Constant(bool IsInside) : SignTree(1);

    /// <summary>Where the formula is negative. A straight one is affine in the point.</summary>
    public sealed record Branch(Expr Formula, bool IsStraight) : SignTree(1);

    public sealed record Complement(SignTree Part) : SignTree(1 + Part.Size);

    public sealed record Union(SignTree A, SignTree B) : SignTree(1 + A.Size + B.Size);

    public sealed record Intersection(SignTree A, SignTree B) : SignTree(1 + A.Size + B.Size);

    /// <summary>In exactly one of the two.</summary>
    public sealed record Parity(SignTree A, SignTree B) : SignTree(1 + A.Size + B.Size);

    /// <summary>The intersection that |t| − w gives. With w = 0 it is a sheet of no thickness.</summary>
    public sealed record Slab(Branch A, Branch B) : SignTree(3);

    /// <summary>The condition does not vary, so it is decided when a solve starts.</summary>
    public sealed record Choice(Expr Condition, SignTree Then, SignTree Otherwise)
        : SignTree(1 + Then.Size + Otherwise.Size);
}
