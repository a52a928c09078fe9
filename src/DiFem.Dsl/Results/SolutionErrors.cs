using System.Globalization;
using System.Text;
using DiFem.Evaluation;

namespace DiFem;

/// <summary>The L² norms of the error and of the exact solution, over one material or all.</summary>
public sealed record ErrorNorms
{
    internal ErrorNorms(double l2, double gradient, double exactL2, double exactGradient)
    {
        L2 = l2;
        Gradient = gradient;
        ExactL2 = exactL2;
        ExactGradient = exactGradient;
    }

    /// <summary>‖u − uₕ‖.</summary>
    public double L2 { get; }

    /// <summary>‖∇u − ∇uₕ‖.</summary>
    public double Gradient { get; }

    /// <summary>‖u‖.</summary>
    public double ExactL2 { get; }

    /// <summary>‖∇u‖.</summary>
    public double ExactGradient { get; }

    /// <summary><see cref="L2"/> over <see cref="ExactL2"/>; undivided if the exact solution is zero.</summary>
    public double RelativeL2 => ExactL2 > 0 ? L2 / ExactL2 : L2;

    /// <summary><see cref="Gradient"/> over <see cref="ExactGradient"/>; undivided if that is zero.</summary>
    public double RelativeGradient => ExactGradient > 0 ? Gradient / ExactGradient : Gradient;
}

/// <summary>The error against the exact solution, measured on the discrete materials.</summary>
public sealed record SolutionErrors
{
    private readonly IReadOnlyDictionary<string, ErrorNorms> byMaterial;
    private readonly bool hasSides;

    internal SolutionErrors(
        IReadOnlyDictionary<string, ErrorNorms> byMaterial, ErrorNorms total, double mixedRawL2, bool hasSides)
    {
        this.byMaterial = byMaterial;
        this.hasSides = hasSides;
        Total = total;
        MixedRawL2 = mixedRawL2;
    }

    /// <summary>Over the Minus side.</summary>
    /// <exception cref="InvalidOperationException">The class has no <c>[LevelSet]</c>, and so no sides.</exception>
    public ErrorNorms Minus => OfSide(nameof(Minus));

    /// <summary>Over the Plus side.</summary>
    /// <inheritdoc cref="Minus" path="/exception"/>
    public ErrorNorms Plus => OfSide(nameof(Plus));

    /// <summary>Over the whole domain.</summary>
    public ErrorNorms Total { get; }

    /// <summary>‖u − uₕ‖ on the mixed pieces before post-processing, as Hu and Ma's paper reports it.</summary>
    public double MixedRawL2 { get; }

    /// <summary>Over one material.</summary>
    /// <exception cref="ArgumentException">The problem has no material of that name.</exception>
    public ErrorNorms Of(string material)
    {
        ArgumentNullException.ThrowIfNull(material);
        if (!byMaterial.TryGetValue(material, out ErrorNorms? norms))
        {
            string known = ProblemErrors.Quoted(byMaterial.Keys);
            string message = $"The problem has no material \"{material}\". It has {known}.";
            throw new ArgumentException(message, nameof(material));
        }

        return norms;
    }

    /// <summary>Whether all the norms are the same.</summary>
    public bool Equals(SolutionErrors? other) => other is not null
        && (Total, MixedRawL2) == (other.Total, other.MixedRawL2)
        && byMaterial.SequenceEqual(other.byMaterial);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Total, MixedRawL2);

    private ErrorNorms OfSide(string name) => hasSides ? byMaterial[name] : throw ProblemErrors.NoSides("The problem");

    private bool PrintMembers(StringBuilder builder)
    {
        builder.AppendJoin("", byMaterial.Select(entry => $"{entry.Key} = {entry.Value}, "));
        builder.Append(CultureInfo.CurrentCulture, $"Total = {Total}, MixedRawL2 = {MixedRawL2}");
        return true;
    }
}
