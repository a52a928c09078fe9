using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;

namespace DiFem.LinearAlgebra;

/// <summary>A conductance between an unknown of the band and one outside it.</summary>
/// <param name="Inner">The index within the band.</param>
/// <param name="Outer">The index in the whole system.</param>
/// <param name="Conductance">Minus the matrix entry.</param>
internal readonly record struct BandLink(int Inner, int Outer, double Conductance);

/// <summary>
/// An exact solve on a thin set of unknowns, before and after an approximate solve on the rest. The approximate solver then
/// never meets a sliver, and what it does inside the band does not matter.
/// </summary>
internal sealed class BandSolver
{
    private readonly int size;
    private readonly int[] home;
    private readonly RentedList<BandLink> links;
    private readonly SparseCholesky factor;
    private readonly double[] load, solution;

    /// <summary>Factors the band.</summary>
    /// <param name="band">The couplings within the band, with leaks that leave out the links.</param>
    /// <param name="home">Each band unknown's index in the whole system.</param>
    /// <param name="links">The couplings to the rest.</param>
    /// <param name="positions">Where the band's unknowns lie.</param>
    /// <param name="context">The solve.</param>
    public BandSolver(SparseMatrix band, int[] home, RentedList<BandLink> links, Point[] positions, SolveContext context)
    {
        (size, this.home, this.links) = (band.Size, home, links);
        (load, solution) = (context.RentUninitialized<double>(size), context.RentUninitialized<double>(size));
        double[] leak = context.RentUninitialized<double>(size);
        Array.Copy(band.Leak, leak, size);
        foreach (BandLink link in links.Span)
        {
            leak[link.Inner] += link.Conductance;
        }

        factor = SparseCholesky.Factor(new(size, band.RowStart, band.Columns, band.Values, leak), positions, context);
    }

    /// <summary>Solves for the band's residual, and adds to the residual outside what that leaves there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Eliminate(double[] residual)
    {
        Gather(residual);
        factor.Apply(load, solution);
        foreach (BandLink link in links.Span)
        {
            residual[link.Outer] += link.Conductance * solution[link.Inner];
        }
    }

    /// <summary>Sets the band's part of a correction to the one that, with the rest as it is, leaves no residual in the band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Substitute(double[] residual, double[] correction)
    {
        Gather(residual);
        foreach (BandLink link in links.Span)
        {
            load[link.Inner] += link.Conductance * correction[link.Outer];
        }

        factor.Apply(load, solution);
        for (int k = 0; k < size; k++)
        {
            correction[home[k]] = solution[k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(double[] residual)
    {
        for (int k = 0; k < size; k++)
        {
            load[k] = residual[home[k]];
        }
    }
}
