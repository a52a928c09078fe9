using DiFem.Execution;
using DiFem.LinearAlgebra.Lattices;

namespace DiFem.Solving;

/// <summary>Refuses a size before anything large is allocated.</summary>
internal static class SizeLimit
{
    /// <summary>The most triangles on the general path at order 1. It falls with the cube of the order.</summary>
    private const long MaxSparseTriangles = 300_000_000;

    /// <summary>Peak bytes per triangle, a little above what is measured.</summary>
    public static long Bytes(int order, bool stencil) =>
        stencil ? 80 : order switch { 1 => 450, 2 => 1300, 3 => 2900, _ => 5000 };

    public static bool Fits(long triangles, int order, bool stencil)
    {
        bool canBeIndexed = stencil || triangles * order * order * order <= MaxSparseTriangles;
        return canBeIndexed && (double)triangles * Bytes(order, stencil) <= Available(triangles);
    }

    public static void Require(long triangles, int order, bool stencil, string parameter)
    {
        if (!Fits(triangles, order, stencil))
        {
            long most = stencil ? 2 * Meshes.Grid.MaxCells : MaxSparseTriangles / (order * order * order);
            throw new ArgumentOutOfRangeException(parameter, InvariantText.Of(
                $"{triangles} triangles at order {order} need about {triangles * (Bytes(order, stencil) / 1e9):G3} GB,",
                $"and {Available(triangles) / 1e9:G3} GB are available;",
                $"the limit on any machine is {most} triangles. Use fewer cells."));
        }
    }

    /// <summary>The same for a grid in three dimensions, given its counts of cells.</summary>
    public static void RequireCells(double[] counts, double bytesPerCell)
    {
        double cells = counts.Aggregate(1.0, (product, count) => product * (count + 4));
        long available = Available((long)Math.Min(cells, 1e18));
        if (cells > Lattice.MaxNodes || cells * bytesPerCell > available)
        {
            throw new ArgumentOutOfRangeException(nameof(cells), InvariantText.Of(
                $"{counts[0]} × {counts[1]} × {counts[2]} cells need about {cells * bytesPerCell / 1e9:G3} GB, and",
                $"{available / 1e9:G3} GB are available; the limit on any machine is {Lattice.MaxNodes} cells.",
                $"Use fewer cells."));
        }
    }

    /// <summary>Runs a solve, and refuses it in the same way if a later step finds that it does not fit.</summary>
    public static T Within<T>(string problem, string parameter, Func<T> solve)
    {
        try
        {
            return solve();
        }
        catch (Exception failure) when (MemoryLimit.IsShortage(failure))
        {
            string detail = failure is InsufficientMemoryException ? $" {failure.Message}" : "";
            double limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e9;
            throw new ArgumentOutOfRangeException(parameter, InvariantText.Of(
                $"{problem} does not fit in the {limit:G3} GB of memory that this process may use.{detail}",
                $"Use fewer cells or a lower order."));
        }
    }

    // Asking costs more than a small solve does.
    private static long Available(long triangles) =>
        triangles < 20_000 ? long.MaxValue : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
