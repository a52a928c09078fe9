using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>
/// What the generator writes for one problem, with its parameters already read. Each kernel maps the rows of an input
/// batch to those of an output batch; the summaries list the columns as "inputs → outputs". Kernels do not allocate, may run
/// on several threads at once, and pass NaN through for the runtime to judge. An absent role gives zeros.
/// </summary>
/// <remarks>
/// An element is an origin (x0, y0) and offsets from it, counter-clockwise. Only the place where data are sampled may depend
/// on the origin: that keeps slivers accurate far from (0, 0), and lets the runtime move the samples off the wrong side.
/// Order-1 integrals use the points (2/3, 1/6, 1/6), permuted, on each triangle; a quadrilateral is the triangles 012 and 023.
/// The column <c>least</c> is positive exactly when β is positive definite at all those points.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IProblemKernels
{
    /// <summary>x, y → φ.</summary>
    void LevelSet(Batch input, Batch output);

    /// <summary>x, y → ∂φ/∂x, ∂φ/∂y. Not called when the level set is opaque.</summary>
    void LevelSetGradient(Batch input, Batch output);

    /// <summary>Encloses φ over a box. Not called when the level set is opaque.</summary>
    Interval LevelSetBounds(Interval x, Interval y);

    /// <summary>x, y → βxx, βxy, βyy.</summary>
    void Coefficient(Side side, Batch input, Batch output);

    /// <summary>x, y → f.</summary>
    void Source(Side side, Batch input, Batch output);

    /// <summary>x, y → u, ∂u/∂x, ∂u/∂y.</summary>
    void Exact(Side side, Batch input, Batch output);

    /// <summary>x, y, nx, ny → g, h, for an entry of <see cref="ProblemDescription.Conditions"/>. h is 0 unless it is Robin.</summary>
    void BoundaryData(int condition, Side side, Batch input, Batch output);

    /// <summary>x, y, nx, ny → value jump, flux jump, contact resistance. A derived value jump is [u] − R β⁻ ∂u⁻/∂n.</summary>
    void InterfaceData(Batch input, Batch output);

    /// <summary>
    /// x0, y0, ax, ay, bx, by → K01, K02, K12, F0, F1, F2, least: the linear element's stiffness ∫β∇λi·∇λj, whose diagonal
    /// follows because rows sum to zero, and its load ∫fλi.
    /// </summary>
    void PrimalElements(Side side, Batch input, Batch output);

    /// <summary>
    /// As <see cref="PrimalElements"/>, over the part of the element given by eight more inputs: the corners ξ0, η0 … ξ3, η3 of
    /// a quadrilateral, at origin + ξa + ηb. A triangle repeats its last corner.
    /// </summary>
    void CutPrimalElements(Side side, Batch input, Batch output);

    /// <summary>
    /// x0, y0, ax, ay, bx, by → ∫β⁻¹ (xx, xy, yy), ∫β⁻¹d (x, y), ∫d·β⁻¹d, ∫f, least, where d is the offset from the centroid:
    /// the Raviart–Thomas mass matrix in the basis (1, 0), (0, 1), d, and the load.
    /// </summary>
    void MixedElements(Side side, Batch input, Batch output);

    /// <summary>
    /// As <see cref="MixedElements"/>, over the quadrilateral with a fourth corner cx, cy (equal to b for a triangle) and about
    /// its centroid.
    /// </summary>
    void CutMixedElements(Side side, Batch input, Batch output);

    /// <summary>
    /// x0, y0, ax, ay, bx, by, v, gx, gy, hxx, hxy, hyy, raw → ∫(u − uh)², ∫|∇(u − uh)|², ∫u², ∫|∇u|², ∫(u − raw)², where
    /// uh = v + g·d + d·hd/2 at offset d from the origin. The rule is Radon's seven points, of degree 5.
    /// </summary>
    void ElementErrors(Side side, Batch input, Batch output);

    /// <summary>
    /// x0, y0, ax, ay, bx, by → ∫fψk for each of <paramref name="functions"/> test functions, for orders above 1. The table has
    /// one row per quadrature point: ξ, η, then wψ0, wψ1 …, with weights w that sum to 1.
    /// </summary>
    void SourceMoments(Side side, ReadOnlySpan<double> table, int functions, Batch input, Batch output);
}
