namespace DiFem.Imaging.Thresholding;

/// <summary>How greys become a level set.</summary>
/// <param name="Grey">The grey below which a pixel is dark.</param>
/// <param name="Tolerance">A grey this near to that one ties with it.</param>
/// <param name="Contrast">The difference between the typical greys of the two sides.</param>
/// <param name="IsSegmented">Whether the greys never blend materials, so that only their side matters.</param>
internal readonly record struct Threshold(double Grey, double Tolerance, double Contrast, bool IsSegmented);
