using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Runtime;

namespace DiFem.Generator.Checks;

/// <summary>Points that are certainly on each side, on the boundary of each side, and on the interface.</summary>
internal sealed class Survey
{
    private const int Candidates = 1024, PerSide = 96, OnInterface = 24, PerEdge = 12;

    private readonly TwoSides problem;
    private readonly Region region;
    private readonly List<Sample>[] sides = [[], []];

    public Survey(TwoSides problem, Region region, Laboratory laboratory)
    {
        this.problem = problem;
        (this.region, LevelSet) = (region, laboratory.Probe(problem.LevelSet.Value));
        foreach (var point in region.Interior(LevelSet is null ? PerSide : Candidates))
        {
            var side = LevelSet?.At(point) < 0 ? Side.Minus : Side.Plus;
            if (sides[(int)side].Count < PerSide && IsOn(side, point))
            {
                sides[(int)side].Add(point);
            }
        }

        if (LevelSet is not null && problem.LevelSet.Value.Gradient() is var gradient
            && (laboratory.Probe(gradient.X), laboratory.Probe(gradient.Y)) is ({ } dx, { } dy))
        {
            var (minus, plus) = (sides[0], sides[1]);
            var pairs = Enumerable.Range(0, Math.Min(minus.Count, plus.Count) == 0 ? 0 : OnInterface);
            Interface = [.. pairs.Select(k => Crossing(minus[k % minus.Count], plus[k % plus.Count], dx, dy)).OfType<Sample>()];
        }
    }

    /// <summary>Null if φ cannot be evaluated. Every point may then be on either side.</summary>
    public Probe? LevelSet { get; }

    /// <summary>Points where the interface is smooth, each with a radius that reaches the true curve.</summary>
    public IReadOnlyList<Sample> Interface { get; } = [];

    public IReadOnlyList<Sample> this[Side side] => sides[LevelSet is null ? (int)Side.Plus : (int)side];

    public List<Sample> Boundary(Condition condition, Side side) =>
    [
        .. from edge in region.Edges
           where problem.ConditionOn(edge.Name, side) == condition
           from k in Enumerable.Range(1, PerEdge)
           let point = region.Along(edge.From, edge.To, k * 0.6180339887498949 % 1)
           where IsOn(side, point)
           select point,
    ];

    private bool IsOn(Side side, Sample point) =>
        LevelSet?.Near(point) is not { } phi || (!phi.MayBeNaN && (side == Side.Minus ? phi.Upper < 0 : phi.Lower > 0));

    private Sample? Crossing(Sample inside, Sample outside, Probe dx, Probe dy)
    {
        var phi = LevelSet!;
        for (int halving = 0; halving < 52; halving++)
        {
            var middle = inside.Moved((outside.X - inside.X) / 2, (outside.Y - inside.Y) / 2);
            (inside, outside) = phi.At(middle) < 0 ? (middle, outside) : (inside, middle);
        }

        double slope = double.Hypot(dx.At(inside), dy.At(inside)), step = 1e-6 * region.Size;
        var point = inside
            with
        { Nx = dx.At(inside) / slope, Ny = dy.At(inside) / slope, Radius = 2 * phi.Near(inside).Magnitude / slope + region.Grain };

        // At a step, a pole or a corner, φ does not rise as its gradient says, and the gradient is no normal.
        bool Rises(double distance) =>
            Math.Abs(phi.At(point.Moved(distance * point.Nx, distance * point.Ny)) / (distance * slope) - 1) < 0.01;
        return region.Contains(point) && point.Radius < step && Rises(step) && Rises(-step) ? point : null;
    }
}
