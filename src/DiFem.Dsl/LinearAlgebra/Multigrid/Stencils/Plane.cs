namespace DiFem.LinearAlgebra.Multigrid.Stencils;

/// <summary>What a stencil stores for node (i, j).</summary>
internal enum Plane
{
    /// <summary>The conductance to (i + 1, j).</summary>
    East,

    /// <summary>The conductance to (i, j + 1).</summary>
    North,

    /// <summary>The reciprocal of the diagonal, or zero where there is no unknown.</summary>
    Inverse,

    /// <summary>The row sum, until the next level is built.</summary>
    Leak,

    /// <summary>
    /// Afterwards, the weights of the row's coarse edges: of their lower ends in one half, and the upper in the other.
    /// </summary>
    Weights = Leak,

    /// <summary>The conductance to (i + 1, j + 1). Only nine-point stencils have it.</summary>
    Rising,

    /// <summary>The conductance between (i + 1, j) and (i, j + 1). Only nine-point stencils have it.</summary>
    Falling,
}
