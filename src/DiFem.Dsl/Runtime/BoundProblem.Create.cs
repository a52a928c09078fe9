namespace DiFem.Runtime;

public sealed partial class BoundProblem
{
    private BoundProblem(IKernels kernels, ProblemStatement statement)
    {
        Kernels = kernels;
        Statement = statement;
    }

    internal IKernels Kernels { get; }

    internal ProblemStatement Statement { get; }

    /// <summary>Checks the names that only a run can know, and joins the parts of a problem.</summary>
    public static BoundProblem Create(ProblemBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        (IKernels kernels, ProblemStatement statement) = builder.Build();
        return new(kernels, statement);
    }

    /// <summary>Joins kernels from version 0.1 of the generator to their description.</summary>
    public static BoundProblem Create<TKernels>(TKernels kernels, ProblemDescription description)
        where TKernels : struct, IProblemKernels
    {
        ArgumentNullException.ThrowIfNull(description);
        return new(new ReleasedKernels(kernels), ReleasedKernels.Restate(description));
    }
}
