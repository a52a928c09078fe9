namespace DiFem.Estimation.Fitted;

/// <summary>The source on a triangle.</summary>
/// <param name="A">∫f times the hat function of its first corner.</param>
/// <param name="B">The same for the second.</param>
/// <param name="C">The same for the third.</param>
/// <param name="Slack">The energy of a flux that would balance f less its mean, at most.</param>
/// <param name="Doubt">How far a coarser rule is from the total.</param>
internal readonly record struct Source(double A, double B, double C, double Slack, double Doubt)
{
    public double Total => A + B + C;

    /// <summary>Added to each corner's integral to balance a loose body.</summary>
    public double Drain { get; init; }

    public double Balanced => Total + 3 * Drain;
}

/// <summary>
/// The data of one problem on a fitted mesh. Offsets prescribe u and loads prescribe the flux. A part that is absent is
/// an empty array.
/// </summary>
internal sealed record LoadCase
{
    private static readonly double[] None = new double[FaceRule.Count];

    /// <summary>By face, at the points of the <see cref="FaceRule"/>.</summary>
    public double[] Offsets { get; init; } = [];

    /// <inheritdoc cref="Offsets"/>
    public double[] Loads { get; init; } = [];

    /// <summary>By triangle.</summary>
    public Source[] Sources { get; init; } = [];

    /// <summary>By cone, the norm of the flux that would take its sources back from its rim.</summary>
    public double[] Moved { get; init; } = [];

    /// <summary>The mean gradient in a periodic cell.</summary>
    public Point Gradient { get; init; }

    /// <summary>The constant that was taken off the given values of u, to keep their digits.</summary>
    public double Level { get; init; }

    public bool IsEmpty => Offsets.Length + Loads.Length + Sources.Length == 0;

    public ReadOnlySpan<double> OffsetsOn(int face) => On(Offsets, face);

    public ReadOnlySpan<double> LoadsOn(int face) => On(Loads, face);

    public Source SourceOn(int triangle) => Sources.Length == 0 ? default : Sources[triangle];

    public double MovedIn(int cone) => Moved.Length == 0 ? 0 : Moved[cone];

    /// <summary>A case of offsets alone, given by face and point.</summary>
    public static LoadCase OfOffsets(FittedMesh mesh, Func<int, int, double> offset)
    {
        double[] offsets = new double[FaceRule.Count * mesh.Faces.Length];
        for (int k = 0; k < offsets.Length; k++)
        {
            offsets[k] = offset(k / FaceRule.Count, k % FaceRule.Count);
        }

        return new() { Offsets = offsets.AsSpan().ContainsAnyExcept(0.0) ? offsets : [] };
    }

    private static ReadOnlySpan<double> On(double[] samples, int face) =>
        samples.Length == 0 ? None : samples.AsSpan(FaceRule.Count * face, FaceRule.Count);
}
