using System.Numerics;
using System.Runtime.CompilerServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>
/// Red–black Gauss–Seidel on the nodes of a lattice that have no sparse row. A colour is a parity of the index. Nodes
/// of one colour meet only across a periodic seam, where the ghosts keep their old values, so the order of the planes
/// does not matter.
/// </summary>
internal sealed unsafe class RedBlack
{
    private readonly LatticeOperator matrix;
    private readonly Lattice lattice;
    private readonly SolveContext context;

    // The reciprocal diagonal; zero for a node that is not swept here.
    private readonly double[] inverse;

    public RedBlack(LatticeOperator matrix, SolveContext context)
    {
        this.matrix = matrix;
        this.context = context;
        lattice = matrix.Lattice;
        inverse = context.Rent<double>(lattice.Size);
        foreach (Leak leak in matrix.Leaks.Where(leak => leak.Node < lattice.Size))
        {
            inverse[leak.Node] = leak.Conductance;
        }

        ForPlanes(Invert);
        foreach (int node in matrix.Band.Nodes.Where(node => node < lattice.Size))
        {
            inverse[node] = 0;
        }
    }

    /// <summary>Sweeps red and then black from zero. It sets the whole of the lattice, ghosts too.</summary>
    public void Forward(double[] load, double[] x)
    {
        lattice.ClearEnds(x);
        ForPlanes(k => Begin(k, load, x));
        lattice.FillGhosts(x);
        Sweep(colour: 1, load, x);
    }

    /// <summary>Sweeps black and then red, given the ghosts, and leaves them filled.</summary>
    public void Backward(double[] load, double[] x)
    {
        Sweep(colour: 1, load, x);
        Sweep(colour: 0, load, x);
    }

    /// <summary>All ones in the lanes of a colour, for a vector that starts at a node.</summary>
    private static Vector<double> Lanes(int colour, int node) =>
        Vector.Equals((Vector<long>.Indices + new Vector<long>(node)) & Vector<long>.One, new(colour))
            .As<long, double>();

    private void ForPlanes(Action<int> task) => context.ForRanges(lattice.Nz, lattice.PlanesPerTask, (first, end) =>
    {
        for (int k = first; k < end; k++)
        {
            task(k);
        }
    });

    private void Sweep(int colour, double[] load, double[] x)
    {
        ForPlanes(k => Relax(k, colour, load, x));
        lattice.FillGhosts(x);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Invert(int k)
    {
        (int start, int end) = lattice.Run(k);
        for (int node = start; node < end; node++)
        {
            double diagonal = inverse[node] + matrix.StencilDiagonal(node);
            inverse[node] = diagonal > 0 ? 1 / diagonal : 0;
        }

        lattice.ClearGhosts(inverse, k);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(int k, double[] load, double[] x)
    {
        int node = (k + 1) * lattice.Plane;
        int end = node + lattice.Plane;
        Vector<double> red = Lanes(0, node);
        for (; node + Vector<double>.Count <= end; node += Vector<double>.Count)
        {
            (red & (new Vector<double>(load, node) * new Vector<double>(inverse, node))).CopyTo(x, node);
        }

        for (; node < end; node++)
        {
            x[node] = node % 2 == 0 ? load[node] * inverse[node] : 0;
        }
    }

    /// <summary>
    /// Works out every lane and keeps those of the colour. The rest are stored as they were, which does no harm to a
    /// thread that is reading them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(int k, int colour, double[] load, double[] vector)
    {
        (int start, int end) = lattice.Run(k);
        (int row, int plane) = (lattice.Row, lattice.Plane);
        Vector<double> lanes = Lanes(colour, start);
        double[][] edges = matrix.Edges;
        fixed (double* x = vector, b = load, scale = inverse, alongX = edges[0], alongY = edges[1], alongZ = edges[2])
        {
            // Each result is stored a step late: a load that overlaps a fresh store would stall.
            Vector<double> pending = Vector.Load(x + start);
            double* target = x + start;
            for (int node = start; node < end; node += Vector<double>.Count)
            {
                Vector<double> sum = Vector.Load(b + node) + Pair(alongX + node, x + node, 1)
                    + Pair(alongY + node, x + node, row) + Pair(alongZ + node, x + node, plane);
                Vector<double> weight = Vector.Load(scale + node) & lanes;
                Vector<long> isLeft = Vector.Equals(weight, Vector<double>.Zero);
                Vector<double> next = Vector.ConditionalSelect(isLeft, Vector.Load(x + node), weight * sum);
                pending.Store(target);
                pending = next;
                target = x + node;
            }

            pending.Store(target);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<double> Pair(double* edge, double* x, nint stride) =>
            Vector.Load(edge) * Vector.Load(x + stride) + Vector.Load(edge - stride) * Vector.Load(x - stride);
    }
}
