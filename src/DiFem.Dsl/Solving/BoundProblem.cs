using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>A problem with its parameters read. The generated <c>Solve</c> methods call the ones here.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BoundProblem
{
    private BoundProblem(IProblemKernels kernels, ProblemDescription description) => (Kernels, Description) = (kernels, description);

    internal IProblemKernels Kernels { get; }

    internal ProblemDescription Description { get; }

    /// <summary>Joins generated kernels to their description.</summary>
    public static BoundProblem Create<TKernels>(TKernels kernels, ProblemDescription description)
        where TKernels : struct, IProblemKernels => new(kernels, description);

    /// <summary>Solves on the problem's own domain.</summary>
    public Solution Solve(int cells, SolveOptions? options, CancellationToken cancellationToken) => throw new NotSupportedException();

    /// <summary>Solves on a given mesh.</summary>
    public Solution Solve(Mesh mesh, SolveOptions? options, CancellationToken cancellationToken) => throw new NotSupportedException();

    /// <summary>Solves at each size and measures the rates.</summary>
    public ConvergenceStudy Study(SolveOptions? options, int[] cells) => throw new NotSupportedException();

    /// <summary>Finds the effective coefficient of the domain as a periodic cell.</summary>
    public Homogenization Homogenize(int cells, SolveOptions? options, CancellationToken cancellationToken) => throw new NotSupportedException();
}
