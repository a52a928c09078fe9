using System.Runtime.CompilerServices;
using DiFem.Execution;
using DiFem.LinearAlgebra.Lattices;
using DiFem.Meshes;

namespace DiFem.Discretization.Spatial.Voxels;

/// <summary>
/// One unknown for each vertex of a periodic cell, with each edge taking the mean of its four voxels. It is the
/// trilinear element with its energy rounded up, so its effective coefficient is an upper bound.
/// </summary>
internal static class VertexScheme
{
    public static Network Assemble(VoxelMedium medium, SolveContext context)
    {
        BoxGrid grid = medium.Grid;
        Lattice lattice = new(grid.Nx, grid.Ny, grid.Nz, isPeriodic: true);
        double[][] edges = [.. Enumerable.Range(0, 3).Select(_ => context.Rent<double>(lattice.Size))];
        context.For(grid.Nz, k => AssemblePlane(medium, lattice, edges, k));

        NetworkPart part = new();
        bool hasHoles = false;
        foreach (int material in medium.Present)
        {
            Point3 beta = medium.Beta(Array.IndexOf(medium.Materials, (ushort)material));
            hasHoles |= beta == default;
            if (beta != default)
            {
                part.See((beta.X + beta.Y + beta.Z) / 3);
            }
        }

        var band = BandRows.Join([.. Enumerable.Repeat(new BandWriter().Flush(), grid.Nz + 1)]);
        return new(lattice, grid.Lines, edges, band, lattice.Size, [], [part]) { HasHoles = hasHoles };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AssemblePlane(VoxelMedium medium, Lattice lattice, double[][] edges, int k)
    {
        BoxGrid grid = medium.Grid;
        int below = (k + grid.Nz - 1) % grid.Nz;
        for (int j = 0; j < grid.Ny; j++)
        {
            int behind = (j + grid.Ny - 1) % grid.Ny;
            for (int i = 0; i < grid.Nx; i++)
            {
                int left = i == 0 ? grid.Nx - 1 : i - 1;
                Point3 own = Beta(i, j, k);
                (Point3 west, Point3 south, Point3 down) = (Beta(left, j, k), Beta(i, behind, k), Beta(i, j, below));
                int node = lattice.Index(i, j, k);
                edges[0][node] = Weight(0) * (own.X + south.X + down.X + Beta(i, behind, below).X);
                edges[1][node] = Weight(1) * (own.Y + west.Y + down.Y + Beta(left, j, below).Y);
                edges[2][node] = Weight(2) * (own.Z + west.Z + south.Z + Beta(left, behind, k).Z);
            }
        }

        Point3 Beta(int x, int y, int z) => medium.Beta(grid.Index(new(x, y, z)));

        double Weight(int axis) => medium.Area(axis) / medium.Step[axis] / 4;
    }
}
