using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>The roles of a material, and the element integrals that are generated from them.</summary>
/// <remarks>The columns of each kernel are listed in <see cref="IKernels"/>, with those that 3D lacks.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CompiledMaterial
{
    /// <summary>β. Without one the kernels are those of β = 1, and a run-time map's number scales them.</summary>
    public CompiledRole? Coefficient { get; init; }

    /// <summary>f, or null where it is zero.</summary>
    public CompiledRole? Source { get; init; }

    /// <summary>The exact solution with its gradient, if known.</summary>
    public CompiledRole? Exact { get; init; }

    /// <summary>The linear element's stiffness and load.</summary>
    public required BatchKernel PrimalElements { get; init; }

    /// <summary>The same over part of an element.</summary>
    public BatchKernel? CutPrimalElements { get; init; }

    /// <summary>The Raviart–Thomas element's mass, moments and source.</summary>
    public BatchKernel? MixedElements { get; init; }

    /// <summary>The same over a quadrilateral.</summary>
    public BatchKernel? CutMixedElements { get; init; }

    /// <summary>The errors of a quadratic, if there is an exact solution.</summary>
    public BatchKernel? ElementErrors { get; init; }

    /// <summary>The source's moments, if there is a source.</summary>
    public MomentKernel? SourceMoments { get; init; }
}
