using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>A conductance from a node to a given value.</summary>
internal readonly record struct Leak(int Node, double Conductance);

/// <summary>
/// A network in difference form: a seven-point stencil on a lattice, sparse rows for the rest, and a list of leaks. A
/// node that nothing touches is no unknown.
/// </summary>
/// <param name="lattice">The nodes.</param>
/// <param name="edges">For each axis, the conductance from each node to the next, with the ghosts filled.</param>
/// <param name="band">The other conductances.</param>
/// <param name="leaks">At most one for each node, by rising node.</param>
/// <param name="size">The lattice's size and the nodes that follow it.</param>
/// <param name="context">The solve.</param>
internal sealed unsafe class LatticeOperator(
    Lattice lattice, double[][] edges, BandRows band, Leak[] leaks, int size, SolveContext context) : ILinearOperator
{
    public Lattice Lattice => lattice;

    public double[][] Edges => edges;

    public BandRows Band => band;

    public Leak[] Leaks => leaks;

    public int Size => size;

    /// <summary>The vector's ghosts are overwritten.</summary>
    public double Multiply(double[] vector, double[] product)
    {
        lattice.FillGhosts(vector);
        lattice.ClearEnds(product);
        product.AsSpan(lattice.Size..size).Clear();
        double[] dots = new double[band.PlaneCount];
        context.ForRanges(band.PlaneCount, lattice.PlanesPerTask, (first, end) =>
        {
            for (int k = first; k < end; k++)
            {
                dots[k] = (k < lattice.Nz ? MultiplyStencil(k, vector, product) : 0) + MultiplyBand(k, vector, product);
            }
        });

        double dot = dots.Sum();
        foreach ((int node, double conductance) in leaks)
        {
            product[node] += conductance * vector[node];
            dot += conductance * vector[node] * vector[node];
        }

        return dot;
    }

    /// <summary>What flows into a node of the lattice along the stencil, given its ghosts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StencilInflow(int node, double[] x)
    {
        (int row, int plane, double own) = (lattice.Row, lattice.Plane, x[node]);
        return edges[0][node] * (x[node + 1] - own) + edges[0][node - 1] * (x[node - 1] - own)
            + edges[1][node] * (x[node + row] - own) + edges[1][node - row] * (x[node - row] - own)
            + edges[2][node] * (x[node + plane] - own) + edges[2][node - plane] * (x[node - plane] - own);
    }

    /// <summary>The sum of the stencil's conductances at a node of the lattice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StencilDiagonal(int node) => edges[0][node] + edges[0][node - 1]
        + edges[1][node] + edges[1][node - lattice.Row] + edges[2][node] + edges[2][node - lattice.Plane];

    /// <summary>Writes what flows out of each node of a run along the stencil, a little past its end too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Outflows(int start, int end, double[] vector, double* outflows)
    {
        fixed (double* x = vector, alongX = edges[0], alongY = edges[1], alongZ = edges[2])
        {
            (int row, int plane) = (lattice.Row, lattice.Plane);
            for (int node = start; node < end; node += Vector<double>.Count)
            {
                Vector<double> own = Vector.Load(x + node);
                Vector<double> sum = Pair(alongX + node, x + node, 1, own) + Pair(alongY + node, x + node, row, own)
                    + Pair(alongZ + node, x + node, plane, own);
                sum.Store(outflows + (node - start));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<double> Pair(double* edge, double* x, nint stride, Vector<double> own) =>
            Vector.Load(edge) * (own - Vector.Load(x + stride))
            + Vector.Load(edge - stride) * (own - Vector.Load(x - stride));
    }

    private double MultiplyStencil(int k, double[] vector, double[] product)
    {
        // The last vector of a run may not reach into the next plane, which another thread may be writing.
        (int start, int end) = lattice.Run(k);
        int whole = end - (end - start) % Vector<double>.Count;
        fixed (double* target = product)
        {
            Outflows(start, whole, vector, target + start);
        }

        for (int node = whole; node < end; node++)
        {
            product[node] = -StencilInflow(node, vector);
        }

        lattice.ClearGhosts(product, k);
        return Dense.Dot(product.AsSpan(start..end), vector.AsSpan(start));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MultiplyBand(int k, double[] vector, double[] product)
    {
        double dot = 0;
        for (int row = band.PlaneStarts[k]; row < band.PlaneStarts[k + 1]; row++)
        {
            double inflow = band.Inflow(row, vector);
            product[band.Nodes[row]] -= inflow;
            dot -= inflow * vector[band.Nodes[row]];
        }

        return dot;
    }
}
