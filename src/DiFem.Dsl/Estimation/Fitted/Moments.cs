using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Estimation.Fitted;

/// <summary>The integrals of β over a triangle, with d the offset from its centroid.</summary>
/// <param name="Stiffness">∫β.</param>
/// <param name="Mass">∫β⁻¹.</param>
/// <param name="First">∫β⁻¹d.</param>
/// <param name="Second">∫d·β⁻¹d.</param>
/// <param name="Doubt">The share by which a coarser rule differs.</param>
internal readonly record struct Moments(
    SymmetricTensor Stiffness, SymmetricTensor Mass, Point First, double Second, double Doubt)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Moments OfUniform(in Triangle shape, SymmetricTensor beta, SymmetricTensor inverse)
    {
        Point a = inverse.Times(shape.A);
        double spread = (a.Dot(shape.A) + inverse.Times(shape.B).Dot(shape.B) - a.Dot(shape.B)) / 18;
        return new(beta.Scaled(shape.Area), inverse.Scaled(shape.Area), default, spread * shape.Area, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Moments Of(in Triangle shape, int material, Formulas formulas)
    {
        TwoRules rules = new(shape, stackalloc Point[TwoRules.Count], stackalloc double[TwoRules.Count]);
        Span<SymmetricTensor> beta = stackalloc SymmetricTensor[TwoRules.Count];
        formulas.WeightedCoefficient(material, shape.Origin, rules.Points, beta);
        Moments fine = Sum(shape, rules, beta, 0, TwoRules.Fine);
        Moments coarse = Sum(shape, rules, beta, TwoRules.Fine, TwoRules.Count);
        double stiffnessError = fine.Stiffness.Plus(-1, coarse.Stiffness).Norm / fine.Stiffness.Norm;
        double massError = fine.Mass.Plus(-1, coarse.Mass).Norm / fine.Mass.Norm;
        return fine with { Doubt = Math.Max(stiffnessError, massError) };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Moments Sum(in Triangle shape, in TwoRules rules, Span<SymmetricTensor> beta, int start, int end)
    {
        Moments sum = default;
        for (int q = start; q < end; q++)
        {
            double weight = rules.Weights[q];
            SymmetricTensor inverse = beta[q].Inverse();
            Point offset = rules.Points[q] - (shape.A + shape.B) / 3;
            Point moment = weight * inverse.Times(offset);
            sum = new(
                sum.Stiffness.Plus(weight, beta[q]),
                sum.Mass.Plus(weight, inverse),
                sum.First + moment,
                sum.Second + moment.Dot(offset),
                0);
        }

        return sum;
    }
}

/// <summary>A rule of degree 4 on a triangle and then one of degree 2, whose difference measures the error.</summary>
internal readonly ref struct TwoRules
{
    public const int Fine = 9, Count = 12;

    public TwoRules(scoped in Triangle shape, Span<Point> points, Span<double> weights)
    {
        AreaRule.OnTriangle(shape with { Origin = default }, 3, points, weights);
        AreaRule.OnPolygon([default, shape.A, shape.B], points[Fine..], weights[Fine..]);
        Points = points;
        Weights = weights;
    }

    public ReadOnlySpan<Point> Points { get; }

    public ReadOnlySpan<double> Weights { get; }
}
