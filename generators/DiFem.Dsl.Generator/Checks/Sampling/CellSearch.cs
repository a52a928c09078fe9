using DiFem.Generator.Symbolic;
using DiFem.Generator.Symbolic.Branches;

namespace DiFem.Generator.Checks.Sampling;

/// <summary>A point that was found; or else whether it is proved that there is none.</summary>
internal readonly record struct SearchResult(Sample? Point, bool IsAbsent = false);

/// <summary>Searches the domain cell by cell for what samples can miss, such as a thin layer.</summary>
internal sealed class CellSearch(DomainPolygon domain, IReadOnlyList<Cell> start)
{
    /// <summary>Enough to tell two nested circles apart when they are a few hundredths of a radius apart.</summary>
    private const int MaxSplits = 400;

    /// <summary>More lines than this make more cells than the budget allows.</summary>
    private const int MaxLines = 32;

    /// <summary>In grains: edges as close as this differ by rounding alone.</summary>
    private const double Flush = 16;

    /// <summary>A search in which an edge that only touches the domain counts as in it.</summary>
    public static CellSearch Closed(DomainPolygon domain) => new(domain, [domain.Bounds.Grown(2 * domain.Grain)]);

    /// <summary>
    /// A search of the cells between the horizontal and vertical edges of the coats. It leaves out the edges
    /// themselves, where intervals could never tell that one shape is flush with another.
    /// </summary>
    public static CellSearch BetweenEdges(DomainPolygon domain, Painting painting, Evaluators evaluators)
    {
        var levelSets = painting.Coats.Select(coat => coat.LevelSet?.Formula).OfType<Expr>();
        var branches = levelSets.SelectMany(levelSet => BranchSplitter.Split(levelSet).Branches());
        var edges = branches.Where(branch => branch.IsStraight).Select(branch => branch.Formula).ToList();
        double margin = Flush * domain.Grain;
        var columns = Gaps(Lines(Expr.X, Expr.Y), domain.Left, domain.Left + domain.Width, margin);
        var rows = Gaps(Lines(Expr.Y, Expr.X), domain.Bottom, domain.Bottom + domain.Height, margin);
        var cells =
            from column in columns
            from row in rows
            select new Cell(new(column.Middle, row.Middle, domain.Grain), column.Reach, row.Reach);
        return new(domain, [.. cells]);

        IEnumerable<double> Lines(Expr across, Expr along) =>
            from edge in edges
            where edge.By(along).Is(0)
            select -evaluators.Of(edge)!.At(default) / evaluators.Of(edge.By(across))!.At(default);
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

            if (domain.Contains(cell.Centre) && fills(new(cell.Centre, domain.SmallStep, domain.SmallStep)))
            {
                return new(cell.Centre);
            }

            if (splits == MaxSplits || Math.Max(cell.HalfWidth, cell.HalfHeight) < domain.SmallStep)
            {
                isProof = false;
                continue;
            }

            splits++;
            foreach (var quarter in cell.Quarters())
            {
                pending.Push(quarter);
            }
        }

        return new(null, isProof);
    }

    private static List<(double Middle, double Reach)> Gaps(
        IEnumerable<double> lines, double least, double most, double margin)
    {
        var inner = lines.Where(line => line > least && line < most).Distinct().OrderBy(line => line).ToList();
        List<double> cuts = inner.Count <= MaxLines ? [least, .. inner, most] : [least, most];
        var gaps = cuts.Zip(cuts.Skip(1), (from, to) => (Middle: from / 2 + to / 2, Reach: (to - from) / 2 - margin));
        return [.. gaps.Where(gap => gap.Reach > 0)];
    }
}
