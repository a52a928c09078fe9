namespace DiFem.LinearAlgebra;

/// <summary>A fixed, symmetric, positive definite approximation to a matrix's inverse. One caller at a time.</summary>
internal interface IPreconditioner
{
    /// <summary>
    /// Sets <paramref name="correction"/> ≈ A⁻¹ <paramref name="residual"/>. The arrays differ, and may be longer than
    /// the system.
    /// </summary>
    void Apply(double[] residual, double[] correction);

    /// <summary>May move a zero iterate to a better start, updating its residual. Returns the move's energy.</summary>
    double Start(double[] residual, double[] iterate) => 0;
}
