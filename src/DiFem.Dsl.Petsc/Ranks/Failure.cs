using System.Text;

namespace DiFem.Petsc.Ranks;

/// <summary>Carries an exception from the rank that met it to the others.</summary>
internal static class Failure
{
    private static readonly (Type Type, Func<string, Exception> Create)[] Kinds =
    [
        (typeof(InvalidProblemException), message => new InvalidProblemException(message)),
        (typeof(InputFormatException), message => new InputFormatException(message)),
        (typeof(SolverException), message => new SolverException(message)),
        (typeof(DiFemException), message => new DiFemException(message)),
        (typeof(ArgumentOutOfRangeException), message => new ArgumentOutOfRangeException(null, message)),
        (typeof(ArgumentException), message => new ArgumentException(message)),
        (typeof(InvalidOperationException), message => new InvalidOperationException(message)),
        (typeof(NotSupportedException), message => new NotSupportedException(message)),
        (typeof(FileNotFoundException), message => new FileNotFoundException(message)),
        (typeof(DirectoryNotFoundException), message => new DirectoryNotFoundException(message)),
        (typeof(IOException), message => new IOException(message)),
        (typeof(UnauthorizedAccessException), message => new UnauthorizedAccessException(message)),
    ];

    /// <summary>Whether the message says it all, so that a stack trace would be noise.</summary>
    public static bool IsExpected(Exception exception) =>
        exception is DiFemException or IOException or UnauthorizedAccessException or NotSupportedException;

    public static byte[] Write(Exception exception, int rank)
    {
        using MemoryStream stream = new();
        using BinaryWriter writer = new(stream, Encoding.UTF8);
        int kind = Array.FindIndex(Kinds, known => known.Type.IsInstanceOfType(exception));
        writer.Write(kind);
        writer.Write(kind >= 0 ? exception.Message : $"Rank {rank} failed. {exception}");
        if (exception is UnresolvedInterfaceException unresolved)
        {
            writer.Write(unresolved.X);
            writer.Write(unresolved.Y);
            writer.Write(unresolved.SuggestedCells);
        }

        return stream.ToArray();
    }

    /// <summary>An exception of the nearest known type, with the same message.</summary>
    public static Exception Read(byte[] bytes)
    {
        using BinaryReader reader = new(new MemoryStream(bytes), Encoding.UTF8);
        int kind = reader.ReadInt32();
        string message = reader.ReadString();
        if (reader.BaseStream.Position == bytes.Length)
        {
            return kind >= 0 ? Kinds[kind].Create(message) : new DiFemException(message);
        }

        Point place = new(reader.ReadDouble(), reader.ReadDouble());
        return new UnresolvedInterfaceException(message, place, reader.ReadInt32());
    }

    /// <summary>Whether <see cref="Read"/> gives back the very same type.</summary>
    public static bool Travels(Exception exception) =>
        exception is UnresolvedInterfaceException || Kinds.Any(known => known.Type == exception.GetType());
}
