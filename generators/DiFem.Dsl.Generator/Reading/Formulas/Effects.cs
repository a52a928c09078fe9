using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>Recognises code that may give another value each time that it runs.</summary>
internal static class Effects
{
    public static bool IsRandom(IInvocationOperation call) => call.TargetMethod.ContainingType.Name.Contains("Random");

    public static bool AreIn(IOperation body) => body.Descendants().Any(operation => operation switch
    {
        IAssignmentOperation { Target: IMemberReferenceOperation member } => member.Instance
            is null or IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance },
        IIncrementOrDecrementOperation { Target: IMemberReferenceOperation } => true,
        IArgumentOperation { Parameter.RefKind: RefKind.Ref, Value: IMemberReferenceOperation } => true,
        IInvocationOperation call => IsRandom(call),
        _ => false,
    });
}
