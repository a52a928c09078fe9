using DiFem.Petsc.Native;
using DiFem.Petsc.Strips;
using static DiFem.Petsc.Native.PetscBuild;
using static DiFem.Petsc.Native.PetscCalls;

namespace DiFem.Petsc.LinearAlgebra;

/// <summary>Moves values between a rank's ghosts and the ranks that own them.</summary>
internal sealed class Halo
{
    private readonly double[] buffer;
    private readonly BorrowingVector owned, copies;
    private readonly nint scatter;

    /// <param name="objects">The solve's objects.</param>
    /// <param name="own">Where an array has the own entries, in the order of their numbers.</param>
    /// <param name="ghosts">Where it has the ghosts.</param>
    /// <param name="numbers">The global number of each ghost.</param>
    /// <param name="partition">The line to the other ranks.</param>
    public Halo(PetscObjects objects, Range own, int[] ghosts, long[] numbers, StripPartition partition)
    {
        Own = own;
        Ghosts = ghosts;
        buffer = new double[ghosts.Length];
        owned = objects.Vector(own.End.Value - own.Start.Value);
        copies = objects.Vector(ghosts.Length);

        PetscBuild build = objects.Build;
        long ghostsBefore = partition.Rank(ghosts.Length).Before;
        Check(ISCreateGeneral(build.Comm, ghosts.Length, build.Pack(numbers), CopyValues, out nint from));
        Check(ISCreateStride(build.Comm, ghosts.Length, ghostsBefore, 1, out nint to));
        Check(VecScatterCreate(owned.Handle, objects.Keep(from), copies.Handle, objects.Keep(to), out scatter));
        objects.Keep(scatter);
    }

    public Range Own { get; }

    public int[] Ghosts { get; }

    /// <summary>The unknowns that have no one owner, if the arrays hold any.</summary>
    public SharedNodes? Shared { get; init; }

    /// <summary>For arrays that hold the own entries and then the ghosts.</summary>
    public static Halo Trailing(PetscObjects objects, int ownCount, long[] numbers, StripPartition partition) =>
        new(objects, ..ownCount, [.. Enumerable.Range(ownCount, numbers.Length)], numbers, partition);

    public bool Owns(int index) => index >= Own.Start.Value && index < Own.End.Value;

    /// <summary>Gives each ghost its owner's value.</summary>
    public void Fill(double[] values)
    {
        BorrowingVector.Lend(
            owned, values.AsSpan(Own), copies, buffer, (from, to) => Scatter(from, to, InsertValues, ScatterForward));
        for (int k = 0; k < Ghosts.Length; k++)
        {
            values[Ghosts[k]] = buffer[k];
        }

        Shared?.Spread(values);
    }

    /// <summary>Adds each ghost's value to its owner's.</summary>
    public void Collect(double[] values)
    {
        for (int k = 0; k < Ghosts.Length; k++)
        {
            buffer[k] = values[Ghosts[k]];
        }

        BorrowingVector.Lend(
            copies, buffer, owned, values.AsSpan(Own), (from, to) => Scatter(from, to, AddValues, ScatterReverse));
        Shared?.Merge(values, withOthers: true);
    }

    /// <summary>Zeroes all but the own entries.</summary>
    public void ClearOthers(double[] values)
    {
        values.AsSpan(..Own.Start).Clear();
        values.AsSpan(Own.End..).Clear();
    }

    private void Scatter(nint from, nint to, int mode, int direction)
    {
        Check(VecScatterBegin(scatter, from, to, mode, direction));
        Check(VecScatterEnd(scatter, from, to, mode, direction));
    }
}
