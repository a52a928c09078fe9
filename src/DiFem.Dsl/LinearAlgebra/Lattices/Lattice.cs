using System.Runtime.CompilerServices;

namespace DiFem.LinearAlgebra.Lattices;

/// <summary>
/// Where the nodes of a box lie in a vector: x fastest, with a layer of ghosts all round. Both strides are odd, so
/// neighbours always differ in the parity of their index, and a plane can be swept as one flat run.
/// </summary>
internal sealed class Lattice
{
    /// <summary>The most nodes, which keeps every index within 32 bits with room for a band.</summary>
    public const long MaxNodes = 1 << 30;

    // A run's last vector may reach this far past its end.
    private const int Overrun = 16;

    public Lattice(int nx, int ny, int nz, bool isPeriodic)
    {
        Nx = nx;
        Ny = ny;
        Nz = nz;
        IsPeriodic = isPeriodic;
        Row = nx + 2 | 1;
        Plane = Row * (ny + 2 | 1);
        Size = checked(Plane * (nz + 2) + Overrun);
    }

    public int Nx { get; }

    public int Ny { get; }

    public int Nz { get; }

    public bool IsPeriodic { get; }

    /// <summary>The stride along y.</summary>
    public int Row { get; }

    /// <summary>The stride along z.</summary>
    public int Plane { get; }

    /// <summary>The length of a vector, ghosts included. Any other unknowns follow it.</summary>
    public int Size { get; }

    /// <summary>How many planes make a task worth starting. It is even, so that blocks of two stay whole.</summary>
    public int PlanesPerTask => 2 * Math.Max(1, 16384 / Plane);

    public int Count(int axis) => axis == 0 ? Nx : axis == 1 ? Ny : Nz;

    public int Stride(int axis) => axis == 0 ? 1 : axis == 1 ? Row : Plane;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Index(int i, int j, int k) => i + 1 + (j + 1) * Row + (k + 1) * Plane;

    /// <summary>The index of a node, which in a periodic lattice may be given one step beyond either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Wrapped(int i, int j, int k) =>
        IsPeriodic ? Index(Wrap(i, Nx), Wrap(j, Ny), Wrap(k, Nz)) : Index(i, j, k);

    public (int I, int J, int K) Place(int index) => (index % Row - 1, index % Plane / Row - 1, index / Plane - 1);

    /// <summary>From a plane's first node to one past its last, with the ghosts between its rows.</summary>
    public (int Start, int End) Run(int k) => (Index(0, 0, k), Index(Nx, Ny - 1, k));

    /// <summary>
    /// In a periodic lattice, gives each ghost beside a face the value of the node that it stands for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillGhosts<T>(T[] values)
    {
        if (!IsPeriodic)
        {
            return;
        }

        for (int k = 0; k < Nz; k++)
        {
            for (int first = Index(0, 0, k), j = 0; j < Ny; j++, first += Row)
            {
                values[first - 1] = values[first + Nx - 1];
                values[first + Nx] = values[first];
            }

            Array.Copy(values, Index(0, Ny - 1, k), values, Index(0, -1, k), Nx);
            Array.Copy(values, Index(0, 0, k), values, Index(0, Ny, k), Nx);
        }

        Array.Copy(values, Nz * Plane, values, 0, Plane);
        Array.Copy(values, Plane, values, (Nz + 1) * Plane, Plane);
    }

    /// <summary>Zeroes all of a plane but its nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ClearGhosts(double[] values, int k)
    {
        (int start, int end) = Run(k);
        values.AsSpan(((k + 1) * Plane)..start).Clear();
        for (int ghost = start + Nx; ghost < end; ghost += Row)
        {
            values[ghost] = values[ghost + 1] = values[ghost + Row - Nx - 1] = 0;
        }

        values.AsSpan(end..((k + 2) * Plane)).Clear();
    }

    /// <summary>Zeroes what lies before the first plane and after the last.</summary>
    public void ClearEnds(double[] values)
    {
        values.AsSpan(0, Plane).Clear();
        values.AsSpan(((Nz + 1) * Plane)..Size).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Wrap(int index, int count) => index < 0 ? index + count : index >= count ? index - count : index;
}
