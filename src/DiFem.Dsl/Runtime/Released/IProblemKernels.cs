using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>
/// What version 0.1 of the generator writes for a problem. Each kernel has the columns of its namesake in
/// <see cref="IKernels"/>, for the one level set and its two sides.
/// </summary>
/// <remarks>Compiled assemblies implement this, so it must never change.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IProblemKernels
{
    /// <summary>φ.</summary>
    void LevelSet(Batch input, Batch output);

    /// <summary>∇φ.</summary>
    void LevelSetGradient(Batch input, Batch output);

    /// <summary>Encloses φ over a box.</summary>
    Interval LevelSetBounds(Interval x, Interval y);

    /// <summary>β.</summary>
    void Coefficient(Side side, Batch input, Batch output);

    /// <summary>f.</summary>
    void Source(Side side, Batch input, Batch output);

    /// <summary>The exact solution and its gradient.</summary>
    void Exact(Side side, Batch input, Batch output);

    /// <summary>g and h of an entry of <see cref="ProblemDescription.Conditions"/>.</summary>
    void BoundaryData(int condition, Side side, Batch input, Batch output);

    /// <summary>The jumps and the contact resistance.</summary>
    void InterfaceData(Batch input, Batch output);

    /// <summary>The linear element's stiffness and load.</summary>
    void PrimalElements(Side side, Batch input, Batch output);

    /// <summary>The same over part of an element.</summary>
    void CutPrimalElements(Side side, Batch input, Batch output);

    /// <summary>The Raviart–Thomas element's mass, moments and source.</summary>
    void MixedElements(Side side, Batch input, Batch output);

    /// <summary>The same over a quadrilateral.</summary>
    void CutMixedElements(Side side, Batch input, Batch output);

    /// <summary>The errors of a quadratic.</summary>
    void ElementErrors(Side side, Batch input, Batch output);

    /// <summary>The moments of the source.</summary>
    void SourceMoments(Side side, ReadOnlySpan<double> table, int functions, Batch input, Batch output);
}
