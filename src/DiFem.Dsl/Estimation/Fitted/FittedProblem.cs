using System.Runtime.CompilerServices;
using DiFem.Estimation.Cones;
using DiFem.Evaluation;
using DiFem.Execution;

namespace DiFem.Estimation.Fitted;

/// <summary>
/// The operator on a fitted mesh: β on its triangles, the kinds of its faces, and its cones and bodies.
/// </summary>
internal sealed class FittedProblem
{
    // Where a spring's conductance vanishes or is infinite on only part of a face, it is kept within this of the rest.
    private const double Extreme = 1e12;

    private readonly (SymmetricTensor Beta, SymmetricTensor Inverse)?[] uniform;
    private readonly Moments[] varying = [];

    public FittedProblem(FittedMesh mesh, IEnumerable<ConeSite> sites, SolveContext context)
    {
        Mesh = mesh;
        uniform = new (SymmetricTensor, SymmetricTensor)?[Formulas.MaterialCount];
        if (!TabulateUniform())
        {
            varying = context.Allocate<Moments>(mesh.Count);
            context.ForRanges(mesh.Count, 2048, MeasureVarying);
        }

        Samples = new FaceData[FaceRule.Count * mesh.Faces.Length];
        context.ForRanges(mesh.Faces.Length, 512, SampleFaces);
        InCone = new bool[mesh.Count];
        Cones = new ConeFinder(this).Build(sites, context);
        Bodies = FindLooseBodies(out int[] anchors);
        Anchors = anchors;
        Betas = (double.PositiveInfinity, 0);
        for (int triangle = 0; triangle < mesh.Count; triangle++)
        {
            double beta = Beta(triangle).Mean;
            Betas = (Math.Min(Betas.Least, beta), Math.Max(Betas.Most, beta));
        }
    }

    public FittedMesh Mesh { get; }

    public Formulas Formulas => Mesh.Formulas;

    /// <summary>The data of each face, at the points of the <see cref="FaceRule"/>.</summary>
    public FaceData[] Samples { get; }

    public (double Least, double Most) Betas { get; }

    public Cone[] Cones { get; }

    /// <summary>Marks the triangles that a cone stands in for.</summary>
    public bool[] InCone { get; }

    /// <summary>
    /// For each triangle that nothing ties to a given value, the index of its body, and otherwise −1.
    /// </summary>
    public int[] Bodies { get; }

    /// <summary>A triangle of each loose body's stiffest material.</summary>
    public int[] Anchors { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Moments MomentsOf(int triangle) => uniform[Mesh.Materials[triangle]] is var (beta, inverse)
        ? Moments.OfUniform(Mesh.Shapes[triangle], beta, inverse)
        : varying[triangle];

    public bool IsUniform(int triangle) => uniform[Mesh.Materials[triangle]] is not null;

    /// <summary>The mean of β over a triangle.</summary>
    public SymmetricTensor Beta(int triangle) => uniform[Mesh.Materials[triangle]]?.Beta
        ?? varying[triangle].Stiffness.Scaled(1 / Mesh.Shapes[triangle].Area);

    /// <summary>Says whether that covers every triangle.</summary>
    private bool TabulateUniform()
    {
        bool[] seen = new bool[uniform.Length];
        bool coversAll = true;
        for (int triangle = 0; triangle < Mesh.Count; triangle++)
        {
            int material = Mesh.Materials[triangle];
            if (!seen[material] && Formulas.IsUniform(material) && !Formulas.Problem.IsAxisymmetric)
            {
                SymmetricTensor beta = Formulas.Coefficient(material, Mesh.Shapes[triangle].Centroid);
                uniform[material] = (beta, beta.Inverse());
            }

            coversAll &= uniform[material] is not null;
            seen[material] = true;
        }

        return coversAll;
    }

    private void MeasureVarying(int start, int end)
    {
        for (int triangle = start; triangle < end; triangle++)
        {
            int material = Mesh.Materials[triangle];
            bool varies = uniform[material] is null;
            varying[triangle] = varies ? Moments.Of(Mesh.Shapes[triangle], material, Formulas) : default;
        }
    }

    private void SampleFaces(int start, int end)
    {
        double[] conductances = new double[FaceRule.Count];
        for (int index = start; index < end; index++)
        {
            Face face = Mesh.Faces[index];
            for (int q = 0; q < FaceRule.Count; q++)
            {
                Samples[FaceRule.Count * index + q] = FaceData.At(Mesh, face, FaceRule.Points[q]);
                conductances[q] = Samples[FaceRule.Count * index + q].Conductance;
            }

            double least = Math.Min(conductances[1], Math.Min(conductances[2], conductances[3]));
            double most = Math.Max(conductances[1], Math.Max(conductances[2], conductances[3]));
            face.Kind = most == 0 ? FaceKind.Free : double.IsInfinity(least) ? FaceKind.Tied : FaceKind.Spring;
            if (face.Kind == FaceKind.Spring)
            {
                (least, most) = double.IsInfinity(most) ? (least, Extreme * least) : (most / Extreme, most);
                face.Conductances = Array.ConvertAll(conductances, value => Math.Clamp(value, least, most));
            }
        }
    }

    private int[] FindLooseBodies(out int[] anchors)
    {
        // Each conductor, and the ground, comes before the triangles.
        int first = Mesh.SharedNodes;
        DisjointSets sets = new(first + Mesh.Count);
        for (int side = 0; side < 3 * Mesh.Count; side++)
        {
            if (Mesh.Neighbours[side] > side)
            {
                sets.Join(first + side / 3, first + Mesh.Neighbours[side] / 3);
            }
        }

        foreach (Face face in Mesh.Faces.Where(face => face.Kind != FaceKind.Free))
        {
            sets.Join(first + face.Inner / 3, face.Outer < 0 ? face.Traces.OuterStart : first + face.Outer / 3);
        }

        int[] bodies = new int[Mesh.Count];
        int[] ofRoot = new int[sets.Count];
        Array.Fill(ofRoot, -1);
        List<(int Triangle, double Beta)> stiffest = [];
        for (int triangle = 0; triangle < Mesh.Count; triangle++)
        {
            int root = sets.Root(first + triangle);
            if (root != FittedMesh.Ground && ofRoot[root] < 0)
            {
                ofRoot[root] = stiffest.Count;
                stiffest.Add((triangle, 0));
            }

            int body = bodies[triangle] = ofRoot[root];
            if (body >= 0 && !InCone[triangle] && Beta(triangle).Mean > stiffest[body].Beta)
            {
                stiffest[body] = (triangle, Beta(triangle).Mean);
            }
        }

        anchors = [.. stiffest.Select(anchor => anchor.Triangle)];
        return bodies;
    }
}
