using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using DiFem.Generator.Symbolic.Branches;

namespace DiFem.Generator.Checks.Sampling;

/// <summary>A point that was found; or else whether it is proved that there is none.</summary>
internal readonly record struct SearchResult(Sample? Point, bool IsAbsent = false);

/// <summary>Searches the domain cell by cell for what samples can miss, such as a thin layer.</summary>
internal sealed class CellSearch(DomainShape domain, IReadOnlyList<Cell> start)
{
    /// <summary>Enough to tell two nested circles apart when they are a few hundredths of a radius apart.</summary>
    private const int MaxSplits = 400;

    /// <summary>More cells than this to start from would use up the budget.</summary>
    private const int MaxCells = 1200;

    /// <summary>In grains: edges as close as this differ by rounding alone.</summary>
    private const double Flush = 16;

    /// <summary>A search in which an edge that only touches the domain counts as in it.</summary>
    public static CellSearch Closed(DomainShape domain) => new(domain, [domain.Bounds.Grown(2 * domain.Grain)]);

    /// <summary>
    /// A search of the cells between the coats' edges that are square to an axis. It leaves out the edges
    /// themselves, where intervals could never tell that one shape is flush with another.
    /// </summary>
    public static CellSearch BetweenEdges(Space space, DomainShape domain, Painting painting, Evaluators evaluators)
    {
        var levelSets = painting.Coats.Select(coat => coat.LevelSet?.Formula).OfType<Expr>();
        var branches = levelSets.SelectMany(levelSet => BranchSplitter.Split(levelSet).Branches());
        var edges = branches.Where(branch => branch.IsStraight).Select(branch => branch.Formula).ToList();
        double margin = Flush * domain.Grain;
        var gaps = domain.Axes.Select(axis => Gaps(Cuts(axis), domain, axis, margin));
        return new(domain, [.. Lattice.Product(gaps.ToList()).Select(CellOf)]);

        IEnumerable<double> Cuts(int axis) =>
            from edge in edges
            let slopes = space.Gradient(edge)
            where slopes.Without(axis).Components.All(slope => slope.Is(0))
            select -evaluators.Of(edge)!.At(default) / evaluators.Of(slopes[axis])!.At(default);

        Cell CellOf((double Middle, double Reach)[] sides) => new(
            new(Vector.Of(domain.Dimension, axis => sides[axis].Middle), domain.Grain),
            Vector.Of(domain.Dimension, axis => sides[axis].Reach));
    }

    /// <summary>Depth first, which reaches the width of a thin layer in a few steps.</summary>
    /// <param name="fills">Whether what is sought fills a cell.</param>
    /// <param name="misses">Whether it is nowhere in a cell.</param>
    public SearchResult Find(Func<Cell, bool> fills, Func<Cell, bool> misses)
    {
        var pending = new Stack<Cell>(start);
        bool isProof = true;
        int splits = 0;
        while (pending.Count > 0)
        {
            var cell = pending.Pop();
            if (domain.Share(cell).Upper == 0 || misses(cell))
            {
                continue;
            }

            if (domain.Contains(cell.Centre) && fills(cell.Centre.Around(domain.SmallStep)))
            {
                return new(cell.Centre);
            }

            if (splits == MaxSplits || cell.Reach.Largest < domain.SmallStep)
            {
                isProof = false;
                continue;
            }

            splits++;
            foreach (var part in cell.Parts(domain.Dimension, perAxis: 2))
            {
                pending.Push(part);
            }
        }

        return new(null, isProof);
    }

    private static List<(double Middle, double Reach)> Gaps(
        IEnumerable<double> lines, DomainShape domain, int axis, double margin)
    {
        double least = domain.Least[axis];
        double most = least + domain.Extent[axis];
        var inner = lines.Where(line => line > least && line < most).Distinct().OrderBy(line => line).ToList();
        bool areFew = Math.Pow(inner.Count, domain.Dimension) <= MaxCells;
        List<double> cuts = areFew ? [least, .. inner, most] : [least, most];
        var gaps = cuts.Zip(cuts.Skip(1), (from, to) => (Middle: from / 2 + to / 2, Reach: (to - from) / 2 - margin));
        return [.. gaps.Where(gap => gap.Reach > 0)];
    }
}
