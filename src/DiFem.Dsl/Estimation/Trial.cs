using System.Runtime.CompilerServices;
using DiFem.Estimation.Fitted;
using DiFem.Meshes;

namespace DiFem.Estimation;

/// <summary>
/// A trial pair on one triangle: a gradient, and a flux σ = Mean + Spread·d with d from the centroid.
/// </summary>
internal readonly record struct LocalTrial(Point Gradient, Point Mean, double Spread);

/// <summary>
/// A load case's conforming u and balanced σ. By Prager and Synge's theorem the true solution lies on the sphere, in
/// the energy norm, whose diameter runs from the one to the other.
/// </summary>
/// <param name="Problem">The operator.</param>
/// <param name="Data">The load case.</param>
/// <param name="Values">u at the corners.</param>
/// <param name="Traces">The traces that give σ.</param>
/// <param name="AlgebraicError">The norm of what the two linear solves left.</param>
internal sealed record Trial(
    FittedProblem Problem, LoadCase Data, double[] Values, double[] Traces, double AlgebraicError)
{
    private FittedMesh Mesh => Problem.Mesh;

    /// <summary>The trial for this one's offsets together with another's loads.</summary>
    public Trial Plus(Trial forced) => new(
        Problem,
        forced.Data with { Offsets = Data.Offsets, Level = Data.Level },
        [.. Values.Zip(forced.Values, (a, b) => a + b)],
        [.. Traces.Zip(forced.Traces, (a, b) => a + b)],
        AlgebraicError + forced.AlgebraicError);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LocalTrial On(int triangle, in Moments moments)
    {
        ref readonly Triangle shape = ref Mesh.Shapes[triangle];
        ReadOnlySpan<int> corners = Mesh.Corners.AsSpan(3 * triangle, 3);
        ReadOnlySpan<int> traces = Mesh.Traces.AsSpan(3 * triangle, 3);
        Point first = shape.A.Normal;
        Point third = -shape.B.Normal;
        double u = Values[corners[0]];
        Point rise = (u - Values[corners[1]]) * third + (u - Values[corners[2]]) * first;
        double trace = Traces[traces[1]];
        Point push = (Traces[traces[0]] - trace) * first + (Traces[traces[2]] - trace) * third;
        double source = Data.Sources.Length == 0 ? 0 : Data.Sources[triangle].Balanced;
        return new(rise / (2 * shape.Area), moments.Mass.Inverse().Times(push), -source / (2 * shape.Area));
    }

    /// <summary>∫σ·n over a side, out of its triangle. A cone's triangles have none of their own.</summary>
    public double FluxThrough(int side)
    {
        Triangle shape = Mesh.Shapes[side / 3];
        LocalTrial local = Problem.InCone[side / 3] ? default : On(side / 3, Problem.MomentsOf(side / 3));
        return local.Mean.Dot(shape.Edge(side % 3).Normal) + local.Spread * 2 * shape.Area / 3;
    }

    /// <summary>∫σ·n over a face, out of its inner side.</summary>
    public double FluxAcross(int index)
    {
        Face face = Mesh.Faces[index];
        if (face.Kind == FaceKind.Spring)
        {
            return face.SeriesConductance * (face.Traces.Rise(Traces, 0) - FaceRule.Mean(Data.OffsetsOn(index)));
        }

        // The softer side's flux has the smaller rounding error.
        bool fromBeyond = face.Outer >= 0 && Problem.Beta(face.Outer / 3).Mean < Problem.Beta(face.Inner / 3).Mean;
        return fromBeyond ? -FluxThrough(face.Outer) - FaceRule.Mean(Data.LoadsOn(index)) : FluxThrough(face.Inner);
    }

    /// <summary>The conforming u's stretch at a point of a face's rule.</summary>
    public double Stretch(int face, int q) =>
        Mesh.Faces[face].Corners.Rise(Values, FaceRule.Points[q]) - Data.OffsetsOn(face)[q];

    /// <summary>u at the start and at the end of a side.</summary>
    public (double Start, double End) Along(int side) =>
        (Values[Mesh.Corners[side]], Values[Mesh.Corners[HalfEdge.NextId(side)]]);
}
