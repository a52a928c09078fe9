using DiFem.Petsc.Native;
using static DiFem.Petsc.Native.PetscBuild;
using static DiFem.Petsc.Native.PetscCalls;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>Moves values between a window's ghosts and the ranks that own them. Arrays are numbered as in the window.</summary>
internal sealed class Halo
{
    private readonly Range own;
    private readonly int[] ghosts;
    private readonly double[] buffer;
    private readonly BorrowingVector owned, copies;
    private readonly nint scatter;

    /// <param name="objects">The solve's objects.</param>
    /// <param name="own">The window's own entries, which follow those of the ranks before in the global numbering.</param>
    /// <param name="numbers">The global number of each ghost.</param>
    /// <param name="ghostsBefore">How many ghosts the ranks before have.</param>
    public Halo(PetscObjects objects, Range own, Dictionary<int, long> numbers, long ghostsBefore)
    {
        (this.own, ghosts, buffer) = (own, [.. numbers.Keys], new double[numbers.Count]);
        (owned, copies) = (objects.Vector(own.End.Value - own.Start.Value), objects.Vector(ghosts.Length));
        Check(ISCreateGeneral(objects.Build.Comm, ghosts.Length, objects.Build.Pack([.. numbers.Values]), CopyValues, out nint from));
        Check(ISCreateStride(objects.Build.Comm, ghosts.Length, ghostsBefore, 1, out nint to));
        Check(VecScatterCreate(owned.Handle, objects.Keep(from), copies.Handle, objects.Keep(to), out scatter));
        objects.Keep(scatter);
    }

    /// <summary>Gives each ghost its owner's value.</summary>
    public void Fill(double[] values)
    {
        BorrowingVector.Lend(owned, values.AsSpan(own), copies, buffer, (from, to) => Scatter(from, to, InsertValues, ScatterForward));
        for (int k = 0; k < ghosts.Length; k++)
        {
            values[ghosts[k]] = buffer[k];
        }
    }

    /// <summary>Adds each ghost's value to its owner's.</summary>
    public void Collect(double[] values)
    {
        for (int k = 0; k < ghosts.Length; k++)
        {
            buffer[k] = values[ghosts[k]];
        }

        BorrowingVector.Lend(copies, buffer, owned, values.AsSpan(own), (from, to) => Scatter(from, to, AddValues, ScatterReverse));
    }

    private void Scatter(nint from, nint to, int mode, int direction)
    {
        Check(VecScatterBegin(scatter, from, to, mode, direction));
        Check(VecScatterEnd(scatter, from, to, mode, direction));
    }
}
