using DiFem.Generator.Checks.Sampling;
using DiFem.Generator.Model;

namespace DiFem.Generator.Checks.Mathematics;

/// <summary>The problem under check, with the means to try its formulas. Without a domain it has no points.</summary>
internal sealed record Subject(Problem Problem, Painting Painting, SamplePoints? Samples, Evaluators Evaluators)
{
    /// <summary>The coats of the class's own materials, in the order of the problem's.</summary>
    public IEnumerable<Coat> MaterialCoats =>
        from material in Problem.Materials
        from coat in Painting.Coats
        where ReferenceEquals(coat.Material, material) && material.Coefficient is not null
        select coat;

    /// <summary>Each material's formulas, and the points where they are used.</summary>
    public IEnumerable<(Material Material, Func<SampleSet?> Points)> Materials =>
        from material in Problem.Materials
        let coat = Painting.Coats.FirstOrDefault(coat => ReferenceEquals(coat.Material, material))
        select (material, (Func<SampleSet?>)(() => coat is null ? null : Samples?.Inside(coat)));

    /// <summary>The pairs of materials that were seen to meet, with the normal from Minus to Plus.</summary>
    public IEnumerable<(Contact Contact, SampleSet Points)> Contacts()
    {
        var coats = MaterialCoats.ToList();
        for (int a = 0; a < coats.Count; a++)
        {
            foreach (var other in coats.Skip(a + 1))
            {
                if (Samples?.Between(coats[a], other) is not { Points.Count: > 0 } points)
                {
                    continue;
                }

                var contact = Problem.Between(IndexOf(coats[a]), IndexOf(other));
                bool isForward = ReferenceEquals(contact.Minus, coats[a].Material);
                yield return (contact, isForward ? points : Samples.Between(other, coats[a]));
            }
        }

        int IndexOf(Coat coat) => Problem.Materials.TakeWhile(other => !ReferenceEquals(other, coat.Material)).Count();
    }

    /// <summary>Each condition in each material, and the points where it holds.</summary>
    public IEnumerable<(Condition Condition, Coat Coat, Func<SampleSet?> Points)> Boundaries =>
        from condition in Problem.Conditions
        from coat in MaterialCoats
        select (condition, coat, (Func<SampleSet?>)(() => Samples?.Boundary(condition, coat)));

    /// <summary>Where to try a formula. The points are found only if it varies.</summary>
    public static SampleSet PointsOf(FormulaEvaluator formula, Func<SampleSet?> points) =>
        formula.Varies ? points() ?? SampleSet.Empty : SampleSet.Anywhere;

    public string Describe(Sample point) => point == default ? "every point" : Samples!.Domain.Describe(point);

    public string Within(Material material) => material.Name switch
    {
        null => "in the materials of maps",
        var name when Problem.HasSides => $"on Side.{name}",
        var name => $"in \"{name}\"",
    };
}
