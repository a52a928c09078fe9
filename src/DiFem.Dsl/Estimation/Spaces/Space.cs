using System.Runtime.CompilerServices;
using DiFem.Estimation.Cones;
using DiFem.Estimation.Fitted;
using DiFem.Meshes;

namespace DiFem.Estimation.Spaces;

/// <summary>The conductances between a triangle's three nodes, each named for the node that it is opposite.</summary>
internal readonly record struct Links(double First, double Second, double Third)
{
    /// <summary>Those of the matrix N·TN, where N are the normals of the three sides in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Links OfSides(in Triangle shape, SymmetricTensor tensor)
    {
        Point first = shape.A.Normal;
        Point second = (shape.B - shape.A).Normal;
        Point third = -shape.B.Normal;
        Point turned = tensor.Times(first);
        return new(-tensor.Times(second).Dot(third), -turned.Dot(third), -turned.Dot(second));
    }

    /// <summary>
    /// The linear conforming element, whose nodes are the corners. Each faces the side after its own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Links Conforming(in Triangle shape, SymmetricTensor stiffness)
    {
        Links sides = OfSides(shape, stiffness.Scaled(1 / (4 * shape.Area) / shape.Area));
        return new(sides.Second, sides.Third, sides.First);
    }

    /// <summary>The hybridised Raviart–Thomas element, whose nodes are the traces on the sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Links Balanced(in Triangle shape, SymmetricTensor mass) => OfSides(shape, mass.Inverse());
}

/// <summary>A conductance on a face's stretch at one point.</summary>
internal readonly record struct Spring(int Face, FaceNodes Nodes, int Point, double Conductance);

/// <summary>
/// One of the two discretisations on a fitted mesh, as a network of conductances. The conforming one is too stiff, and
/// the balanced one too soft.
/// </summary>
internal abstract class Space(FittedProblem problem, int[] nodes, int nodeCount)
{
    public FittedProblem Problem => problem;

    public FittedMesh Mesh => problem.Mesh;

    /// <summary>Three for each triangle.</summary>
    public int[] Nodes => nodes;

    public int NodeCount => nodeCount;

    public abstract Links LinksOf(int triangle);

    public abstract Conductances Within(Cone cone);

    /// <summary>Where a triangle's node lies.</summary>
    public abstract Point Place(in Triangle shape, int k);

    public abstract IEnumerable<Tie> TiesOf(int face);

    public abstract IEnumerable<Spring> SpringsOf(int face);

    /// <summary>The offset that a tie or a spring takes at a point of a face's rule.</summary>
    public abstract double Offset(LoadCase data, int face, int point);

    public abstract double[] Loads(LoadCase data);

    /// <summary>The values round a cone, as if no periodic seam ran through it.</summary>
    public double[] OnRim(Cone cone, double[] values, Point gradient) =>
        Array.ConvertAll(cone.Rim, side => values[nodes[side.Side]] + gradient.Dot(side.Shift));
}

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
