using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>Implemented by the generator on every class whose domain is a box in three dimensions.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IInterfaceProblem3D
{
    /// <summary>Reads the problem's parameters, each once.</summary>
    BoundProblem3D Bind();
}
