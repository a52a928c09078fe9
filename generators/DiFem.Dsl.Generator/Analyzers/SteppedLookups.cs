using DiFem.Generator.Diagnostics;
using DiFem.Generator.Model;
using DiFem.Generator.Reading;
using DiFem.Generator.Reading.Formulas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Analyzers;

/// <summary>
/// Finds a β that runs as written and uses the point only to choose among stored values, as a table of strata does.
/// </summary>
internal static class SteppedLookups
{
    public static void Find(Problem problem, ProblemReader reader)
    {
        var coefficients = problem.Materials.Select(material => material.Coefficient).OfType<Formula>();
        var names = coefficients.Where(beta => beta.Value.IsOpaque).Select(beta => beta.Member).ToList();
        foreach (var method in reader.Members.OfType<IMethodSymbol>().Where(method => names.Contains(method.Name)))
        {
            if (reader.Sources.CodeOf(method) is { } body && Steps(method, body))
            {
                reader.Findings.Add(Rules.SteppedCoefficient, method.Locations[0], method.Name, "", "");
            }
        }
    }

    private static bool Steps(IMethodSymbol method, IOperation body)
    {
        bool usesPoint = body.Descendants().OfType<IParameterReferenceOperation>()
            .Any(use => use.Parameter.ContainingSymbol.IsSame(method));
        var values = body.Descendants().OfType<IReturnOperation>().Select(exit => exit.ReturnedValue).ToList();
        bool hasChoice = values.Count > 1 || values.Exists(value => value?.DescendantsAndSelf().Any(IsChoice) == true);
        return usesPoint && hasChoice && values.TrueForAll(value => value is not null && IsStored(value));
    }

    private static bool IsChoice(IOperation operation) =>
        operation is IArrayElementReferenceOperation or IConditionalOperation
            or IPropertyReferenceOperation { Property.IsIndexer: true };

    /// <summary>Whether the value is one of a list of values that do not depend on the point.</summary>
    private static bool IsStored(IOperation value) => value switch
    {
        { ConstantValue.HasValue: true } or IInstanceReferenceOperation => true,
        IParameterReferenceOperation use => use.Parameter.ContainingSymbol.Name == ".ctor",
        ILocalReferenceOperation use => use.Local.IsForEach,
        IConversionOperation cast => IsStored(cast.Operand),
        IConditionalOperation { WhenFalse: { } otherwise } choice =>
            IsStored(choice.WhenTrue) && IsStored(otherwise),
        IArrayElementReferenceOperation element => IsStored(element.ArrayReference),
        IPropertyReferenceOperation indexer when indexer.Arguments.Any(index => index.Value.Type.IsReal()) => false,
        IMemberReferenceOperation member => member.Instance is null || IsStored(member.Instance),
        _ => false,
    };
}
