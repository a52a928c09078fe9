using DiFem.Generator.Symbolic;
using DiFem.Generator.Symbolic.Branches;
using static DiFem.Generator.Symbolic.Expr;

namespace DiFem.Generator.Tests.Formulas;

/// <summary>A level set's tree of branches against the sign of the formula itself.</summary>
public class BranchTests
{
    private static readonly Expr Z = Variable("z"), P = Written(Sort.Number, "P", "P");

    [Fact]
    public void A_smooth_formula_is_its_own_branch()
    {
        var circle = X * X + Y * Y - P;
        var line = P * (X - 1) + Y / 3;
        var superellipse = Apply(Op.Pow, Abs(X), P) + Apply(Op.Pow, Abs(Y), P) - 1;

        Assert.Equal(new SignTree.Branch(circle, false), BranchSplitter.Split(circle));
        Assert.Equal(new SignTree.Branch(line, true), BranchSplitter.Split(line));
        Assert.Equal(new SignTree.Branch(superellipse, false), BranchSplitter.Split(superellipse));
    }

    [Theory, InlineData(0.01), InlineData(0)]
    public void A_layer_is_a_slab_however_thin(double halfWidth)
    {
        var ring = Abs(Apply(Op.Hypot, X, Y) - P) - halfWidth;
        var plate = Max(Abs(X) - 0.3, Abs(Y) - halfWidth);

        Assert.IsType<SignTree.Slab>(Checked(ring));
        var sides = Assert.IsType<SignTree.Intersection>(Checked(plate));
        Assert.All(sides.Parts(), side => Assert.IsType<SignTree.Slab>(side));
    }

    [Theory, InlineData(2), InlineData(3)]
    public void The_distance_to_a_box_gives_its_walls_alone(int dimensions)
    {
        var branches = Checked(BoxDistance(dimensions)).Branches();

        Assert.Equal(2 * dimensions, branches.Count);
        Assert.All(branches, branch => Assert.True(branch.IsStraight));
    }

    [Fact]
    public void A_rounded_box_has_four_arcs() =>
        Assert.Equal(4, Checked(BoxDistance(2) - 0.2).Branches().Count(branch => !branch.IsStraight));

    [Fact]
    public void Forty_rods_give_four_lines_each_however_they_are_written()
    {
        Expr[] rods = [.. Enumerable.Range(0, 40).Select(Rod)];
        Expr[] spellings =
        [
            rods.Aggregate((Expr)double.PositiveInfinity, Min),
            P * rods.Aggregate(Min) / 3,
            rods.Aggregate((best, rod) => Select(Less(rod, best), rod, best)),
            rods.Aggregate(One, (rest, rod) => Select(Less(rod, 0), -1, rest)),
            Select(rods.Aggregate(False, (any, rod) => any | Apply(Op.LessOrEqual, rod, 0)), -1, 1),
            Apply(Op.Tanh, rods.Aggregate(Min)),
        ];

        foreach (var formula in spellings)
        {
            var branches = Checked(formula).Branches();
            Assert.Equal(160, branches.Count);
            Assert.All(branches, branch => Assert.True(branch.IsStraight));
        }
    }

    [Fact]
    public void A_clamp_or_a_sign_leaves_the_outline_alone()
    {
        var circle = X * X + Y * Y - 1;
        var clamped = Select(Less(circle, -0.1), -0.1, Select(Less(0.1, circle), 0.1, circle));
        var undecided = Select(Apply(Op.Equal, circle, 0), 0, double.NaN);
        var sign = Select(Less(0, circle), 1, Select(Less(circle, 0), -1, undecided));

        Assert.Equal(new SignTree.Branch(circle, false), Checked(clamped));
        Assert.Single(Checked(sign).Branches());
    }

    [Fact]
    public void A_product_is_a_parity() => Assert.IsType<SignTree.Parity>(Checked((X - 0.5) * (Y - P)));

    [Fact]
    public void Opposite_formulas_share_a_branch()
    {
        var checkerboard = Min(Max(X - 0.5, Y - 0.5), Max(0.5 - X, 0.5 - Y));

        Assert.Equal(2, Checked(checkerboard).Branches().Count);
    }

    [Fact]
    public void A_branch_has_a_value_where_its_condition_fails()
    {
        var root = Apply(Op.Sqrt, X);
        Expr[] formulas = [Select(Less(0, X), Y - root, 1), Select(Less(0, X) & Less(Y, root), -1, 1)];

        foreach (var branch in formulas.SelectMany(formula => Checked(formula).Branches()))
        {
            Assert.True(double.IsFinite(new Place(-1, 0.5, 0, 0).Value(branch.Formula)));
        }
    }

    [Fact]
    public void Too_many_branches_stay_whole()
    {
        var many = Enumerable.Range(0, 3000).Select(Rod).Aggregate(Min);
        var some = Enumerable.Range(0, 200).Select(Rod).Aggregate(Min);
        var folded = Enumerable.Range(1, 60).Aggregate(X, (fold, k) => Abs(fold) - 1.0 / k);
        var summed = Sum(Enumerable.Range(0, 40).Select(k => Abs(X - 0.01 * k * Y))) - 20;

        foreach (var formula in (Expr[])[many, some, folded, summed])
        {
            Assert.InRange(Checked(formula, points: 4).Branches().Count, 1, BranchSplitter.MaxBranches);
        }
    }

    [Fact]
    public void Random_formulas_keep_their_signs()
    {
        var random = new Random(1);
        int split = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            var formula = Random(random, 4);
            split += Checked(formula, points: 12).Branches().Count > 1 ? 1 : 0;
        }

