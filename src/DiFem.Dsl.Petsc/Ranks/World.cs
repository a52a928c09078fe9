using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Petsc.Native;

namespace DiFem.Petsc.Ranks;

/// <summary>
/// The ranks of the job. Every exchange opens with a roll call, and a rank that fails goes straight to the next roll call to say
/// so. The others therefore never wait for it: they all throw. The same roll call catches ranks that are doing different things.
/// </summary>
internal sealed unsafe class World
{
    // Room for the MPI_Status of any implementation.
    private const int StatusWords = 16;

    private readonly int thread = Environment.CurrentManagedThreadId;
    private (string Name, int Hash) operation = ("", 0);
    private Exception? shared;
    private bool ended;

    public World(PetscBuild build)
    {
        Build = build;
        Check(MpiCalls.Rank(build.Comm, out int rank));
        Check(MpiCalls.Size(build.Comm, out int size));
        (Rank, Size) = (rank, size);
    }

    public PetscBuild Build { get; }

    public int Rank { get; }

    public int Size { get; }

    /// <summary>Runs work that every rank must be starting too, under the same name. If it throws on one rank, it throws on all.</summary>
    public T Together<T>(FormattableString name, Func<T> work)
    {
        if (ended || Environment.CurrentManagedThreadId != thread)
        {
            throw new InvalidOperationException("This call involves every rank, so it must be made within Cluster.Run and on its thread.");
        }

        (var outer, string text) = (operation, FormattableString.Invariant(name));
        operation = (text, text.Aggregate(17, (hash, letter) => unchecked(hash * 31 + letter)));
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

    /// <summary>Runs work in which the ranks wait for each other inside PETSc, out of reach of a roll call. A failure ends the job.</summary>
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

    /// <summary>Every rank's bytes, end to end.</summary>
    public byte[] Gather(ReadOnlySpan<byte> bytes) => Gather(bytes, RollCall(bytes.Length, null));

    /// <summary>Sends to the rank so many places on, round the ring, and returns what the one as far back sent.</summary>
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
        ended = Together($"the end of Cluster.Run", () => true);
        PetscBuild.Check(PetscCalls.PetscFinalize());
    }

    /// <summary>Prints a failure and ends every rank.</summary>
    [DoesNotReturn]
    public void Abort(Exception failure)
    {
        // What every rank knows, rank 0 reports. The others speak only if it has not ended the job by then.
        Thread.Sleep(failure == shared && Rank > 0 ? 5000 : 0);
        string speaker = failure == shared ? "Error" : $"Error on rank {Rank}";
        Console.Error.WriteLine($"{speaker}: {(Failure.IsExpected(failure) || failure == shared && Failure.Travels(failure) ? failure.Message : failure)}");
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

    /// <summary>Returns how many bytes each rank is about to send, unless a rank other than this one has the first failure to report.</summary>
    private int[] RollCall(int length, Exception? failure)
    {
        byte[] report = failure is null ? [] : Failure.Write(failure, Rank);
        Answer own = new(operation.Hash, length, report.Length);
        var answers = new Answer[Size];
        fixed (Answer* all = answers)
        {
            Check(MpiCalls.AllGather(&own, sizeof(Answer), Build.ByteType, all, sizeof(Answer), Build.ByteType, Build.Comm));
        }

        if (Array.FindIndex(answers, answer => answer.ReportLength > 0) is >= 0 and int first)
        {
            byte[] told = Gather(first == Rank ? report : [], [.. answers.Select((answer, rank) => rank == first ? answer.ReportLength : 0)]);
            shared = first == Rank && Failure.Travels(failure!) ? failure! : Failure.Read(told);
            return shared == failure ? [] : throw shared;
        }

        if (Array.FindIndex(answers, answer => answer.Operation != operation.Hash) is >= 0 and int other)
        {
            throw shared = new InvalidOperationException(
                $"Rank {Rank} is at {operation.Name}, but rank {other} is elsewhere. " +
                $"Every rank must make this call, with the same arguments and in the same order.");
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
        Check(all.Length == 0 ? 0 : MpiCalls.AllGatherUneven(bytes, bytes.Length, Build.ByteType, all, lengths, offsets, Build.ByteType, Build.Comm));
        return all;
    }

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Answer(int Operation, int Length, int ReportLength);
}
