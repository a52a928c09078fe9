using DiFem.Hosting.Running;
using DiFem.Runtime;

namespace DiFem.Hosting.Solutions;

/// <summary>A material or a hole that takes up some of the domain, with its index among the problem's.</summary>
internal sealed record Region(int Index, string Name, bool IsHole, double Measure);

/// <summary>What u does over a material or a boundary and, where they are known, the places of its extremes.</summary>
internal sealed record Survey(string Name, FieldSummary Summary, Point? MinPlace = null, Point? MaxPlace = null);

/// <summary>The solution at a point.</summary>
internal sealed record Reading(string Material, double Value, double[] Flux);

/// <summary>A solution as the commands see it, in two dimensions or in three.</summary>
internal interface ISolved
{
    ProblemStatement Problem { get; }

    SolveReport Report { get; }

    double Energy { get; }

    /// <summary>The outward flux through each wall and hole.</summary>
    IReadOnlyDictionary<string, double> BoundaryFluxes { get; }

    /// <summary>Null if there is no exact solution to compare with.</summary>
    SolutionErrors? Errors { get; }

    IReadOnlyList<Region> Regions { get; }

    /// <summary>The sizes of the materials and of the interfaces.</summary>
    Quantity[] Geometry { get; }

    /// <summary>The plane itself, or a slice across each of x, y and z.</summary>
    IReadOnlyList<ISection> Sections { get; }

    /// <summary>Null in three dimensions.</summary>
    /// <exception cref="DiFemException">No range can be trusted.</exception>
    ErrorEstimate? Estimate(CancellationToken cancellation);

    Survey Over(string name);

    /// <summary>The mean of |β∇u| by material; empty in three dimensions.</summary>
    IReadOnlyDictionary<int, double> MeanFluxes();

    /// <exception cref="ArgumentOutOfRangeException">The point is outside the domain, or in a hole.</exception>
    Reading At(double[] point);

    void Write(string path, CancellationToken cancellation);
}
