using DiFem.Hosting.Running;

namespace DiFem.Hosting.Solutions;

/// <summary>A homogenized periodic cell, in two dimensions or in three.</summary>
internal interface ICell
{
    /// <summary>The solution under a unit mean gradient along each axis.</summary>
    IReadOnlyList<ISolved> Fields { get; }

    /// <summary>What can be said of the effective coefficient without solving for it.</summary>
    Bounds Bounds { get; }

    /// <summary>The entries of the effective coefficient, with their ranges if those are wanted and exist.</summary>
    /// <exception cref="DiFemException">No range can be trusted.</exception>
    IEnumerable<Quantity> Tensor(bool ranged, CancellationToken cancellation);
}
