using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Checks.Sampling;

/// <summary>The background, a material or a hole, as one coat of a <see cref="Painting"/>.</summary>
/// <param name="Height">Its place in the order of painting. The background's is 0.</param>
/// <param name="Name">The name of its material or hole.</param>
/// <param name="Material">Null for a hole or a run-time map.</param>
/// <param name="Layer">Null for the background.</param>
/// <param name="LevelSet">Null for the background, and where only a solve will tell.</param>
internal sealed record Coat(int Height, string Name, Material? Material, Layer? Layer, FormulaEvaluator? LevelSet)
{
    public bool IsKnown => Layer is null || LevelSet is not null;

    public bool IsHole => Layer?.Kind == LayerKind.Hole;

    public bool Equals(Coat? other) => Height == other?.Height;

    public override int GetHashCode() => Height;

    public bool SurelyCovers(Cell cell) => Layer is null || LevelSet?.Over(cell) is { MayBeNaN: false, Upper: < 0 };

    public bool SurelyMisses(Cell cell) => LevelSet?.Over(cell) is { MayBeNaN: false, Lower: > 0 };
}

/// <summary>Which material or hole is on top at each point, as far as the compiler can tell.</summary>
internal sealed class Painting
{
    public Painting(Problem problem, Evaluators evaluators, Func<Layer, Expr> levelSetOf)
    {
        var background = problem.Background;
        Coats = [new(0, background.Name!, background, null, null), .. problem.Layers.Select(CoatOf)];

        Coat CoatOf(Layer layer, int index)
        {
            var material = problem.Materials.FirstOrDefault(candidate => candidate.Name == layer.Name);
            var levelSet = layer.Kind == LayerKind.Map ? null : evaluators.Of(levelSetOf(layer));
            return new(index + 1, layer.Name, layer.Kind == LayerKind.Material ? material : null, layer, levelSet);
        }
    }

    /// <summary>From the background up.</summary>
    public IReadOnlyList<Coat> Coats { get; }

    /// <summary>Whether some coat's place rests on the initial values of parameters.</summary>
    public bool IsAssumed => Coats.Any(coat => coat.LevelSet?.IsAssumed == true);

    public IEnumerable<Coat> Above(Coat coat) => Coats.Skip(coat.Height + 1);

    /// <summary>Whether it is known where the coat shows.</summary>
    public bool IsCertain(Coat coat) => coat.IsKnown && Above(coat).All(other => other.IsKnown);

    /// <summary>The top one of the known coats.</summary>
    public Coat TopAt(Sample point)
    {
        int height = Coats.Count - 1;
        while (height > 0 && !(Coats[height].LevelSet?.At(point) < 0))
        {
            height--;
        }

        return Coats[height];
    }

    /// <summary>Whether the coat shows all over the cell, unless the coats that are not known say otherwise.</summary>
    public bool Shows(Coat coat, Cell cell) => (!coat.IsKnown || coat.SurelyCovers(cell))
        && Above(coat).All(other => !other.IsKnown || other.SurelyMisses(cell));

    /// <summary>Whether the coat shows nowhere in the cell, whatever the coats that are not known.</summary>
    public bool Hides(Coat coat, Cell cell) =>
        coat.SurelyMisses(cell) || Above(coat).Any(other => other.SurelyCovers(cell));

    /// <summary>Every coat that may show somewhere in the cell.</summary>
    public IEnumerable<Coat> MayShow(Cell cell)
    {
        foreach (var coat in Coats.Reverse().Where(coat => !coat.SurelyMisses(cell)))
        {
            yield return coat;
            if (coat.SurelyCovers(cell))
            {
                yield break;
            }
        }
    }
}
