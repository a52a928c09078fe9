using System.Runtime.CompilerServices;
using DiFem.Estimation.Cones;
using DiFem.Estimation.Fitted;
using DiFem.Meshes;

namespace DiFem.Estimation.Spaces;

/// <summary>Fluxes that are even along each side, and balance the source of each triangle.</summary>
internal sealed class BalancedSpace(FittedProblem problem)
    : Space(problem, problem.Mesh.Traces, problem.Mesh.TraceCount)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Links LinksOf(int triangle) =>
        Links.Balanced(Mesh.Shapes[triangle], Problem.MomentsOf(triangle).Mass);

    public override Conductances Within(Cone cone) => cone.Balanced;

    public override Point Place(in Triangle shape, int k) => shape.Origin + shape.OnEdge(k, 0.5);

    public override IEnumerable<Tie> TiesOf(int face) =>
        [new(Mesh.Faces[face].Traces.InnerStart, Mesh.Faces[face].Traces.OuterStart, face, FaceRule.Middle)];

    public override IEnumerable<Spring> SpringsOf(int face) =>
        [new(face, Mesh.Faces[face].Traces, FaceRule.Middle, Mesh.Faces[face].SeriesConductance)];

    public override double Offset(LoadCase data, int face, int point) => FaceRule.Mean(data.OffsetsOn(face));

    public override double[] Loads(LoadCase data)
    {
        double[] loads = new double[NodeCount];
        for (int side = 0; side < 3 * data.Sources.Length; side++)
        {
            loads[Nodes[side]] += data.Sources[side / 3].Balanced / 3;
        }

        foreach ((int index, Face face) in Mesh.Faces.Index())
        {
            loads[face.Loaded(face.Traces).Start] += FaceRule.Mean(data.LoadsOn(index));
        }

        return loads;
    }
}
