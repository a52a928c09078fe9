using System.Runtime.CompilerServices;
using DiFem.Discretization.Boundaries;
using DiFem.Estimation.Cones;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Estimation.Fitted;

/// <summary>A problem's own data, as load cases.</summary>
internal sealed class ProblemCases(FittedProblem problem, SolveContext context)
{
    private readonly FittedMesh mesh = problem.Mesh;

    /// <summary>A unit mean gradient in a periodic cell.</summary>
    public LoadCase Periodic(Point gradient) =>
        LoadCase.OfOffsets(mesh, (face, _) => gradient.Dot(mesh.Faces[face].Shift)) with { Gradient = gradient };

    /// <summary>The data that prescribe u: Dirichlet and ambient values, and value jumps.</summary>
    public LoadCase Prescribed()
    {
        int held = Array.FindIndex(mesh.Faces, face => face.IsHeld);
        double level = held < 0 ? 0 : -Sample(held, FaceRule.Middle).Offset;
        return LoadCase.OfOffsets(mesh, Offset) with { Level = level };

        double Offset(int face, int q) => mesh.Faces[face].Kind == FaceKind.Free
            ? 0
            : Sample(face, q).Offset + (mesh.Faces[face].IsHeld ? level : 0);
    }

    /// <summary>The data that prescribe the flux: sources, Neumann values, flux jumps and conductors' totals.</summary>
    public LoadCase Forced()
    {
        double[] loads = Array.ConvertAll(problem.Samples, sample => sample.Load);
        LoadConductors(loads);
        bool hasLoads = loads.AsSpan().ContainsAnyExcept(0.0);
        bool hasSources = Enumerable.Range(0, mesh.Formulas.MaterialCount).Any(mesh.Formulas.HasSource);
        if (!hasSources && !(hasLoads && problem.Anchors.Length > 0))
        {
            return new() { Loads = hasLoads ? loads : [] };
        }

        Source[] sources = context.Allocate<Source>(mesh.Count);
        context.ForRanges(mesh.Count, 2048, (start, end) =>
        {
            for (int triangle = start; triangle < end; triangle++)
            {
                sources[triangle] = SourceOn(triangle);
            }
        });
        double[] moved = Array.ConvertAll(problem.Cones, cone => MoveToRim(cone, sources));
        LoadCase forced = new() { Loads = loads, Sources = sources, Moved = moved };
        Drain(forced);
        return forced;
    }

    private FaceData Sample(int face, int q) => problem.Samples[FaceRule.Count * face + q];

    /// <summary>Puts each conductor's whole flux on its first face.</summary>
    private void LoadConductors(double[] loads)
    {
        HashSet<Site> loaded = [];
        foreach ((int index, Face face) in mesh.Faces.Index())
        {
            if (face.Site is { IsHole: true } site && mesh.Boundary.IsConductor(site.Index) && loaded.Add(site))
            {
                double flux = mesh.Boundary.At(site, mesh.Materials[face.Inner / 3], face.Arc.Start, new(1, 0)).Data;
                loads.AsSpan(FaceRule.Count * index, FaceRule.Count).Fill(flux);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Source SourceOn(int triangle)
    {
        Triangle shape = mesh.Shapes[triangle];
        if (!mesh.Formulas.HasSource(mesh.Materials[triangle]))
        {
            return default;
        }

        TwoRules rules = new(shape, stackalloc Point[TwoRules.Count], stackalloc double[TwoRules.Count]);
        Span<double> f = stackalloc double[TwoRules.Count];
        mesh.Formulas.WeightedSource(mesh.Materials[triangle], shape.Origin, rules.Points, f);
        double total = 0;
        Point moments = default;
        for (int q = 0; q < TwoRules.Fine; q++)
        {
            total += rules.Weights[q] * f[q];
            moments += rules.Weights[q] * f[q] * shape.Reference(rules.Points[q]);
        }

        double variance = 0;
        double coarse = 0;
        for (int q = 0; q < TwoRules.Count; q++)
        {
            double deviation = f[q] - total / shape.Area;
            variance += q < TwoRules.Fine ? rules.Weights[q] * deviation * deviation : 0;
            coarse += q < TwoRules.Fine ? 0 : rules.Weights[q] * f[q];
        }

        // Payne and Weinberger's constant for a convex set is its diameter over π.
        double poincare = shape.Diameter / Math.PI;
        double slack = poincare * poincare * variance * (problem.MomentsOf(triangle).Mass.Norm / shape.Area);
        return new(total - moments.X - moments.Y, moments.X, moments.Y, slack, Math.Abs(total - coarse));
    }

    /// <summary>A cone has no source, so the triangles round it take them.</summary>
    private static double MoveToRim(Cone cone, Source[] sources)
    {
        double total = cone.Triangles.Sum(triangle => sources[triangle].Total);
        double gross = cone.Triangles.Sum(triangle => Math.Abs(sources[triangle].Total));
        Array.ForEach(cone.Triangles, triangle => sources[triangle] = default);
        foreach (RimSide side in cone.Rim)
        {
            double share = total * side.Angle / Math.Tau / 3;
            Source old = sources[side.Outside];
            sources[side.Outside] = old with { A = old.A + share, B = old.B + share, C = old.C + share };
        }

        return gross * Math.Sqrt(cone.Rim.Max(side => side.Beta.Inverse().Norm));
    }

    /// <summary>
    /// Takes each loose body's imbalance, which quadrature and chords leave, out of its best conductors.
    /// </summary>
    private void Drain(LoadCase forced)
    {
        double[] imbalances = new double[problem.Anchors.Length];
        double[] capacities = new double[problem.Anchors.Length];
        int[] loose = [.. Enumerable.Range(0, mesh.Count).Where(t => problem.Bodies[t] >= 0 && !problem.InCone[t])];
        foreach (int triangle in loose)
        {
            imbalances[problem.Bodies[triangle]] += forced.Sources[triangle].Total;
            capacities[problem.Bodies[triangle]] += Capacity(triangle);
        }

        foreach ((int index, Face face) in mesh.Faces.Index().Where(face => problem.Bodies[face.Item.Inner / 3] >= 0))
        {
            imbalances[problem.Bodies[face.Inner / 3]] += FaceRule.Mean(forced.LoadsOn(index));
        }

        foreach (int triangle in loose)
        {
            int body = problem.Bodies[triangle];
            double drain = -imbalances[body] * (Capacity(triangle) / capacities[body]) / 3;
            forced.Sources[triangle] = forced.Sources[triangle] with { Drain = drain };
        }

        double Capacity(int triangle) => problem.MomentsOf(triangle).Stiffness.Mean;
    }
}
