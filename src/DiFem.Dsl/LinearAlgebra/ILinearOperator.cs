namespace DiFem.LinearAlgebra;

/// <summary>A symmetric positive definite matrix.</summary>
internal interface ILinearOperator
{
    int Size { get; }

    /// <summary>Sets <paramref name="product"/> = A <paramref name="vector"/>, and returns their dot product.</summary>
    double Multiply(double[] vector, double[] product);
}
