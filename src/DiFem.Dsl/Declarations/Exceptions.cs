namespace DiFem;

/// <summary>The base of every failure that DiFem reports, other than a wrong argument.</summary>
/// <param name="message">The cause and the place.</param>
/// <param name="innerException">The failure behind this one, if any.</param>
public class DiFemException(string message, Exception? innerException = null) : Exception(message, innerException);

/// <summary>The problem's data are not those of a well-posed problem.</summary>
/// <param name="message">The member, the point and the value at fault.</param>
/// <param name="innerException">The failure behind this one, if any.</param>
public sealed class InvalidProblemException(string message, Exception? innerException = null)
    : DiFemException(message, innerException);

/// <summary>A file is damaged, ambiguous, too large or of a kind that cannot be read.</summary>
/// <param name="message">The file, the place in it and the cause.</param>
/// <param name="innerException">The failure behind this one, if any.</param>
public sealed class InputFormatException(string message, Exception? innerException = null)
    : DiFemException(message, innerException);

/// <summary>No linear solver reached the tolerance.</summary>
/// <param name="message">What was tried and how far it got.</param>
/// <param name="innerException">The failure behind this one, if any.</param>
public sealed class SolverException(string message, Exception? innerException = null)
    : DiFemException(message, innerException);

/// <summary>A piece of the interface lies between the mesh's vertices, so a solution would ignore it.</summary>
public sealed class UnresolvedInterfaceException : DiFemException
{
    internal UnresolvedInterfaceException(string message, Point place, int suggestedCells)
        : base(message) => (X, Y, SuggestedCells) = (place.X, place.Y, suggestedCells);

    /// <summary>The x coordinate of a point in the lost feature.</summary>
    public double X { get; }

    /// <summary>The y coordinate of that point.</summary>
    public double Y { get; }

    /// <summary>Its z coordinate; 0 in two dimensions.</summary>
    public double Z { get; internal init; }

    /// <summary>A number of cells along the longer side of the domain that resolves this feature.</summary>
    public int SuggestedCells { get; }
}
