namespace DiFem.LinearAlgebra;

/// <summary>A symmetric positive definite system in difference form, in any dimension.</summary>
internal interface ILinearSystem
{
    ILinearOperator Operator { get; }

    /// <summary>How many unknowns this process answers for.</summary>
    int Unknowns { get; }

    /// <summary>
    /// Over this process's unknowns, the sizes of their ties to given values, and of each times a value.
    /// </summary>
    (double Conductance, double Pull) Ties(double[] values);

    /// <summary>The dot product over this process's unknowns.</summary>
    double Dot(double[] first, double[] second);
}
