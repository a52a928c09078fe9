using System.Runtime.CompilerServices;
using DiFem.Estimation.Cones;
using DiFem.Estimation.Fitted;
using DiFem.Estimation.Spaces;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Estimation;

/// <summary>The sums that a <see cref="Pairing"/> takes over some part of the domain.</summary>
internal struct Terms
{
    /// <summary>a(u₁, u₂) of the conforming trials, with the springs.</summary>
    public double Energy;

    /// <summary>What turns that into the reciprocal work: the loads, the ties' mismatch and the lunes.</summary>
    public double Rest;

    /// <summary>The product of the two trials' differences between ∇u and β⁻¹σ.</summary>
    public double Gap;

    /// <summary>For the first trial, the energy of what would make it meet its data exactly.</summary>
    public double Slack;

    /// <summary>The part of <see cref="Rest"/> that corrects for chords.</summary>
    public double Lunes;

    /// <summary>How far the rest may be off, by quadrature and for want of higher terms.</summary>
    public double Doubt;

    /// <summary>The size of the energy where curves touch.</summary>
    public double AtContacts;

    public void Add(in Terms other)
    {
        AtContacts += other.AtContacts;
        Energy += other.Energy;
        Rest += other.Rest;
        Gap += other.Gap;
        Slack += other.Slack;
        Lunes += Math.Abs(other.Lunes);
        Doubt += other.Doubt;
    }
}

/// <summary>
/// The terms of the reciprocal work of two load cases, B = a(u₁, u₂) − F₁(u₂) − F₂(u₁), as their trials have them. An
/// energy, a flux and an effective coefficient are each B for some two cases.
/// </summary>
internal sealed class Pairing(Trial first, Trial second)
{
    // The energy that lifts a mismatch on a tied face, over β and its mean square; and that carries an uneven load,
    // times β, over its variance. Each is that of a well-shaped triangle.
    private const double Lifting = 5, Carrying = 0.5;

    // Where curves touch, the energy may be wrong by this many times itself.
    private const double Touch = 4;

    private const int Chunk = 4096;

    private readonly FittedProblem problem = first.Problem;
    private readonly FittedMesh mesh = first.Problem.Mesh;

    /// <summary>
    /// The total, with the sizes of the lunes' terms summed by background triangle, where thin walls cancel.
    /// </summary>
    /// <param name="context">The threads.</param>
    /// <param name="visit">
    /// Told the terms of each background triangle, from any thread, and then those of the cones.
    /// </param>
    public Terms Sum(SolveContext context, Action<int, Terms>? visit = null)
    {
        int parents = mesh.Background.TriangleCount;
        var sums = new Terms[(parents + Chunk - 1) / Chunk];
        context.ForRanges(parents, Chunk, (start, end) => sums[start / Chunk] = Sum(start, end, visit));
        Terms total = default;
        Array.ForEach(sums, sum => total.Add(sum));
        foreach ((int index, Cone cone) in problem.Cones.Index())
        {
            Terms terms = OnCone(index);
            total.Add(terms);

            // The error of the rings comes from the angles between their rays.
            double cubes = cone.Rim.Sum(side => Math.Pow(side.Angle, 3));
            foreach (RimSide side in cone.Rim)
            {
                visit?.Invoke(mesh.Parents[side.Side / 3], new() { Gap = terms.Gap * Math.Pow(side.Angle, 3) / cubes });
            }
        }

        return total;
    }

    public Terms OnCone(int index)
    {
        Cone cone = problem.Cones[index];
        (double[] u1, double[] traces1, double[] middles1) = OnRim(cone, first);
        (double[] u2, double[] traces2, double[] middles2) = OnRim(cone, second);
        double energy = cone.Conforming.Energy(u1, u2);
        double mixed = Dense.Dot(cone.Balanced.Fluxes(traces1), middles2)
            + Dense.Dot(cone.Balanced.Fluxes(traces2), middles1);
        double norm1 = Math.Sqrt(Math.Abs(cone.Conforming.Energy(u1, u1)));
        double norm2 = Math.Sqrt(Math.Abs(cone.Conforming.Energy(u2, u2)));
        (double moved1, double moved2) = (first.Data.MovedIn(index), second.Data.MovedIn(index));
        return new()
        {
            Energy = energy,
            Gap = energy + cone.Balanced.Energy(traces1, traces2) - mixed,
            Doubt = cone.Variation * norm1 * norm2 + moved1 * norm2 + moved2 * norm1 + moved1 * moved2,
        };
    }

