namespace DiFem;

/// <summary>The L² norms of the error and of the exact solution, over one side or both.</summary>
public sealed record ErrorNorms
{
    internal ErrorNorms(double l2, double gradient, double exactL2, double exactGradient) =>
        (L2, Gradient, ExactL2, ExactGradient) = (l2, gradient, exactL2, exactGradient);

    /// <summary>‖u − uₕ‖.</summary>
    public double L2 { get; }

    /// <summary>‖∇u − ∇uₕ‖.</summary>
    public double Gradient { get; }

    /// <summary>‖u‖.</summary>
    public double ExactL2 { get; }

    /// <summary>‖∇u‖.</summary>
    public double ExactGradient { get; }

    /// <summary><see cref="L2"/> over <see cref="ExactL2"/>, or just <see cref="L2"/> where the exact solution is zero.</summary>
    public double RelativeL2 => ExactL2 > 0 ? L2 / ExactL2 : L2;

    /// <summary><see cref="Gradient"/> over <see cref="ExactGradient"/>, or just <see cref="Gradient"/> where the exact solution is constant.</summary>
    public double RelativeGradient => ExactGradient > 0 ? Gradient / ExactGradient : Gradient;
}

/// <summary>The error against the exact solution, measured on the discrete sides.</summary>
public sealed record SolutionErrors
{
    internal SolutionErrors(ErrorNorms minus, ErrorNorms plus, ErrorNorms total, double mixedRawL2) =>
        (Minus, Plus, Total, MixedRawL2) = (minus, plus, total, mixedRawL2);

    /// <summary>Over the Minus side.</summary>
    public ErrorNorms Minus { get; }

    /// <summary>Over the Plus side.</summary>
    public ErrorNorms Plus { get; }

    /// <summary>Over the whole domain.</summary>
    public ErrorNorms Total { get; }

    /// <summary>‖u − uₕ‖ on the mixed side before post-processing, as Hu and Ma's paper reports it.</summary>
    public double MixedRawL2 { get; }
}
