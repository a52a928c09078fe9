using DiFem.Evaluation.Spatial;
using DiFem.LinearAlgebra.Lattices;

namespace DiFem.Discretization.Spatial;

/// <summary>A conductance from a node to a given value of u on a surface.</summary>
internal readonly record struct GivenTie(int Node, double Conductance, double Value, Surface Surface);

/// <summary>What one part of an assembly adds to a network, besides its conductances between nodes.</summary>
internal sealed class NetworkPart
{
    public List<GivenTie> Ties { get; } = [];

    /// <summary>By surface, the flux that leaves there whatever the solution is.</summary>
    public Dictionary<Surface, double> Outflows { get; } = [];

    /// <summary>The least and the greatest β that it has seen.</summary>
    public (double Least, double Most) Betas { get; private set; } = (double.PositiveInfinity, 0);

    public void AddOutflow(Surface surface, double flux) =>
        Outflows[surface] = Outflows.GetValueOrDefault(surface) + flux;

    public void See(double beta) => Betas = (Math.Min(Betas.Least, beta), Math.Max(Betas.Most, beta));
}

/// <summary>A problem in three dimensions as conductances between nodes, whether they are voxels or vertices.</summary>
/// <param name="Lattice">The nodes that lie on a lattice.</param>
/// <param name="Places">Their coordinates along each axis.</param>
/// <param name="Edges">For each axis, the conductance from each of them to the next.</param>
/// <param name="Band">The other conductances.</param>
/// <param name="Size">The count of all nodes, ghosts too.</param>
/// <param name="Loads">What flows into each node; empty if nothing does.</param>
/// <param name="Parts">The ties to given values, and the totals.</param>
internal sealed record Network(
    Lattice Lattice, double[][] Places, double[][] Edges, BandRows Band, int Size, double[] Loads, NetworkPart[] Parts)
{
    /// <summary>The first of the nodes of conductors, which are the last and lie nowhere.</summary>
    public int FirstConductor { get; init; } = Size;

    /// <summary>Whether holes may part the nodes into several bodies.</summary>
    public bool HasHoles { get; init; }

    /// <summary>The share of the loads by which they may fail to balance through discretisation alone.</summary>
    public double Imbalance { get; init; }

    /// <summary>Where a node's home on the lattice lies.</summary>
    public Point3 PlaceOf(int home)
    {
        (int i, int j, int k) = Lattice.Place(home);
        return new(Places[0][i], Places[1][j], Places[2][k]);
    }
}
