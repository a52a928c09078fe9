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
