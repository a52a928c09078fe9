using System.Numerics;
using System.Runtime.CompilerServices;

namespace DiFem.Runtime;

/// <summary>A level set's generated code. One that runs as written has only values.</summary>
internal sealed record CompiledLevelSet(BatchKernel Values, BatchKernel? Gradient, BoundsKernel? Bounds);

/// <summary>A condition with the generated code of g and h.</summary>
internal sealed record CompiledCondition(BoundaryCondition Declared, CompiledRole Data, CompiledRole? Transfer);

/// <summary>
/// Finds the generated kernel for each request. It also supplies what would take a kernel for every material of a
/// map or for every pair of materials: the scaling by a map's β, and the data derived from the exact solution.
/// </summary>
[SkipLocalsInit]
internal sealed class KernelTable(
    int dimension,
    CompiledLevelSet[] levelSets,
    BoundMaterial[] materials,
    CompiledCondition[] conditions,
    ContactTable contacts) : IKernels
{
    private static readonly Range MassAndMoments = 0..6, MixedSource = 6..7, MixedLeast = 7..8;

    /// <summary>The entries of a symmetric tensor; a simplex has as many edges.</summary>
    private readonly int entries = dimension * (dimension + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LevelSet(int levelSet, Batch input, Batch output) => levelSets[levelSet].Values(input, output);

    public void LevelSetGradient(int levelSet, Batch input, Batch output) =>
        levelSets[levelSet].Gradient!(input, output);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Interval LevelSetBounds(int levelSet, params ReadOnlySpan<Interval> box) =>
        levelSets[levelSet].Bounds?.Invoke(box) ?? Interval.Entire;

    public void Coefficient(int material, Batch input, Batch output)
    {
        BoundMaterial found = materials[material];
        if (found.Code!.Coefficient is { } own)
        {
            own.Values!(input, output);
            return;
        }

        int column = 0;
        for (int i = 0; i < dimension; i++)
        {
            for (int j = i; j < dimension; j++)
            {
                output[column++][..input.Count].Fill(i == j ? found.Scale : 0);
            }
        }
    }

    public void Source(int material, Batch input, Batch output)
    {
        RunOrClear(Code(material).Source?.Values, input, output, columns: 1);
        Scale(output.First(input.Count), 0..1, materials[material].SourceScale);
    }

    public void Exact(int material, Batch input, Batch output) =>
        RunOrClear(Code(material).Exact?.Values, input, output, columns: 1 + dimension);

    public void BoundaryData(int condition, int material, Batch input, Batch output)
    {
        (BoundaryCondition declared, CompiledRole data, CompiledRole? transfer) = conditions[condition];
        RunOrClear(transfer?.Values, input, output.From(1), columns: 1);
        if (data.Values is { } given)
        {
            given(input, output);
            return;
        }

        Span<double> place = stackalloc double[2 * dimension];
        for (int row = 0; row < input.Count; row++)
        {
            input.CopyRow(row, place);
            bool isValue = declared.Kind == ConditionKind.Dirichlet;
            output[0][row] = isValue ? ExactValue(material, place) : ExactFlux(material, place);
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
        Span<double> place = stackalloc double[2 * dimension];
        for (int row = 0; row < input.Count; row++)
        {
            input.CopyRow(row, place);
            double resistance = 0;
            foreach (ContactTerm term in terms.Resistances)
            {
                resistance += Given(term, place);
            }

            output[0][row] = derivesValue
                ? ExactValueJump(minus, plus, place, resistance)
                : Given(terms.ValueJump, place);
            output[1][row] = derivesFlux
                ? ExactFlux(plus, place) - ExactFlux(minus, place)
                : Given(terms.FluxJump, place);
            output[2][row] = resistance;
        }
    }

    public void PrimalElements(int material, Batch input, Batch output) =>
        Primal(Code(material).PrimalElements, materials[material], input, output);

    public void CutPrimalElements(int material, Batch input, Batch output) =>
        Primal(Code(material).CutPrimalElements!, materials[material], input, output);

    public void MixedElements(int material, Batch input, Batch output) =>
        Mixed(Code(material).MixedElements!, materials[material], input, output);

    public void CutMixedElements(int material, Batch input, Batch output) =>
        Mixed(Code(material).CutMixedElements!, materials[material], input, output);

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

    private void Primal(BatchKernel kernel, BoundMaterial material, Batch input, Batch output)
    {
        kernel(input, output);
        if (material.Scale != 1)
        {
            output = output.First(input.Count);
            int least = entries + dimension + 1;
            Scale(output, 0..entries, material.Scale);
            Scale(output, entries..least, material.SourceScale);
            Scale(output, least..(least + 1), material.Scale);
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

    private CompiledMaterial Code(int material) => materials[material].Code!;

    // A place is a point and then a unit normal.
    private double Given(ContactTerm? term, Span<double> place)
    {
        if (term is null)
        {
            return 0;
        }

        Span<double> turned = stackalloc double[place.Length];
        for (int k = 0; k < place.Length; k++)
        {
            turned[k] = k < dimension ? place[k] : term.NormalSign * place[k];
        }

        Span<double> value = stackalloc double[1];
        term.Data.Values!(new(turned, 1, 1), new(value, 1, 1));
        return value[0];
    }

    private double ExactValue(int material, Span<double> place)
    {
        Span<double> exact = stackalloc double[1 + dimension];
        Exact(material, new(place, 1, 1), new(exact, 1, 1));
        return exact[0];
    }

    /// <summary>β ∂u/∂n of the exact solution.</summary>
    private double ExactFlux(int material, Span<double> place)
    {
        Span<double> exact = stackalloc double[1 + dimension];
        Span<double> beta = stackalloc double[entries];
        Exact(material, new(place, 1, 1), new(exact, 1, 1));
        Coefficient(material, new(place, 1, 1), new(beta, 1, 1));
        Span<double> gradient = exact[1..];
        Span<double> normal = place[dimension..];
        double sum = 0;
        if (materials[material].Medium.Coefficient?.Is(RoleTraits.Tensor) != true)
        {
            for (int i = 0; i < dimension; i++)
            {
                sum += gradient[i] * normal[i];
            }

            return beta[0] * sum;
        }

        int entry = 0;
        for (int i = 0; i < dimension; i++)
        {
            sum += beta[entry++] * gradient[i] * normal[i];
            for (int j = i + 1; j < dimension; j++)
            {
                sum += beta[entry++] * (gradient[i] * normal[j] + gradient[j] * normal[i]);
            }
        }

        return sum;
    }

    /// <summary>[u] − R β⁻ ∂u⁻/∂n of the exact solution. With no resistance the flux may be singular.</summary>
    private double ExactValueJump(int minus, int plus, Span<double> place, double resistance)
    {
        double jump = ExactValue(plus, place) - ExactValue(minus, place);
        return resistance == 0 ? jump : jump - resistance * ExactFlux(minus, place);
    }
}
