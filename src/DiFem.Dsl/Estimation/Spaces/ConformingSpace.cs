using System.Runtime.CompilerServices;
using DiFem.Estimation.Cones;
using DiFem.Estimation.Fitted;
using DiFem.Meshes;

namespace DiFem.Estimation.Spaces;

/// <summary>Continuous linear functions.</summary>
internal sealed class ConformingSpace(FittedProblem problem)
    : Space(problem, problem.Mesh.Corners, problem.Mesh.CornerCount)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Links LinksOf(int triangle) =>
        Links.Conforming(Mesh.Shapes[triangle], Problem.MomentsOf(triangle).Stiffness);

    public override Conductances Within(Cone cone) => cone.Conforming;

    public override Point Place(in Triangle shape, int k) => shape.Origin + shape[k];

    public override IEnumerable<Tie> TiesOf(int face)
    {
        FaceNodes ends = Mesh.Faces[face].Corners;
        yield return new(ends.InnerStart, ends.OuterStart, face, FaceRule.Start);
        yield return new(ends.InnerEnd, ends.OuterEnd, face, FaceRule.End);
    }

    public override IEnumerable<Spring> SpringsOf(int face) => Enumerable.Range(1, FaceRule.Count - 2).Select(q =>
        new Spring(face, Mesh.Faces[face].Corners, q, FaceRule.Weights[q] * Mesh.Faces[face].Conductances[q]));

    public override double Offset(LoadCase data, int face, int point) => data.OffsetsOn(face)[point];

    public override double[] Loads(LoadCase data)
    {
        double[] loads = new double[NodeCount];
        for (int triangle = 0; triangle < data.Sources.Length; triangle++)
        {
            Source source = data.Sources[triangle];
            loads[Nodes[3 * triangle]] += source.A + source.Drain;
            loads[Nodes[3 * triangle + 1]] += source.B + source.Drain;
            loads[Nodes[3 * triangle + 2]] += source.C + source.Drain;
        }

        for (int k = 0; k < data.Loads.Length; k++)
        {
            (int index, int q) = Math.DivRem(k, FaceRule.Count);
            (int start, int end) = Mesh.Faces[index].Loaded(Mesh.Faces[index].Corners);
            loads[start] += FaceRule.Weights[q] * (1 - FaceRule.Points[q]) * data.Loads[k];
            loads[end] += FaceRule.Weights[q] * FaceRule.Points[q] * data.Loads[k];
        }

        return loads;
    }
}
