namespace DiFem.Runtime;

/// <summary>
/// The generated code of one problem, with its parameters already read. Each kernel maps the rows of an input
/// batch to those of an output batch; the summaries list the columns as "inputs → outputs". Kernels do not allocate,
/// may run on several threads at once, and pass NaN through for the runtime to judge. An absent role gives zeros.
/// </summary>
/// <remarks>
/// <para>A material is an index into <see cref="ProblemStatement.Materials"/>. Holes are never asked for.</para>
/// <para>
/// An element is an origin (x0, y0) and offsets from it, counter-clockwise. Only the place where data are sampled may
/// depend on the origin, which keeps slivers accurate far from (0, 0). Order-1 integrals use the points
/// (2/3, 1/6, 1/6), permuted, on each triangle; a quadrilateral is the triangles 012 and 023. The column <c>least</c>
/// is positive exactly when β is positive definite at all those points.
/// </para>
/// <para>
/// In an axisymmetric problem the kernels over elements take 2πx β for β and 2πx f for f, and weight the errors by
/// 2πx. The kernels at points never do.
/// </para>
/// <para>
/// In 3D each point, normal and gradient has a z as well, and β has the columns xx, xy, xz, yy, yz, zz. The only
/// kernel over elements is <see cref="PrimalElements"/>, of a right-handed tetrahedron with the offsets a, b and c:
/// it gives K01, K02, K03, K12, K13, K23, F0 … F3, least, by the four-point rule of degree 2.
/// </para>
/// </remarks>
internal interface IKernels
{
    /// <summary>x, y → φ, for a level set or one of its smooth branches.</summary>
    void LevelSet(int levelSet, Batch input, Batch output);

    /// <summary>x, y → ∂φ/∂x, ∂φ/∂y. Not called when the level set is opaque.</summary>
    void LevelSetGradient(int levelSet, Batch input, Batch output);

    /// <summary>Encloses φ over a range of each coordinate. Not called when the level set is opaque.</summary>
    Interval LevelSetBounds(int levelSet, params ReadOnlySpan<Interval> box);

    /// <summary>x, y → βxx, βxy, βyy.</summary>
    void Coefficient(int material, Batch input, Batch output);

    /// <summary>x, y → f.</summary>
    void Source(int material, Batch input, Batch output);

    /// <summary>x, y → u, ∂u/∂x, ∂u/∂y.</summary>
    void Exact(int material, Batch input, Batch output);

    /// <summary>
    /// x, y, nx, ny → g, h, for an entry of <see cref="ProblemStatement.Conditions"/>, on the boundary of a material.
    /// h is 0 unless it is Robin. For a floating conductor, g is the total flux that it gives off.
    /// </summary>
    void BoundaryData(int condition, int material, Batch input, Batch output);

    /// <summary>
    /// x, y, nx, ny → value jump, flux jump, contact resistance, for the two materials of a <see cref="Contact"/> in
    /// its order. A derived value jump is [u] − R β⁻ ∂u⁻/∂n.
    /// </summary>
    void InterfaceData(int minus, int plus, Batch input, Batch output);

    /// <summary>
    /// x0, y0, ax, ay, bx, by → K01, K02, K12, F0, F1, F2, least: the linear element's stiffness K = ∫β∇λi·∇λj, whose
    /// diagonal follows because rows sum to zero, and its load F = ∫fλi.
    /// </summary>
    void PrimalElements(int material, Batch input, Batch output);

    /// <summary>
    /// As <see cref="PrimalElements"/>, over the part of the element given by eight more inputs: the corners
    /// ξ0, η0 … ξ3, η3 of a quadrilateral, at origin + ξa + ηb. A triangle repeats its last corner.
    /// </summary>
    void CutPrimalElements(int material, Batch input, Batch output);

    /// <summary>
    /// x0, y0, ax, ay, bx, by → the mass M = ∫β⁻¹ (xx, xy, yy), the first moment m = ∫β⁻¹d (x, y), the second moment
    /// J = ∫d·β⁻¹d, the source F = ∫f, least. Here d is the offset from the centroid, so that M, m and J make up the
    /// Raviart–Thomas mass matrix in the basis (1, 0), (0, 1), d.
    /// </summary>
    void MixedElements(int material, Batch input, Batch output);

    /// <summary>
    /// As <see cref="MixedElements"/>, over the quadrilateral with a fourth corner cx, cy (equal to b for a triangle)
    /// and about its centroid.
    /// </summary>
    void CutMixedElements(int material, Batch input, Batch output);

    /// <summary>
    /// x0, y0, ax, ay, bx, by, v, gx, gy, hxx, hxy, hyy, raw → ∫(u − uh)², ∫|∇(u − uh)|², ∫u², ∫|∇u|², ∫(u − raw)²,
    /// where uh = v + g·d + d·hd/2 at offset d from the origin. The rule is Radon's seven points, of degree 5.
    /// </summary>
    void ElementErrors(int material, Batch input, Batch output);

    /// <summary>
    /// x0, y0, ax, ay, bx, by → ∫fψk for each of <paramref name="functions"/> test functions, for orders above 1. The
    /// table has one row per quadrature point: ξ, η, then wψ0, wψ1 …, with weights w that sum to 1.
    /// </summary>
    void SourceMoments(int material, ReadOnlySpan<double> table, int functions, Batch input, Batch output);
}
