using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>Implemented by the generator on every problem class, so that hosts can solve any of them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IInterfaceProblem
{
    /// <summary>Reads the problem's parameters, each once.</summary>
    BoundProblem Bind();
}
