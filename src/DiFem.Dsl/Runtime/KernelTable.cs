using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiFem.Runtime;

/// <summary>A level set's generated code. One that runs as written has only values.</summary>
internal sealed record CompiledLevelSet(
    BatchKernel Values, BatchKernel? Gradient, Func<Interval, Interval, Interval>? Bounds);

/// <summary>A condition with the generated code of g and h.</summary>
internal sealed record CompiledCondition(BoundaryCondition Declared, CompiledRole Data, CompiledRole? Transfer);

/// <summary>
/// Finds the generated kernel for each request. It also supplies what would take a kernel for every material of a
/// map or for every pair of materials: the scaling by a map's β, and the data derived from the exact solution.
/// </summary>
[SkipLocalsInit]
internal sealed class KernelTable(
    CompiledLevelSet[] levelSets, BoundMaterial[] materials, CompiledCondition[] conditions, ContactTable contacts)
    : IKernels
{
    private static readonly Range Stiffness = 0..3, Load = 3..6, PrimalLeast = 6..7;
    private static readonly Range MassAndMoments = 0..6, MixedSource = 6..7, MixedLeast = 7..8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LevelSet(int levelSet, Batch input, Batch output) => levelSets[levelSet].Values(input, output);

    public void LevelSetGradient(int levelSet, Batch input, Batch output) =>
        levelSets[levelSet].Gradient!(input, output);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Interval LevelSetBounds(int levelSet, Interval x, Interval y) =>
        levelSets[levelSet].Bounds?.Invoke(x, y) ?? Interval.Entire;

    public void Coefficient(int material, Batch input, Batch output)
    {
        BoundMaterial found = materials[material];
        if (found.Code!.Coefficient is { } own)
        {
            own.Values!(input, output);
            return;
        }

        output[0][..input.Count].Fill(found.Scale);
        output[1][..input.Count].Clear();
        output[2][..input.Count].Fill(found.Scale);
    }

    public void Source(int material, Batch input, Batch output)
    {
        RunOrClear(Code(material).Source?.Values, input, output, columns: 1);
        Scale(output.First(input.Count), 0..1, materials[material].SourceScale);
    }

    public void Exact(int material, Batch input, Batch output) =>
        RunOrClear(Code(material).Exact?.Values, input, output, columns: 3);

    public void BoundaryData(int condition, int material, Batch input, Batch output)
    {
        (BoundaryCondition declared, CompiledRole data, CompiledRole? transfer) = conditions[condition];
        RunOrClear(transfer?.Values, input, output.From(1), columns: 1);
        if (data.Values is { } given)
        {
            given(input, output);
            return;
        }

        for (int row = 0; row < input.Count; row++)
        {
            Point point = input.PointAt(row, 0);
            output[0][row] = declared.Kind == ConditionKind.Dirichlet
                ? ExactAt(material, point).Value
                : ExactFlux(material, point, input.PointAt(row, 2));
        }
    }

    public void InterfaceData(int minus, int plus, Batch input, Batch output)
    {
        if (contacts.TermsOf(minus, plus) is not { } terms)
        {
            RunOrClear(null, input, output, columns: 3);
            return;
        }

        bool derivesValue = terms.ValueJump is { Data.Values: null };
        bool derivesFlux = terms.FluxJump is { Data.Values: null };
        for (int row = 0; row < input.Count; row++)
        {
            Point point = input.PointAt(row, 0);
            Point normal = input.PointAt(row, 2);
            double resistance = 0;
            foreach (ContactTerm term in terms.Resistances)
            {
                resistance += Given(term, point, normal);
            }

            output[0][row] = derivesValue
                ? ExactValueJump(minus, plus, point, normal, resistance)
                : Given(terms.ValueJump, point, normal);
            output[1][row] = derivesFlux
                ? ExactFlux(plus, point, normal) - ExactFlux(minus, point, normal)
                : Given(terms.FluxJump, point, normal);
            output[2][row] = resistance;
        }
    }

    public void PrimalElements(int material, Batch input, Batch output) =>
        Primal(Code(material).PrimalElements, materials[material], input, output);

    public void CutPrimalElements(int material, Batch input, Batch output) =>
        Primal(Code(material).CutPrimalElements, materials[material], input, output);

    public void MixedElements(int material, Batch input, Batch output) =>
        Mixed(Code(material).MixedElements, materials[material], input, output);

    public void CutMixedElements(int material, Batch input, Batch output) =>
        Mixed(Code(material).CutMixedElements, materials[material], input, output);

    public void ElementErrors(int material, Batch input, Batch output) =>
        RunOrClear(Code(material).ElementErrors, input, output, columns: 5);

    public void SourceMoments(int material, ReadOnlySpan<double> table, int functions, Batch input, Batch output)
    {
        if (Code(material).SourceMoments is not { } kernel)
        {
            RunOrClear(null, input, output, functions);
            return;
        }

        kernel(table, functions, input, output);
        Scale(output.First(input.Count), 0..functions, materials[material].SourceScale);
    }

    private static void Primal(BatchKernel kernel, BoundMaterial material, Batch input, Batch output)
    {
        kernel(input, output);
        if (material.Scale != 1)
        {
            output = output.First(input.Count);
            Scale(output, Stiffness, material.Scale);
            Scale(output, Load, material.SourceScale);
            Scale(output, PrimalLeast, material.Scale);
        }
    }

    private static void Mixed(BatchKernel kernel, BoundMaterial material, Batch input, Batch output)
    {
        kernel(input, output);
        if (material.Scale != 1)
        {
            output = output.First(input.Count);
            Scale(output, MassAndMoments, 1 / material.Scale);
            Scale(output, MixedSource, material.SourceScale);
            Scale(output, MixedLeast, material.Scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(Batch output, Range columns, double factor)
    {
        if (factor == 1)
        {
            return;
        }

        for (int column = columns.Start.Value; column < columns.End.Value; column++)
        {
            Span<double> rest = output[column];
            for (; rest.Length >= Vector<double>.Count; rest = rest[Vector<double>.Count..])
            {
                (factor * new Vector<double>(rest)).CopyTo(rest);
            }

            foreach (ref double value in rest)
            {
                value *= factor;
            }
        }
    }

    private static void RunOrClear(BatchKernel? kernel, Batch input, Batch output, int columns)
    {
        if (kernel is not null)
        {
            kernel(input, output);
            return;
        }

        for (int column = 0; column < columns; column++)
        {
            output[column][..input.Count].Clear();
        }
    }

    private static double Given(ContactTerm? term, Point point, Point normal)
    {
        if (term is null)
        {
            return 0;
        }

        normal = term.NormalSign * normal;
        Span<double> value = stackalloc double[1];
        term.Data.Values!(new([point.X, point.Y, normal.X, normal.Y], 1, 1), new(value, 1, 1));
        return value[0];
    }

    private CompiledMaterial Code(int material) => materials[material].Code!;

    private (double Value, Point Gradient) ExactAt(int material, Point point)
    {
        Batch exact = new(stackalloc double[3], 1, 1);
        Exact(material, new([point.X, point.Y], 1, 1), exact);
        return (exact[0, 0], exact.PointAt(0, 1));
    }

    /// <summary>β ∂u/∂n of the exact solution.</summary>
    private double ExactFlux(int material, Point point, Point normal)
    {
        Batch beta = new(stackalloc double[3], 1, 1);
        Coefficient(material, new([point.X, point.Y], 1, 1), beta);
        Point gradient = ExactAt(material, point).Gradient;
        bool isTensor = materials[material].Medium.Coefficient?.Is(RoleTraits.Tensor) == true;
        return isTensor ? beta.TensorAt(0, 0).Times(gradient).Dot(normal) : beta[0, 0] * gradient.Dot(normal);
    }

    /// <summary>[u] − R β⁻ ∂u⁻/∂n of the exact solution. With no resistance the flux may be singular.</summary>
    private double ExactValueJump(int minus, int plus, Point point, Point normal, double resistance)
    {
        double jump = ExactAt(plus, point).Value - ExactAt(minus, point).Value;
        return resistance == 0 ? jump : jump - resistance * ExactFlux(minus, point, normal);
    }
}
