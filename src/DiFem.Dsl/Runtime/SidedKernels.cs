namespace DiFem.Runtime;

public sealed partial class BoundProblem
{
    private ProblemDescription? description;

    internal ProblemDescription Description => description ??= SidedKernels.Describe(Statement);
}

/// <summary>Presents a problem with one level set to the parts of the runtime that know only two sides.</summary>
internal sealed class SidedKernels(IKernels kernels) : IKernels, IProblemKernels
{
    public static ProblemDescription Describe(ProblemStatement statement)
    {
        Contact? contact = statement.HasSides ? statement.Between(0, 1) : null;
        if (!statement.HasSides || statement.IsAxisymmetric || contact?.Minus == 1)
        {
            throw new NotSupportedException($"{statement.Name} is not a plane problem with one level set.");
        }

        Material[] sides = [.. statement.Materials.Select(m => new Material(m.Coefficient!, m.Source, m.Exact))];
        return new()
        {
            Name = statement.Name,
            Box = statement.Box,
            BoxMember = statement.BoxMember,
            Polygon = statement.Polygon,
            LevelSet = statement.Layers[0].Role,
            Field = (statement.Layers[0] as FieldLayer)?.Field,
            Minus = sides[0],
            Plus = sides[1],
            Conditions = statement.Conditions,
            ValueJump = contact?.ValueJump,
            FluxJump = contact?.FluxJump,
            ContactResistance = contact?.Resistance,
            Optimized = statement.Optimized,
        };
    }

    public void LevelSet(int levelSet, Batch input, Batch output) => kernels.LevelSet(levelSet, input, output);

    public void LevelSetGradient(int levelSet, Batch input, Batch output) =>
        kernels.LevelSetGradient(levelSet, input, output);

    public Interval LevelSetBounds(int levelSet, Interval x, Interval y) => kernels.LevelSetBounds(levelSet, x, y);

    public void Coefficient(int material, Batch input, Batch output) => kernels.Coefficient(material, input, output);

    public void Source(int material, Batch input, Batch output) => kernels.Source(material, input, output);

    public void Exact(int material, Batch input, Batch output) => kernels.Exact(material, input, output);

    public void BoundaryData(int condition, int material, Batch input, Batch output) =>
        kernels.BoundaryData(condition, material, input, output);

    public void InterfaceData(int minus, int plus, Batch input, Batch output) =>
        kernels.InterfaceData(minus, plus, input, output);

    public void PrimalElements(int material, Batch input, Batch output) =>
        kernels.PrimalElements(material, input, output);

    public void CutPrimalElements(int material, Batch input, Batch output) =>
        kernels.CutPrimalElements(material, input, output);

    public void MixedElements(int material, Batch input, Batch output) =>
        kernels.MixedElements(material, input, output);

    public void CutMixedElements(int material, Batch input, Batch output) =>
        kernels.CutMixedElements(material, input, output);

    public void ElementErrors(int material, Batch input, Batch output) =>
        kernels.ElementErrors(material, input, output);

    public void SourceMoments(int material, ReadOnlySpan<double> table, int functions, Batch input, Batch output) =>
        kernels.SourceMoments(material, table, functions, input, output);

    public void LevelSet(Batch input, Batch output) => kernels.LevelSet(0, input, output);

    public void LevelSetGradient(Batch input, Batch output) => kernels.LevelSetGradient(0, input, output);

    public Interval LevelSetBounds(Interval x, Interval y) => kernels.LevelSetBounds(0, x, y);

    public void Coefficient(Side side, Batch input, Batch output) => kernels.Coefficient((int)side, input, output);

    public void Source(Side side, Batch input, Batch output) => kernels.Source((int)side, input, output);

    public void Exact(Side side, Batch input, Batch output) => kernels.Exact((int)side, input, output);

    public void BoundaryData(int condition, Side side, Batch input, Batch output) =>
        kernels.BoundaryData(condition, (int)side, input, output);

    public void InterfaceData(Batch input, Batch output) => kernels.InterfaceData(0, 1, input, output);

    public void PrimalElements(Side side, Batch input, Batch output) =>
        kernels.PrimalElements((int)side, input, output);

    public void CutPrimalElements(Side side, Batch input, Batch output) =>
        kernels.CutPrimalElements((int)side, input, output);

    public void MixedElements(Side side, Batch input, Batch output) => kernels.MixedElements((int)side, input, output);

    public void CutMixedElements(Side side, Batch input, Batch output) =>
        kernels.CutMixedElements((int)side, input, output);

    public void ElementErrors(Side side, Batch input, Batch output) => kernels.ElementErrors((int)side, input, output);

    public void SourceMoments(Side side, ReadOnlySpan<double> table, int functions, Batch input, Batch output) =>
        kernels.SourceMoments((int)side, table, functions, input, output);
}
