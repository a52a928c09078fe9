namespace DiFem.Evaluation.Data;

/// <summary>How a datum acts, which decides what its errors are measured against.</summary>
internal enum DataKind
{
    /// <summary>A source, a flux or a transfer coefficient, against its own integral.</summary>
    Load,

    /// <summary>A value of u, to which any constant could be added, against its departure from the usual one.</summary>
    Level,

    /// <summary>β, against its local size. Its reciprocal counts as much as itself.</summary>
    Coefficient,
}
