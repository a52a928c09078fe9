namespace DiFem.Runtime;

/// <summary>Lets assemblies that version 0.1 of the generator compiled run on today's runtime.</summary>
internal sealed class ReleasedKernels(IProblemKernels kernels) : IKernels
{
    public static ProblemStatement Restate(ProblemDescription description)
    {
        const int Minus = (int)Side.Minus, Plus = (int)Side.Plus;
        Role?[] declared = [description.ValueJump, description.FluxJump, description.ContactResistance];
        Role[] interfaceRoles = [.. declared.OfType<Role>()];
        Contact? contact = interfaceRoles.Length == 0 ? null : new(Minus, Plus, declared[0], declared[1], declared[2]);
        Layer layer = description.Field is { } field
            ? new FieldLayer(description.LevelSet, Minus, field)
            : new FormulaLayer(description.LevelSet, Minus, LevelSet: 0, Outline.Branch(0, isStraight: false));
        return new()
        {
            Name = description.Name,
            Box = description.Box,
            BoxMember = description.BoxMember,
            Polygon = description.Polygon,
            HasSides = true,
            Materials = [MediumOf(Side.Minus, description.Minus), MediumOf(Side.Plus, description.Plus)],
            Background = Plus,
            Layers = [layer],
            Conditions = description.Conditions,
            InterfaceRoles = interfaceRoles,
            Between = (_, _) => contact,
            Optimized = description.Optimized,
        };
    }

    public void LevelSet(int levelSet, Batch input, Batch output) => kernels.LevelSet(input, output);

    public void LevelSetGradient(int levelSet, Batch input, Batch output) => kernels.LevelSetGradient(input, output);

    public Interval LevelSetBounds(int levelSet, params ReadOnlySpan<Interval> box) =>
        kernels.LevelSetBounds(box[0], box[1]);

    public void Coefficient(int material, Batch input, Batch output) =>
        kernels.Coefficient((Side)material, input, output);

    public void Source(int material, Batch input, Batch output) => kernels.Source((Side)material, input, output);

    public void Exact(int material, Batch input, Batch output) => kernels.Exact((Side)material, input, output);

    public void BoundaryData(int condition, int material, Batch input, Batch output) =>
        kernels.BoundaryData(condition, (Side)material, input, output);

    public void InterfaceData(int minus, int plus, Batch input, Batch output) => kernels.InterfaceData(input, output);

    public void PrimalElements(int material, Batch input, Batch output) =>
        kernels.PrimalElements((Side)material, input, output);

    public void CutPrimalElements(int material, Batch input, Batch output) =>
        kernels.CutPrimalElements((Side)material, input, output);

    public void MixedElements(int material, Batch input, Batch output) =>
        kernels.MixedElements((Side)material, input, output);

    public void CutMixedElements(int material, Batch input, Batch output) =>
        kernels.CutMixedElements((Side)material, input, output);

    public void ElementErrors(int material, Batch input, Batch output) =>
        kernels.ElementErrors((Side)material, input, output);

    public void SourceMoments(int material, ReadOnlySpan<double> table, int functions, Batch input, Batch output) =>
        kernels.SourceMoments((Side)material, table, functions, input, output);

    private static Medium MediumOf(Side side, Material material) =>
        new(side.ToString(), IsHole: false, material.Coefficient, material.Source, material.Exact);
}
