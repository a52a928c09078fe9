using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Running;

/// <summary>One of the fields that a command solves for.</summary>
/// <param name="Solution">The field.</param>
/// <param name="Axis">The axis that it is driven along, if the command and not the problem says how.</param>
/// <param name="IsPeriodic">Whether a mean gradient drives it, so that the boundary conditions play no part.</param>
internal sealed record Load(ISolved Solution, int? Axis = null, bool IsPeriodic = false)
{
    /// <summary>What tells it from the others, to follow a title.</summary>
    public string Phrase => Axis is { } axis ? $", driven along {AxisNames.Of(axis)}" : "";
}
