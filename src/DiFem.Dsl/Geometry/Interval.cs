using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>A closed range that encloses every value a formula takes, NaN aside.</summary>
/// <param name="Lower">The least value.</param>
/// <param name="Upper">The greatest value.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly partial record struct Interval(double Lower, double Upper)
{
    /// <summary>The range that says nothing.</summary>
    public static Interval Entire => new(double.NegativeInfinity, double.PositiveInfinity);
}
