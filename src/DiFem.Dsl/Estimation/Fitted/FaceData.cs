using DiFem.Discretization.Boundaries;
using DiFem.Evaluation;
using DiFem.Runtime;

namespace DiFem.Estimation.Fitted;

/// <summary>The data at a point of a face's true curve, per unit of its parameter.</summary>
/// <param name="Offset">What is taken off the rise of u to give the stretch.</param>
/// <param name="Load">The inflow: to the inner side of a free face, and otherwise to the outer.</param>
/// <param name="Conductance">The flux for a unit stretch: zero on a free face, and infinite on a tied one.</param>
internal readonly record struct FaceData(double Offset, double Load, double Conductance)
{
    /// <summary>A conductor's own flux is left out, since it belongs to no one face.</summary>
    public static FaceData At(FittedMesh mesh, Face face, double t)
    {
        const double Tied = double.PositiveInfinity;
        Formulas formulas = mesh.Formulas;
        int material = mesh.Materials[face.Inner / 3];
        Point point = face.Arc.At(t);
        Point tangent = face.Arc.Tangent(t);
        Point normal = tangent.Normal.Unit;
        double measure = tangent.Length * formulas.Weight(point);
        if (face.Site is not { } site)
        {
            int beyond = mesh.Materials[face.Outer / 3];
            if (beyond == material || formulas.Between(material, beyond) is not { } contact)
            {
                return new(0, 0, Tied);
            }

            Jumps jumps = formulas.Interface(contact, material, point, normal);
            return new(jumps.Value, -jumps.Flux * measure, jumps.Resistance > 0 ? measure / jumps.Resistance : Tied);
        }

        ConditionKind kind = mesh.Boundary.Kind(site, material);
        (double data, double transfer) =
            kind == ConditionKind.Floating ? default : mesh.Boundary.At(site, material, point, normal);
        return kind switch
        {
            ConditionKind.Neumann => new(0, data * measure, 0),
            ConditionKind.Robin => new(-data, 0, transfer * measure),
            _ => new(-data, 0, Tied),
        };
    }
}