        Assert.InRange(split, 750, 1500);
    }

    private static Expr Abs(Expr a) => Apply(Op.Abs, a);

    private static Expr Min(Expr a, Expr b) => Apply(Op.Min, a, b);

    private static Expr Max(Expr a, Expr b) => Apply(Op.Max, a, b);

    private static Expr Less(Expr a, Expr b) => Apply(Op.Less, a, b);

    private static Expr BoxDistance(int dimensions)
    {
        Expr[] gaps = [.. new[] { Abs(X - 0.1) - 0.7, Abs(Y) - 0.5, Abs(Z) - P }.Take(dimensions)];
        var outside = Sum(gaps.Select(gap => Max(gap, 0) * Max(gap, 0)));
        return Min(gaps.Aggregate(Max), 0) + Apply(Op.Sqrt, outside);
    }

    private static Expr Rod(int index)
    {
        var (sin, cos) = Math.SinCos(index + 0.5);
        var x = X - Math.Sin(3 * index);
        var y = Y - Math.Cos(5 * index);
        return Max(Abs(cos * x + sin * y) - 0.4, Abs(cos * y - sin * x) - 0.05);
    }

    private static Expr Random(Random random, int depth)
    {
        Expr Next() => Random(random, random.Next(depth / 2, depth));
        Expr Comparison() => Apply(random.GetItems([Op.Less, Op.Less, Op.LessOrEqual, Op.Equal], 1)[0], Next(), Next());
        if (depth == 0)
        {
            return random.GetItems([X, Y, Z, X - 0.25, 0.5 - Y, X + Y, P, 0, 0.75, -0.5], 1)[0];
        }

        return random.Next(20) switch
        {
            < 5 => Apply(random.GetItems([Op.Add, Op.Subtract, Op.Multiply, Op.Divide], 1)[0], Next(), Next()),
            < 9 => Apply(random.GetItems([Op.Min, Op.Max], 1)[0], Next(), Next()),
            9 or 10 => Abs(Next()),
            11 => Apply(random.GetItems([Op.Negate, Op.Sqrt, Op.Floor, Op.Tanh, Op.Sin], 1)[0], Next()),
            12 => Apply(Op.Multiply, P, Next()),
            13 => Apply(Op.Hypot, Next(), Next()),
            14 => Apply(Op.Pow, Next(), random.Next(2, 4)),
            15 => Apply(Op.CopySign, Next(), X - Y),
            16 => Select(Comparison() & !Comparison(), Next(), Next()),
            17 => Select(Comparison() | Comparison(), -1, 1),
            _ => Select(Comparison(), Next(), Next()),
        };
    }

    /// <summary>Splits the formula, and asserts that the tree agrees with it at random points.</summary>
    private static SignTree Checked(Expr formula, int points = 100)
    {
        var tree = BranchSplitter.Split(formula);
        Assert.Equal(tree, BranchSplitter.Split(formula));

        var random = new Random(formula.GetHashCode());
        double Coordinate() => 3 * random.NextDouble() - 1.5;
        for (int k = 0; k < points; k++)
        {
            var place = new Place(Coordinate(), Coordinate(), Coordinate(), k % 4 == 0 ? 0 : Coordinate());
            double value = place.Value(formula);
            bool agrees = place.IsDoubtful || place.IsIn(tree) == value < 0;
            Assert.True(agrees, agrees ? "" : $"{Show(formula)} is {value} at {place}");
        }

        return tree;
    }

    private static string Show(Expr node) => node.Op switch
    {
        Op.Constant => $"{node.Value}",
        Op.Variable or Op.Written => node.Name,
        _ => $"{node.Op}({string.Join(", ", node.Operands.Select(Show))})",
    };

    /// <summary>A point, and a value of the parameter.</summary>
    private sealed class Place(double x, double y, double z, double parameter)
    {
        private readonly Dictionary<Expr, double> values = new() { [X] = x, [Y] = y, [Z] = z, [P] = parameter };

        /// <summary>Whether some step so far had no finite value, or left its sign to rounding.</summary>
        public bool IsDoubtful => values.Where(step => !step.Key.IsConstant)
            .Any(step => !double.IsFinite(step.Value) || Math.Abs(step.Value) is > 0 and < 1e-12);

        public double Value(Expr formula)
        {
            foreach (var node in Graph.Order([formula], node => !values.ContainsKey(node)))
            {
                if (!values.ContainsKey(node))
                {
                    values[node] = node.IsConstant ? node.Value : Evaluate(node);
                }
            }

            return values[formula];
        }

        public bool IsIn(SignTree tree) => tree switch
        {
            SignTree.Constant constant => constant.IsInside,
            SignTree.Branch branch => Value(branch.Formula) < 0,
            SignTree.Complement complement => !IsIn(complement.Part),
            SignTree.Union => tree.Parts().Any(IsIn),
            SignTree.Parity parity => IsIn(parity.A) != IsIn(parity.B),
            SignTree.Choice choice => IsIn(Value(choice.Condition) != 0 ? choice.Then : choice.Otherwise),
            _ => tree.Parts().All(IsIn),
        };

        public override string ToString() => $"({x}, {y}, {z}) with P = {parameter}";

        private double Evaluate(Expr node)
        {
            double a = values[node[0]];
            double b = values[node[Math.Min(1, node.Operands.Count - 1)]];
            return node.Op switch
            {
                Op.Hypot => double.Hypot(a, b),
                Op.Pow => Math.Pow(a, b),
                Op.Tanh => Math.Tanh(a),
                Op.Sin => Math.Sin(a),
                _ => Arithmetic.Evaluate(node.Op, a, b, values[node.Operands[^1]]),
            };
        }
    }
}
