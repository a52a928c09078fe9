using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Results;

namespace DiFem.Hosting.Running;

/// <summary>What can be said of a cell's effective coefficient without solving for it.</summary>
/// <param name="Lower">Wiener's lower bound, from a uniform flux: the harmonic mean, with any contact resistance in series.</param>
/// <param name="Upper">Wiener's upper bound, from a uniform gradient: the arithmetic mean.</param>
/// <param name="Phases">The two materials, if they are uniform, isotropic and in perfect contact.</param>
internal sealed record Bounds(SymmetricTensor Lower, SymmetricTensor Upper, TwoPhases? Phases)
{
    public static Bounds Of(Solution solution)
    {
        DiscreteField field = solution.Field;
        double area = solution.Area(Side.Minus) + solution.Area(Side.Plus);
        SymmetricTensor? minus = Uniform(field, Side.Minus), plus = Uniform(field, Side.Plus);
        SymmetricTensor contact = Contact(field);
        return new(
            Sum(Integral(beta => beta.Inverse()), contact).Scaled(1 / area).Inverse(),
            Integral(beta => beta).Scaled(1 / area),
            contact == default && Scalar(minus) is { } inner && Scalar(plus) is { } outer ? new(inner, outer) : null);

        SymmetricTensor Integral(Func<SymmetricTensor, SymmetricTensor> of) => minus is { } a && plus is { } b
            ? Sum(of(a).Scaled(solution.Area(Side.Minus)), of(b).Scaled(solution.Area(Side.Plus)))
            : new(Integrate(field, beta => of(beta).XX), Integrate(field, beta => of(beta).XY), Integrate(field, beta => of(beta).YY));
    }

    private static double? Scalar(SymmetricTensor? beta) => beta is { XY: 0, XX: var xx, YY: var yy } && xx == yy ? xx : null;

    private static SymmetricTensor Sum(SymmetricTensor a, SymmetricTensor b) => new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    /// <summary>β on a side, if the cell has that side and β is the same throughout it.</summary>
    private static SymmetricTensor? Uniform(DiscreteField field, Side side)
    {
        for (int triangle = 0; field.Formulas.IsUniform(side) && triangle < field.Mesh.TriangleCount; triangle++)
        {
            if (field.Cut.Has(triangle, side))
            {
                Triangle shape = field.Mesh.Shape(triangle);
                return field.Coefficient(triangle, side, shape.Origin, shape.Centroid - shape.Origin);
            }
        }

        return null;
    }

    private static double Integrate(DiscreteField field, Func<SymmetricTensor, double> of) =>
        field.Integrate((int _, Side side, in Triangle shape, AreaRule rule) =>
        {
            double sum = 0;
            for (int q = 0; q < rule.Count; q++)
            {
                sum += rule.Weights[q] * of(field.Formulas.Coefficient(side, shape.Origin + rule.Points[q]));
            }

            return sum;
        });

    /// <summary>∫ R n ⊗ n over the interface.</summary>
    private static SymmetricTensor Contact(DiscreteField field)
    {
        SymmetricTensor sum = default;
        foreach (int triangle in field.Formulas.HasInterfaceData ? field.Cut.Band : [])
        {
            field.Cut.VisitInterface(triangle, (origin, point) =>
            {
                if (point.Normal.Length > 0)
                {
                    Point n = point.Normal.Unit;
                    double weight = point.Normal.Length * field.Formulas.Interface(origin + point.Offset, n).Resistance;
                    sum = Sum(sum, new SymmetricTensor(n.X * n.X, n.X * n.Y, n.Y * n.Y).Scaled(weight));
                }
            });
        }

        return sum;
    }
}

/// <summary>The bounds for two isotropic materials, as functions of the Minus side's share of the area.</summary>
internal readonly record struct TwoPhases(double Minus, double Plus)
{
    public (double Lower, double Upper) Wiener(double share) => (Coated(share, 0), share * Minus + (1 - share) * Plus);

    /// <summary>They hold for the mean of the two principal values, whether or not the mixture is isotropic.</summary>
    public (double Lower, double Upper) HashinShtrikman(double share) => (Coated(share, Math.Min(Minus, Plus)), Coated(share, Math.Max(Minus, Plus)));

    /// <summary>The mean of β weighted by 1 / (β + β₀), a form with no subtraction to lose digits at high contrast.</summary>
    private double Coated(double share, double reference)
    {
        double minus = share / (Minus + reference), plus = (1 - share) / (Plus + reference);
        return (minus * Minus + plus * Plus) / (minus + plus);
    }
}
