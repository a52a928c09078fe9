namespace DiFem;

/// <summary>The phases of a solve, in order.</summary>
public enum SolvePhase
{
    /// <summary>Meshing and finding the interface.</summary>
    Geometry,

    /// <summary>Integrating and building the linear system.</summary>
    Assembly,

    /// <summary>Solving the linear system.</summary>
    Solve,

    /// <summary>The solution is ready.</summary>
    Done,
}

/// <summary>How far a solve has come.</summary>
/// <param name="Phase">What it is doing.</param>
/// <param name="Fraction">The estimated share of the whole solve that is done, from 0 to 1. It never falls.</param>
public readonly record struct SolveProgress(SolvePhase Phase, double Fraction);
