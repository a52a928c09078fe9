using System.ComponentModel;
using System.Diagnostics;
using DiFem.Evaluation;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.Solving;
using DiFem.Solving.Spatial;

namespace DiFem.Runtime;

/// <summary>
/// A problem in three dimensions with its parameters read. The generated <c>Solve</c> methods call the ones here.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BoundProblem3D
{
    private BoundProblem3D(IKernels kernels, ProblemStatement statement)
    {
        Kernels = kernels;
        Statement = statement;
    }

    internal IKernels Kernels { get; }

    internal ProblemStatement Statement { get; }

    /// <summary>Checks the names that only a run can know, and joins the parts of a problem.</summary>
    public static BoundProblem3D Create(ProblemBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        (IKernels kernels, ProblemStatement statement) = builder.Build();
        return new(kernels, statement);
    }

    /// <summary>Solves on the problem's box.</summary>
    public Solution3D Solve(int cells, SolveOptions? options, CancellationToken cancellationToken) =>
        Run(cells, options, periodic: false, problem => problem.Solve(), cancellationToken);

    /// <summary>Solves at each size and measures the rates.</summary>
    public ConvergenceStudy Study(SolveOptions? options, int[] cells) => Study(options, cells, CancellationToken.None);

    /// <summary>Finds the effective coefficient of the box as a periodic cell.</summary>
    public Homogenization3D Homogenize(int cells, SolveOptions? options, CancellationToken cancellationToken) =>
        Run(cells, options, periodic: true, problem => problem.Homogenize(), cancellationToken);

    internal ConvergenceStudy Study(SolveOptions? options, int[] cells, CancellationToken cancellationToken)
    {
        BoundProblem.RequireStudy(Statement, cells);
        return new(cells.Select(count =>
        {
            Solution3D solution = Solve(count, options, cancellationToken);
            return (count, solution.Errors(), solution.Report);
        }));
    }

    /// <summary>The box that the problem declares.</summary>
    internal Box3D OwnBox()
    {
        Box3D box = Statement.Box3D.GetValueOrDefault();
        return box.IsProper ? box : throw ProblemErrors.Problem(
            $"The domain '{Statement.BoxMember}' of {Statement.Name} is {box.Text},",
            $"which is empty, reversed or not finite.");
    }

    /// <summary>Label volumes are solved voxel by voxel, and all other geometry on cut cells.</summary>
    private static ISpatialProblem Discretize(SpatialFormulas formulas, int cells, Pipeline pipeline)
    {
        if (formulas.Problem.Layers.Any(layer => layer is VolumeLayer))
        {
            throw new NotSupportedException($"{formulas.Problem.Name} has a label volume, which cannot be solved yet.");
        }

        throw new NotSupportedException($"{formulas.Problem.Name} is in three dimensions, and cannot be solved yet.");
    }

    private T Run<T>(
        int cells, SolveOptions? options, bool periodic, Func<ISpatialProblem, T> solve, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        options = SolveOptions.Checked(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 1);
        RequireSupported(options);
        cancellation.ThrowIfCancellationRequested();

        Box3D box = OwnBox();
        SpatialFormulas formulas = new(Kernels, Statement, box, box.Size.Largest / cells, unforced: periodic);
        using Pipeline pipeline = new(options, Partition.Whole, started, cancellation);
        pipeline.Warnings.AddRange(Statement.InputWarnings);
        return solve(Discretize(formulas, cells, pipeline));
    }

    private void RequireSupported(SolveOptions options)
    {
        string? fault = options switch
        {
            { Order: > 1 } => $"Order is {options.Order}, and in three dimensions it must be 1. Use more cells.",
            { Accuracy: not null } => "Accuracy works in two dimensions only: leave it null, and use more cells.",
            { MixedSide: not null } => "In three dimensions each piece gets its own role: leave MixedSide null.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new NotSupportedException($"{Statement.Name} cannot be solved with these options. {fault}");
        }
    }
}
