using DiFem.Runtime;

namespace DiFem.Hosting.Solutions;

/// <summary>The values of those of a problem's data that are the same everywhere. All others are null.</summary>
internal sealed class Constants(ProblemStatement problem, IKernels kernels)
{
    // A point and a normal in space, or the entries of a tensor there.
    private const int MostColumns = 6;

    private bool IsPlane => problem.Dimension == 2;

    /// <summary>The upper triangle of β, by rows.</summary>
    public double[]? Tensor(int material) => IsConstant(problem.Materials[material].Coefficient)
        ? Evaluate((input, output) => kernels.Coefficient(material, input, output))[..(IsPlane ? 3 : 6)]
        : null;

    /// <summary>β, if it is also the same in every direction.</summary>
    public double? Scalar(int material) => Tensor(material) switch
    {
        [var xx, 0, var yy] when xx == yy => xx,
        [var xx, 0, 0, var yy, 0, var zz] when xx == yy && yy == zz => xx,
        _ => null,
    };

    public double? Source(int material) => IsConstant(problem.Materials[material].Source)
        ? Evaluate((input, output) => kernels.Source(material, input, output))[0]
        : null;

    /// <summary>g and h of a declared condition.</summary>
    public (double? Data, double? Transfer) Condition(int index)
    {
        BoundaryCondition condition = problem.Conditions[index];
        double?[] values = Together(
            [condition.Data, condition.Transfer],
            (input, output) => kernels.BoundaryData(index, problem.Background, input, output));
        return (values[0], values[1]);
    }

    public (double? ValueJump, double? FluxJump, double? Resistance) Of(Contact contact)
    {
        double?[] values = Together(
            [contact.ValueJump, contact.FluxJump, contact.Resistance],
            (input, output) => kernels.InterfaceData(contact.Minus, contact.Plus, input, output));
        return (values[0], values[1], values[2]);
    }

    private static bool IsConstant(Role? role) => role?.Is(RoleTraits.Uniform) == true && IsSafe(role);

    /// <summary>The user's own code must not be called at a point that may be outside its domain.</summary>
    private static bool IsSafe(Role? role) => role?.Is(RoleTraits.Opaque | RoleTraits.Derived) != true;

    private static double?[] Together(Role?[] roles, BatchKernel kernel)
    {
        double[]? row = Array.TrueForAll(roles, IsSafe) ? Evaluate(kernel) : null;
        return [.. roles.Select((role, column) => IsConstant(role) ? row?[column] : null)];
    }

    private static double[] Evaluate(BatchKernel kernel)
    {
        double[] row = new double[MostColumns];
        kernel(new(new double[MostColumns], 1, 1), new(row, 1, 1));
        return row;
    }
}
