using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>Names the outputs that hold a vector or a tensor.</summary>
internal static class Columns
{
    public static Output[] Of(string name, ExprVector vector, Space space) =>
        [.. vector.Components.Zip(space.VectorSuffixes, (value, suffix) => new Output(name + suffix, value))];

    public static Output[] Of(string name, Tensor tensor, Space space) =>
        [.. tensor.Entries.Zip(space.TensorSuffixes, (value, suffix) => new Output(name + suffix, value))];

    /// <summary>β, as one number if it is one.</summary>
    public static Output[] OfCoefficient(Material material) =>
        material.Beta.IsIsotropic ? [new("beta", material.Beta.XX)] : Of("beta", material.Beta, material.Space);

    /// <summary>The exact solution and its gradient.</summary>
    public static Output[] OfExact(Material material) =>
        [new("u", material.Exact!.Value), .. Of("u", material.ExactGradient(), material.Space)];
}
