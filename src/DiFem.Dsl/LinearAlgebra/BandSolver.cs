using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Cholesky;

namespace DiFem.LinearAlgebra;

/// <summary>
/// Solves for a thin set of unknowns, before and after an approximate solve on the rest. The approximate solver then
/// never meets a sliver, and what it does inside the band does not matter.
/// </summary>
internal interface IBandSolver
{
    /// <summary>Solves for the band's residual, and replaces the whole residual by what that leaves.</summary>
    void Eliminate(double[] residual);

    /// <summary>Sets the band's part of a correction so that, with the rest as it is, no residual is left.</summary>
    void Substitute(double[] residual, double[] correction);
}

/// <summary>A conductance between an unknown of the band and one outside it.</summary>
/// <param name="Inner">The index within the band.</param>
/// <param name="Outer">The index in the whole system.</param>
/// <param name="Conductance">Minus the matrix entry.</param>
internal readonly record struct BandLink(int Inner, int Outer, double Conductance);

/// <summary>Solves a band exactly, by Cholesky.</summary>
internal sealed class BandSolver : IBandSolver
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
    public BandSolver(
        SparseMatrix band, int[] home, RentedList<BandLink> links, Position[] positions, SolveContext context)
    {
        size = band.Size;
        this.home = home;
        this.links = links;
        load = context.RentUninitialized<double>(size);
        solution = context.RentUninitialized<double>(size);

        double[] leak = context.RentUninitialized<double>(size);
        Array.Copy(band.Leak, leak, size);
        foreach (BandLink link in links.Span)
        {
            leak[link.Inner] += link.Conductance;
        }

        factor = SparseCholesky.Factor(new(size, band.RowStart, band.Columns, band.Values, leak), positions, context);
    }

    /// <summary>Each band unknown's index in the whole system.</summary>
    public ReadOnlySpan<int> Rows => home.AsSpan(0, size);

    /// <summary>Fills in the entries of a right-hand side that only other processes know, if there are any.</summary>
    public Action<double[]>? CompleteLoad { get; set; }

    /// <summary>The solver for the marked rows of a matrix.</summary>
    public static BandSolver Of(SparseMatrix whole, bool[] inBand, Position[] positions, SolveContext context)
    {
        int[] inner = context.RentUninitialized<int>(whole.Size);
        int size = 0;
        int entries = 0;
        for (int row = 0; row < whole.Size; row++)
        {
            inner[row] = -1;
            if (inBand[row])
            {
                inner[row] = size++;
                entries += whole.RowStart[row + 1] - whole.RowStart[row];
            }
        }

        int[] home = context.RentUninitialized<int>(size);
        Position[] places = context.RentUninitialized<Position>(size);
        for (int row = 0; row < whole.Size; row++)
        {
            if (inBand[row])
            {
                home[inner[row]] = row;
                places[inner[row]] = positions[row];
            }
        }

        RentedList<BandLink> links = new(context);
        SparseMatrix band = new(
            size,
            context.Rent<int>(size + 1),
            context.RentUninitialized<int>(entries),
            context.RentUninitialized<double>(entries),
            context.RentUninitialized<double>(size));
        CopyRows(whole, home, inner, band, links);
        context.Return(inner);
        return new(band, home, links, places, context);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Eliminate(double[] residual)
    {
        Gather(residual);
        Solve();
        foreach (int row in Rows)
        {
            residual[row] = 0;
        }

        foreach (BandLink link in links.Span)
        {
            residual[link.Outer] += link.Conductance * solution[link.Inner];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Substitute(double[] residual, double[] correction)
    {
        Gather(residual);
        foreach (BandLink link in links.Span)
        {
            load[link.Inner] += link.Conductance * correction[link.Outer];
        }

        Solve();
        for (int k = 0; k < size; k++)
        {
            correction[home[k]] = solution[k];
        }
    }

    /// <summary>Adds the values that the last solve found to a vector on the whole system.</summary>
    public void AddSolution(double[] correction)
    {
        for (int k = 0; k < size; k++)
        {
            correction[home[k]] += solution[k];
        }
    }

    private static void CopyRows(
        SparseMatrix whole, int[] home, int[] inner, SparseMatrix band, RentedList<BandLink> links)
    {
        int count = 0;
        for (int row = 0; row < band.Size; row++)
        {
            for (int k = whole.RowStart[home[row]]; k < whole.RowStart[home[row] + 1]; k++)
            {
                int column = inner[whole.Columns[k]];
                if (column < 0)
                {
                    links.Add(new(row, whole.Columns[k], -whole.Values[k]));
                    continue;
                }

                band.Columns[count] = column;
                band.Values[count] = whole.Values[k];
                count++;
            }

            band.Leak[row] = whole.Leak[home[row]];
            band.RowStart[row + 1] = count;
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

    private void Solve()
    {
        CompleteLoad?.Invoke(load);
        factor.Apply(load, solution);
    }
}
