using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>Generated code that maps each row of one batch to a row of another.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void BatchKernel(Batch input, Batch output);

/// <summary>Generated code that integrates the source against test functions, by a rule given as a table.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void MomentKernel(ReadOnlySpan<double> table, int functions, Batch input, Batch output);

/// <summary>Generated code that encloses a level set over a box, given as the range of each coordinate.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate Interval BoundsKernel(ReadOnlySpan<Interval> box);

/// <summary>
/// Generated code that encloses a formula, the sum of the sizes of its derivatives, and a whole number that changes
/// wherever it may step. The box has the range of each coordinate, and then of each component of the normal.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate (Interval Value, Interval Slope, Interval Steps) VariationKernel(ReadOnlySpan<Interval> box);

/// <summary>A role with its generated code.</summary>
/// <param name="member">The user's member that gives it, or that it is derived from.</param>
/// <param name="traits">What is known about it.</param>
/// <param name="values">Its values at points. Data that are derived on a boundary or an interface have none.</param>
/// <param name="variations">
/// The bounds of translated data that vary. A tensor has one for each entry: β along that axis, or along the
/// diagonal between those two.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CompiledRole(
    string member, RoleTraits traits, BatchKernel? values, params VariationKernel[] variations)
{
    internal Role Role { get; } = new(member, traits);

    internal BatchKernel? Values => values;

    internal VariationKernel[] Variations => variations;
}