    /// <summary>u at the corners, the traces, and the mean of u on each side less a constant.</summary>
    private (double[], double[], double[]) OnRim(Cone cone, Trial trial)
    {
        double[] corners = new ConformingSpace(problem).OnRim(cone, trial.Values, trial.Data.Gradient);
        double[] traces = new BalancedSpace(problem).OnRim(cone, trial.Traces, trial.Data.Gradient);
        double[] middles = [.. corners.Select((u, k) => (u + corners[(k + 1) % corners.Length]) / 2 - corners[0])];
        return (corners, traces, middles);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Terms Sum(int start, int end, Action<int, Terms>? visit)
    {
        Terms sum = default;
        int face = mesh.FirstFaceFrom(mesh.Firsts[start]);
        for (int parent = start; parent < end; parent++)
        {
            Terms terms = default;
            for (int triangle = mesh.Firsts[parent]; triangle < mesh.Firsts[parent + 1]; triangle++)
            {
                if (!problem.InCone[triangle])
                {
                    AddTriangle(triangle, ref terms);
                }

                for (; face < mesh.Faces.Length && mesh.Faces[face].Inner / 3 == triangle; face++)
                {
                    AddFace(face, ref terms);
                }
            }

            if (mesh.Touching.Count > 0 && mesh.Touching.Contains(parent))
            {
                terms.AtContacts = Math.Abs(terms.Energy);
                terms.Doubt += Touch * terms.AtContacts;
            }

            sum.Add(terms);
            visit?.Invoke(parent, terms);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTriangle(int triangle, ref Terms terms)
    {
        Moments moments = problem.MomentsOf(triangle);
        LocalTrial one = first.On(triangle, moments);
        LocalTrial two = ReferenceEquals(first, second) ? one : second.On(triangle, moments);
        double energy = moments.Stiffness.Times(one.Gradient).Dot(two.Gradient);
        double mixed = mesh.Shapes[triangle].Area * (one.Gradient.Dot(two.Mean) + two.Gradient.Dot(one.Mean));
        double complementary = moments.Mass.Times(one.Mean).Dot(two.Mean)
            + moments.First.Dot(one.Spread * two.Mean + two.Spread * one.Mean)
            + moments.Second * one.Spread * two.Spread;
        terms.Energy += energy;
        terms.Gap += energy - mixed + complementary;
        if (moments.Doubt > 0)
        {
            double norm = Math.Sqrt(moments.Stiffness.Times(one.Gradient).Dot(one.Gradient));
            terms.Doubt += moments.Doubt * norm * Math.Sqrt(moments.Stiffness.Times(two.Gradient).Dot(two.Gradient));
        }

        if (first.Data.Sources.Length + second.Data.Sources.Length > 0)
        {
            AddSource(triangle, first, second, ref terms);
            AddSource(triangle, second, first, ref terms);
            terms.Slack += first.Data.SourceOn(triangle).Slack;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSource(int triangle, Trial loaded, Trial moved, ref Terms terms)
    {
        Source source = loaded.Data.SourceOn(triangle);
        (double a, double b) = moved.Along(3 * triangle);
        double c = moved.Values[mesh.Corners[3 * triangle + 2]];
        terms.Rest -= source.A * a + source.B * b + source.C * c;
        terms.Doubt += source.Doubt * Math.Abs(a + b + c) / 3;
    }

    private void AddFace(int index, ref Terms terms)
    {
        Face face = mesh.Faces[index];
        double flux1 = first.FluxAcross(index);
        double flux2 = second.FluxAcross(index);
        AddData(index, first, second, flux2, ref terms);
        AddData(index, second, first, flux1, ref terms);

        double inner = problem.Beta(face.Inner / 3).Mean;
        double outer = face.Outer < 0 ? inner : problem.Beta(face.Outer / 3).Mean;
        double meanLoad = FaceRule.Mean(first.Data.LoadsOn(index));
        for (int q = 1; q < FaceRule.End; q++)
        {
            double weight = FaceRule.Weights[q];
            double stretch1 = first.Stretch(index, q);
            double stretch2 = second.Stretch(index, q);
            double uneven = first.Data.LoadsOn(index)[q] - meanLoad;
            double carrier = face.Kind == FaceKind.Tied ? Math.Max(inner, outer) : outer;
            terms.Slack += weight * Carrying * uneven * uneven / carrier;
            if (face.Kind == FaceKind.Spring)
            {
                double conductance = face.Conductances[q];
                terms.Energy += weight * conductance * stretch1 * stretch2;
                terms.Gap += weight * conductance * (stretch1 - flux1 / conductance) * (stretch2 - flux2 / conductance);
            }
            else if (face.Kind == FaceKind.Tied)
            {
                terms.Rest += weight * (flux1 * stretch2 + flux2 * stretch1);
                terms.Slack += weight * Lifting * Math.Min(inner, outer) * stretch1 * stretch1;
            }
        }

        if (!face.Arc.IsStraight)
        {
            double lost = face.Outer < 0 ? 0 : Eshelby(index, face.Outer, flux1, flux2);
            double jump = Eshelby(index, face.Inner, flux1, flux2) - lost;
            terms.Lunes += face.Arc.Lune * jump;
            terms.Rest += face.Arc.Lune * jump;
        }
    }

    /// <summary>The work of one case's load on the other's u, and the doubts of quadrature.</summary>
    private void AddData(int index, Trial loaded, Trial moved, double movedFlux, ref Terms terms)
    {
        Face face = mesh.Faces[index];
        ReadOnlySpan<double> loads = loaded.Data.LoadsOn(index);
        (int start, int end) = face.Loaded(face.Corners);
        for (int q = 1; q < FaceRule.End; q++)
        {
            double u = double.Lerp(moved.Values[start], moved.Values[end], FaceRule.Points[q]);
            terms.Rest -= FaceRule.Weights[q] * loads[q] * u;
        }

        terms.Doubt += FaceRule.Doubt(loads) * Math.Abs(moved.Values[start] + moved.Values[end]) / 2;
        terms.Doubt += FaceRule.Doubt(loaded.Data.OffsetsOn(index)) * Math.Abs(movedFlux);
    }

    /// <summary>
    /// What B gains for each unit of area that one side of a face gains: the normal part of Eshelby's tensor. It is
    /// written in the slope along the face and the flux across it, which a sliver has right.
    /// </summary>
    private double Eshelby(int index, int side, double flux1, double flux2)
    {
        Face face = mesh.Faces[index];
        Triangle shape = mesh.Shapes[side / 3];
        SymmetricTensor beta = problem.Beta(side / 3);
        double length = face.Arc.Along.Length;
        Point tangent = face.Arc.Along / length;
        double across = beta.Times(tangent.Normal).Dot(tangent.Normal);
        double skew = beta.Times(tangent.Normal).Dot(tangent) / across;
        double along = beta.Times(tangent).Dot(tangent) - skew * skew * across;
        (double u1, double slope1, double q1, double f1) = State(first, flux1);
        (double u2, double slope2, double q2, double f2) = State(second, flux2);
        return along * slope1 * slope2 - q1 * (q2 / across) + skew * (q1 * slope2 + q2 * slope1) - f1 * u2 - f2 * u1;

        (double Value, double Slope, double Flux, double Source) State(Trial trial, double flux)
        {
            (double start, double end) = trial.Along(side);
            bool isInner = side == face.Inner;
            double load = isInner ? 0 : FaceRule.Mean(trial.Data.LoadsOn(index));
            double slope = (isInner ? end - start : start - end) / length;
            return ((start + end) / 2, slope, (flux + load) / length, trial.Data.SourceOn(side / 3).Total / shape.Area);
        }
    }
}
