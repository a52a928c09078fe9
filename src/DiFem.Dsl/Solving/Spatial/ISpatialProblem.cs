using DiFem.Discretization.Spatial;
using DiFem.Results.Spatial;

namespace DiFem.Solving.Spatial;

/// <summary>A problem in three dimensions on its grid: cut cells, or voxels.</summary>
internal interface ISpatialProblem
{
    /// <summary>Why a periodic cell's tensor has no range, or null if it has one.</summary>
    string? NoRange { get; }

    Network Assemble();

    ISpatialField Field(SolvedNetwork solved);

    /// <summary>Gives a function that finds a bound on the effective tensor from above, whenever it is asked.</summary>
    Func<CancellationToken, SymmetricTensor3D> UpperBound();
}
