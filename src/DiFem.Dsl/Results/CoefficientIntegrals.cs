using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Results;

/// <summary>What can be said of a cell's effective coefficient without solving for it.</summary>
internal static class CoefficientIntegrals
{
    public static CoefficientMeans Means(DiscreteField field)
    {
        double area = field.Mesh.Bounds.Width * field.Mesh.Bounds.Height;
        SymmetricTensor contact = Contact(field);
        SymmetricTensor harmonic = Sum(Integral(field, beta => beta.Inverse()), contact).Scaled(1 / area).Inverse();
        SymmetricTensor arithmetic = Integral(field, beta => beta).Scaled(1 / area);
        int[] holes = [.. field.Terms.Parts.Where(part => part.Site.IsHole).Select(part => part.Site.Index).Distinct()];
        int conductors = holes.Count(field.Terms.ConductorFluxes.ContainsKey);
        SymmetricTensor unbounded = new(double.PositiveInfinity, 0, double.PositiveInfinity);
        return new(
            conductors < holes.Length ? default : harmonic,
            conductors > 0 ? unbounded : arithmetic,
            contact == default ? Sides(field) : null);
    }

    private static SymmetricTensor Sum(SymmetricTensor a, SymmetricTensor b) =>
        new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);

    private static (double, double)? Sides(DiscreteField field)
    {
        Formulas formulas = field.Formulas;
        if (!formulas.Problem.HasSides || field.Census.Materials.Length < 2)
        {
            return null;
        }

        return Scalar((int)Side.Minus) is { } minus && Scalar((int)Side.Plus) is { } plus ? (minus, plus) : null;

        double? Scalar(int material)
        {
            if (!formulas.IsUniform(material))
            {
                return null;
            }

            SymmetricTensor beta = formulas.RawCoefficient(material, default);
            return beta.XY == 0 && beta.XX == beta.YY ? beta.XX : null;
        }
    }

    private static SymmetricTensor Integral(DiscreteField field, Func<SymmetricTensor, SymmetricTensor> of)
    {
        Formulas formulas = field.Formulas;
        if (field.Census.Materials.All(found => formulas.IsUniform(found.Material)))
        {
            return field.Census.Materials.Select(found => OverUniform(found.Material, found.Place)).Aggregate(Sum);
        }

        return new(Component(beta => beta.XX), Component(beta => beta.XY), Component(beta => beta.YY));

        SymmetricTensor OverUniform(int material, Point place) =>
            of(formulas.Coefficient(material, place)).Scaled(field.Measure(material));

        double Component(Func<SymmetricTensor, double> pick) =>
            field.Integrate((in Piece piece, in Triangle shape, AreaRule rule) =>
            {
                double sum = 0;
                for (int q = 0; q < rule.Count; q++)
                {
                    SymmetricTensor beta = formulas.Coefficient(piece.Material, shape.Origin + rule.Points[q]);
                    sum += rule.Weights[q] * pick(of(beta));
                }

                return sum;
            });
    }

    /// <summary>∫ R n ⊗ n over the interfaces.</summary>
    private static SymmetricTensor Contact(DiscreteField field)
    {
        SymmetricTensor sum = default;
        foreach (int triangle in field.Formulas.Problem.InterfaceRoles.Count > 0 ? field.Cut.Band : [])
        {
            field.Cut.VisitInterfaces(triangle, (material, beyond, place, normal) =>
            {
                if (normal.Length > 0 && field.Formulas.Between(material, beyond) is { } contact)
                {
                    Point n = normal.Unit;
                    double weight = normal.Length * field.Formulas.Interface(contact, material, place, n).Resistance;
                    sum = Sum(sum, new SymmetricTensor(n.X * n.X, n.X * n.Y, n.Y * n.Y).Scaled(weight));
                }
            });
        }

        return sum;
    }
}
