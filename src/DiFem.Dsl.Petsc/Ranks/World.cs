using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Petsc.Native;

namespace DiFem.Petsc.Ranks;

/// <summary>
/// The ranks of the job. Every exchange opens with a roll call, and a rank that fails goes straight to the next roll
/// call to say so. The others therefore never wait for it: they all throw. The same roll call catches ranks that are
/// doing different things.
/// </summary>
internal sealed unsafe class World
{
    // Room for the MPI_Status of any implementation.
    private const int StatusWords = 16;

    // What every rank knows, rank 0 reports. The others speak only if it has not ended the job within this time.
    private static readonly TimeSpan Deference = TimeSpan.FromSeconds(5);

    private readonly int thread = Environment.CurrentManagedThreadId;
    private Operation operation = new("");
    private Exception? shared;
    private bool ended;

    public World(PetscBuild build)
    {
        Build = build;
        Check(MpiCalls.Rank(build.Comm, out int rank));
        Check(MpiCalls.Size(build.Comm, out int size));
        Rank = rank;
        Size = size;
    }

    public PetscBuild Build { get; }

    public int Rank { get; }

    public int Size { get; }

    /// <summary>
    /// Runs work that every rank must be starting too, under the same name. If it throws on one rank, it throws on all.
    /// </summary>
    public T Together<T>(FormattableString name, Func<T> work)
    {
        if (ended || Environment.CurrentManagedThreadId != thread)
        {
            throw new InvalidOperationException(
                "This call involves every rank, so it must be made within Cluster.Run and on its thread.");
        }

        Operation outer = operation;
        operation = new(FormattableString.Invariant(name));
        try
        {
            RollCall(0, null);
            T result = work();
            RollCall(0, null);
            return result;
        }
        catch (Exception failure) when (failure != shared)
        {
            RollCall(0, failure);
            throw;
        }
        finally
        {
            operation = outer;
        }
    }

    /// <summary>
    /// Runs work in which the ranks wait for each other inside PETSc, out of reach of a roll call. A failure ends the
    /// job.
    /// </summary>
    public T InsidePetsc<T>(Func<T> work)
    {
        RollCall(0, null);
        try
        {
            return work();
        }
        catch (Exception failure)
        {
            Abort(failure);
            throw;
        }
    }

    /// <inheritdoc cref="InsidePetsc{T}"/>
    public void InsidePetsc(Action work) => InsidePetsc(() =>
    {
        work();
        return true;
    });

    /// <summary>Every rank's bytes, end to end.</summary>
    public byte[] Gather(ReadOnlySpan<byte> bytes) => Gather(bytes, RollCall(bytes.Length, null));

    /// <summary>
    /// Sends to the rank so many places on, round the ring, and returns what the one as far back sent.
    /// </summary>
    public T[] Shift<T>(T[] items, int places)
        where T : unmanaged
    {
        int to = (Rank + places + Size) % Size;
        int from = (Rank - places + Size) % Size;
        int sentBytes = checked(sizeof(T) * items.Length);
        int receivedBytes = RollCall(sentBytes, null)[from];
        var received = new T[receivedBytes / sizeof(T)];
        long* status = stackalloc long[StatusWords];
        nint type = Build.ByteType;
        fixed (T* source = items, target = received)
        {
            Check(MpiCalls.SendReceive(
                source, sentBytes, type, to, 0, target, receivedBytes, type, from, 0, Build.Comm, status));
        }

        return received;
    }

    public void End()
    {
        Together($"the end of Cluster.Run", () => true);
        ended = true;
        PetscBuild.Check(PetscCalls.PetscFinalize());
    }

    /// <summary>Prints a failure and ends every rank.</summary>
    [DoesNotReturn]
    public void Abort(Exception failure)
    {
        bool allKnow = failure == shared;
        if (allKnow && Rank > 0)
        {
            Thread.Sleep(Deference);
        }

        string speaker = allKnow ? "Error" : $"Error on rank {Rank}";
        bool messageSuffices = Failure.IsExpected(failure) || (allKnow && Failure.Travels(failure));
        Console.Error.WriteLine($"{speaker}: {(messageSuffices ? failure.Message : failure)}");
        Console.Out.Flush();
        Environment.Exit(Math.Max(1, MpiCalls.Abort(Build.Comm, 1)));
    }

    private static void Check(int code, [CallerArgumentExpression(nameof(code))] string call = "")
    {
        if (code != 0)
        {
            throw new DiFemException($"MPI failed with error {code} in {call.Split('(')[0]}.");
        }
    }

    /// <summary>
    /// Returns how many bytes each rank is about to send, unless a rank other than this one has the first failure to
    /// report.
    /// </summary>
    private int[] RollCall(int length, Exception? failure)
    {
        byte[] report = failure is null ? [] : Failure.Write(failure, Rank);
        Answer own = new(operation.Hash, length, report.Length);
        var answers = new Answer[Size];
        fixed (Answer* all = answers)
        {
            nint type = Build.ByteType;
            Check(MpiCalls.AllGather(&own, sizeof(Answer), type, all, sizeof(Answer), type, Build.Comm));
        }

        int firstFailed = Array.FindIndex(answers, answer => answer.ReportLength > 0);
        if (firstFailed >= 0)
        {
            int[] lengths = new int[Size];
            lengths[firstFailed] = answers[firstFailed].ReportLength;
            byte[] told = Gather(firstFailed == Rank ? report : [], lengths);
            shared = firstFailed == Rank && Failure.Travels(failure!) ? failure! : Failure.Read(told);
            if (shared != failure)
            {
                throw shared;
            }

            return [];
        }

        int other = Array.FindIndex(answers, answer => answer.Operation != operation.Hash);
        if (other >= 0)
        {
            shared = new InvalidOperationException(
                $"Rank {Rank} is at {operation.Name}, but rank {other} is elsewhere. " +
                "Every rank must make this call, with the same arguments and in the same order.");
            throw shared;
        }

        return Array.ConvertAll(answers, answer => answer.Length);
    }

    private byte[] Gather(ReadOnlySpan<byte> bytes, int[] lengths)
    {
        int[] offsets = new int[Size];
        for (int rank = 1; rank < Size; rank++)
        {
            offsets[rank] = checked(offsets[rank - 1] + lengths[rank - 1]);
        }

        byte[] all = new byte[lengths.Sum()];
        if (all.Length > 0)
        {
            nint type = Build.ByteType;
            Check(MpiCalls.AllGatherUneven(bytes, bytes.Length, type, all, lengths, offsets, type, Build.Comm));
        }

        return all;
    }

    /// <summary>A collective call, with a hash that is the same in every process, as a string's own is not.</summary>
    private sealed record Operation(string Name)
    {
        public int Hash { get; } = Name.Aggregate(17, (hash, letter) => unchecked(hash * 31 + letter));
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Answer(int Operation, int Length, int ReportLength);
}
