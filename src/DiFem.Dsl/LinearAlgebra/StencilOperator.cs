using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra;

/// <summary>
/// A matrix that is a five-point stencil but for a sparse band. Vectors hold the grid and then the band. Grid nodes
/// that are no unknowns of their own are holes, which include the whole border. A hole next to an unknown mirrors a
/// node of the band.
/// </summary>
/// <param name="grid">The stencil; only its conductances with an unknown at one end or both count.</param>
/// <param name="holes">The holes, rising.</param>
/// <param name="mirrors">The holes that stand for a band node, each with that node.</param>
/// <param name="band">The couplings within the band.</param>
/// <param name="links">The couplings from the band to the grid's unknowns.</param>
/// <param name="context">The solve.</param>
internal sealed class StencilOperator(
    GridOperator grid,
    RentedList<int> holes,
    RentedList<(int Hole, int Node)> mirrors,
    SparseMatrix band,
    RentedList<BandLink> links,
    SolveContext context) : ILinearOperator
{
    private const int Chunk = 1 << 13;

    private readonly SparseOperator inBand = new(band, context);
    private readonly double[] sums = new double[(grid.Size + Chunk - 1) / Chunk];

    public int Size => grid.Size + band.Size;

    /// <summary>The same matrix with every entry stored.</summary>
    public SparseMatrix ToRows() => StencilRows.Of(grid, holes.Span, mirrors.Span, band, links.Span, context);

    public void Mirror(double[] vector)
    {
        foreach ((int hole, int node) in mirrors.Span)
        {
            vector[hole] = vector[grid.Size + node];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Multiply(double[] vector, double[] product)
    {
        Mirror(vector);
        context.ForRanges(grid.Size, Chunk, (start, end) =>
        {
            Stencil(Math.Max(start, grid.Columns), Math.Min(end, grid.Size - grid.Columns), vector, product);
            for (int k = Sorted.CountBelow(holes.Span, start); k < holes.Count && holes[k] < end; k++)
            {
                product[holes[k]] = 0;
            }

            sums[start / Chunk] = Dense.Dot(vector.AsSpan(start..end), product.AsSpan(start));
        });

        double dot = sums.Sum() + inBand.Multiply(vector, product, grid.Size, ..);
        foreach (BandLink link in links.Span)
        {
            double own = vector[grid.Size + link.Inner];
            double flow = link.Conductance * (own - vector[link.Outer]);
            product[grid.Size + link.Inner] += flow;
            dot += flow * own;
        }

        return dot;
    }

    /// <summary>Exact solves on the band, round a cycle on a grid operator that equals this one outside it.</summary>
    public IPreconditioner Around(IPreconditioner cycle, Position[] positions)
    {
        int[] home = context.RentUninitialized<int>(band.Size);
        for (int k = 0; k < band.Size; k++)
        {
            home[k] = grid.Size + k;
        }

        BandSolver solver = new(band, home, links, positions, context);
        return context.HasExtremeContrast
            ? new TwoSidedPreconditioner(solver, cycle, context.RentUninitialized<double>(Size), Size)
            : new Preconditioner(this, solver, cycle);
    }

    /// <summary>Takes from a residual the product with a vector on the band, and returns its energy.</summary>
    private double SubtractBand(double[] vector, double[] residual)
    {
        double[] own = context.RentUninitialized<double>(band.Size);
        double[] product = context.RentUninitialized<double>(band.Size);
        Array.Copy(vector, grid.Size, own, 0, band.Size);
        double energy = inBand.Multiply(own, product);
        Dense.AddScaled(-1, product.AsSpan(0, band.Size), residual.AsSpan(grid.Size));
        foreach (BandLink link in links.Span)
        {
            double flow = link.Conductance * own[link.Inner];
            residual[grid.Size + link.Inner] -= flow;
            residual[link.Outer] += flow;
            energy += flow * own[link.Inner];
        }

        context.Return(own);
        context.Return(product);
        return energy;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stencil(int start, int end, double[] x, double[] product)
    {
        double[] east = grid.East;
        double[] north = grid.North;
        int up = grid.Columns;
        int k = start;
        for (; k + Vector<double>.Count <= end; k += Vector<double>.Count)
        {
            var own = new Vector<double>(x, k);
            Vector<double> sum = new Vector<double>(east, k) * (own - new Vector<double>(x, k + 1))
                + new Vector<double>(east, k - 1) * (own - new Vector<double>(x, k - 1))
                + new Vector<double>(north, k) * (own - new Vector<double>(x, k + up))
                + new Vector<double>(north, k - up) * (own - new Vector<double>(x, k - up));
            sum.CopyTo(product, k);
        }

        for (; k < end; k++)
        {
            product[k] = east[k] * (x[k] - x[k + 1]) + east[k - 1] * (x[k] - x[k - 1])
                + north[k] * (x[k] - x[k + up]) + north[k - up] * (x[k] - x[k - up]);
        }
    }

    /// <summary>
    /// Starts with no residual in the band, and every correction keeps it so. The iteration then runs on the band's
    /// Schur complement, where it is symmetric with one band solve a step rather than two.
    /// </summary>
    private sealed class Preconditioner(StencilOperator matrix, BandSolver band, IPreconditioner cycle)
        : IPreconditioner
    {
        public double Start(double[] residual, double[] iterate)
        {
            band.Substitute(residual, iterate);
            return matrix.SubtractBand(iterate, residual);
        }

        public void Apply(double[] residual, double[] correction)
        {
            cycle.Apply(residual, correction);
            band.Substitute(residual, correction);
        }
    }

    /// <summary>
    /// Solves the band before the cycle as well. At an extreme contrast, the residual that rounding leaves there can
    /// outweigh all that a stiff island exchanges with the rest.
    /// </summary>
    private sealed class TwoSidedPreconditioner(BandSolver band, IPreconditioner cycle, double[] remainder, int size)
        : IPreconditioner
    {
        public void Apply(double[] residual, double[] correction)
        {
            Array.Copy(residual, remainder, size);
            band.Eliminate(remainder);
            cycle.Apply(remainder, correction);
            band.Substitute(residual, correction);
        }
    }
}
