namespace DiFem.Results;

/// <summary>Works out the ranges of one solve's results, when they are asked for.</summary>
internal interface IErrorBounds
{
    ErrorEstimate Estimate(Solution solution, CancellationToken cancellation);

    /// <summary>For a periodic cell, the range of each entry of the effective tensor.</summary>
    (SymmetricTensor Lower, SymmetricTensor Upper) Tensor(CancellationToken cancellation);
}
